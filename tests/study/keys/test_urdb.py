import json

import numpy as np
import pytest

from modeling.messages import InputError
from tests.documents import audit, codes, shaft_t, station_t
from tests.intake.urdb.records import as_file, bill_by_hand, record
from tests.needs import public_file
from tests.study.keys.covering import THROTTLE, baseline, close, covers
from tests.study.keys.test_tariff import priced

URDB = {"urdb": {"file": "rate.json"}}
ONE_PRICE = {"energyratestructure": [[{"rate": 0.2, "max": 500}, {"rate": 0.1}]], "mincharge": 50}


def assert_billed_as_by_hand(rate):
    random = np.random.default_rng(3)
    flows = np.minimum(20 + 10 * random.geometric(0.7, 8760), 100).tolist()
    result = audit(priced(URDB, flows), {"rate.json": json.dumps(rate).encode()})
    found, (energy, demand, fixed) = result.scenarios[0], bill_by_hand(rate, map(shaft_t, flows))
    assert (found.cost, found.demand_charge_cost) == (close(energy + demand + fixed), close(demand))
    assert (found.fixed_charge_cost, result.currency) == (close(fixed), "USD")


@covers("tariff.urdb.file")
def test_a_record_gives_the_bill_that_is_worked_from_it_hour_by_hour():
    assert_billed_as_by_hand(record(lookbackpercent=0.95, lookbackrange=4))


@pytest.mark.parametrize("name", ["entergy_arkansas", "sce_gs2_tou"])
def test_real_records_do_too(name):
    assert_billed_as_by_hand(json.loads(public_file(f"prices/urdb_{name}.json").read_bytes()))


@covers("tariff.urdb.{label,tier}")
def test_the_record_and_the_tier_are_chosen_and_what_stands_beside_them_adds():
    files = {"rate.json": as_file(record(), ONE_PRICE | {"label": "b", "fixedmonthlycharge": 5})}
    tariff = {
        "urdb": {"file": "rate.json", "label": "b", "tier": 2},
        "price_per_kwh": 0.03,
        "fixed_charge_per_month": 2,
    }
    found = baseline(station_t([100], [THROTTLE], [730], tariff=tariff | {"demand_charge_per_kw_month": 4}), files)
    assert found.cost == close(shaft_t(100) * (730 * 0.13 + 4) + 7)
    with pytest.raises(InputError, match=r"tariff\.urdb\.label: .* 2: example \(Pumping\), b"):
        audit(station_t([100], [THROTTLE], tariff=URDB), files)


@covers("tariff.not_modelled.{kind,detail}", "tariff.source")
def test_what_is_not_modelled_is_warned_of_also_once_the_record_is_written_out():
    named = audit(station_t([100], [THROTTLE], tariff=URDB), {"rate.json": as_file(ONE_PRICE | {"label": "b"})})
    written = audit(station_t([100], [THROTTLE], tariff=named.urdb_tariff))
    tiers, least = (each.message for each in written.warnings if each.code == "tariff_not_modelled")
    assert tiers.endswith("[0.2 ≤ 500 kWh] → 0.1") and least.endswith("mincharge = 50")
    assert (named.urdb_tariff["source"], codes(named.warnings)) == ("(URDB b)", codes(written.warnings))
