"""Level control against EPANET 2.2, found levels against a schedule, and the balance of volume."""

import json

import numpy as np
import pytest
from pytest import approx

from benchmarks.levels import against_epanet, worked_case
from benchmarks.schedules import WORKED_CASES
from intake.document import parse_document
from modeling.messages import InputError
from study.audit import compute_audit
from tests.documents import audit
from tests.storage_documents import level, schedule_of, switch, tank_t


def expected(name):
    return json.loads((WORKED_CASES / f"{name}.expected.json").read_text())


@pytest.mark.parametrize("name", ["tower", "wet_well"])
def test_the_worked_cases_agree_with_epanet(name):
    data, known = worked_case(name), expected(name)["floats"]
    found = audit(data | {"scenarios": data["scenarios"][:1]}).scenarios[0]
    assert (found.energy_kwh, found.cost) == approx((known["energy_kwh"], known["cost"]), rel=5e-4)
    assert [unit.starts for unit in found.units] == known["starts"]
    assert [unit.running_hours for unit in found.units] == approx(known["running_hours"], abs=0.1)


@pytest.mark.parametrize(("name", "days", "seconds"), [("tower", 365, 900), ("wet_well", 14, 10)])
def test_a_long_period_agrees_with_epanet(name, days, seconds):
    own, peer = against_epanet(name, days, seconds)
    assert (own.energy_kwh, own.cost) == approx((peer.energy_kwh, peer.cost), rel=3e-3)
    assert [unit.starts for unit in own.units] == approx(peer.starts, rel=0.03)


def test_found_levels_save_about_as_much_as_the_schedule_and_can_be_set():
    data = worked_case("tower")
    data["scenarios"][2] = {"name": "levels", "control": "best-levels"}
    today, schedule, found = audit(data).scenarios
    storage = found.storage
    assert storage.schedule_share_pct == approx(100 * found.saving_cost / schedule.saving_cost)
    assert storage.schedule_share_pct >= 95
    assert found.saving_cost == approx(today.cost - found.cost - storage.end_volume_cost)
    assert storage.end_volume_cost == approx(450 * (today.storage.end_level_m - storage.end_level_m) * 0.03, rel=0.1)
    assert (found.unmet_volume_m3, storage.overflow_m3) == (0, 0)
    assert storage.saving_split.cheaper_hours_cost > 0.8 * found.saving_cost
    assert storage.saving_split.less_volume_cost == approx(0, abs=0.5)
    assert audit(data | {"scenarios": [storage.settings]}).scenarios[0].cost == approx(found.cost)


def random_station(random):
    """Any shape on either side, with demands that can overwhelm the units and floats that can be set wrongly."""
    side, heights = random.choice(["discharge", "suction"]), [0, *np.sort(random.uniform(0.1, 3.9, 3)), 4]
    volumes = {"level_m": list(map(float, heights)), "volume_m3": random.uniform(2, 150, 5).cumsum().tolist()}
    storage = {"side": str(side), "area_m2": None, "volumes": volumes, "start_level_m": random.uniform(0, 4)}
    bands = (
        np.sort(random.uniform(0, 3.7, 2)) + [0, random.choice([0.2, 2]) if side == "discharge" else 0.2] for _ in "AB"
    )
    levels = {
        name: switch(*band.tolist()[:: 1 if side == "discharge" else -1])
        for name, band in zip("AB", bands, strict=True)
    }
    scenario = level(levels=levels, alternate=bool(random.integers(2)))
    if random.integers(2):
        scenario |= {"drives": ["A", "B"], "run_speed": [0.95, "best"][random.integers(2)]}
    if random.integers(2):
        scenario["rules"] = {"min_run_minutes": random.uniform(0, 90), "min_rest_minutes": random.uniform(0, 90)}
    flows = random.uniform(0, random.choice([80, 400]), 60) * (random.random(60) > 0.1)
    data = tank_t(
        flows, [scenario], int(random.choice([7, 60])), storage=storage | {"over_the_top": False}, static_head=35
    )
    data["station"]["units"].append(data["station"]["units"][0] | {"name": "B"})
    return data


@pytest.mark.parametrize("seed", range(30))
def test_volume_is_conserved(seed):
    data = random_station(np.random.default_rng(seed))
    result, given, series = audit(data), data["station"]["storage"], data["demand"]["series"]
    found, rows = result.scenarios[0], schedule_of(result)
    ends = np.interp([given["start_level_m"], found.storage.end_level_m], *given["volumes"].values())
    demanded, spilt = sum(series["flow_m3h"]) * series["step_minutes"] / 60, found.storage.overflow_m3
    if given["side"] == "discharge":
        balance = found.volume_m3 - spilt - (demanded - found.unmet_volume_m3)
    else:
        balance = demanded - spilt - found.volume_m3
    assert ends[1] - ends[0] == approx(balance, abs=2e-6 * demanded + 1e-3)
    assert rows["flow_m3h"] @ rows["minutes"] / 60 == approx(found.volume_m3, rel=1e-5, abs=1e-3)
    assert rows["power_kw"] @ rows["minutes"] / 60 == approx(found.energy_kwh, rel=1e-5, abs=1e-3)
    assert sum(value for _, value in found.losses) == approx(found.energy_kwh, rel=1e-6, abs=1e-6)
    assert 0 <= found.storage.lowest_level_m <= found.storage.highest_level_m <= 4


def test_floats_a_hair_apart_are_refused():
    with pytest.raises(InputError, match="further apart"):
        audit(tank_t([40] * 8760, [level(levels={"A": switch(1, 1.00001)})]))


def test_a_search_for_levels_reports_progress_and_can_be_cancelled():
    shares = []

    def progress(share):
        shares.append(share)
        if len(set(shares)) > 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compute_audit(parse_document(tank_t([40] * 48, [{"control": "best-levels"}])), progress=progress)
    assert shares == sorted(shares) and shares[-1] < 0.2


def test_a_static_head_alone_is_in_doubt_under_level_control():
    data = worked_case("wet_well")
    data["station"]["system"] = {"static_head_m": 11}
    today = data["scenarios"][0]
    data["scenarios"] = [
        today,
        today | {"name": "slower", "drives": ["P1", "P2"], "run_speed": 0.85, "investment": 3000},
    ]
    assert "friction_in_doubt" in [each.code for each in audit(data).scenarios[1].warnings]
