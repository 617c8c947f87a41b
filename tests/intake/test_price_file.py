import numpy as np
import pytest

from intake.document.files import PriceFile
from intake.price_file import load_price_file
from modeling.messages import InputError
from tests.intake.tables.samples import hourly
from tests.needs import public_file


@pytest.mark.parametrize("zone_in_header", [b"CET/CEST", b"local"])
def test_entsoe_is_8760_prices(zone_in_header):
    content = public_file("prices/entsoe_PL_2022.csv").read_bytes().replace(b"CET/CEST", zone_in_header)
    series, quality = load_price_file(PriceFile(file="prices"), content)
    assert len(series.price_per_kwh) == series.hours.sum() == 8760
    assert series.mean == pytest.approx(0.16672, abs=5e-6)
    assert quality.coverage_pct == 100


@pytest.mark.parametrize(("header", "scale"), [("EUR/MWh", 0.001), ("Price (ct/kWh)", 0.01), ("Цена руб./кВт·ч", 1)])
def test_negative_prices_and_spikes_are_kept(header, scale):
    prices = [50, -20, 4000, *range(40, 60)]
    series, _ = load_price_file(PriceFile(file="prices"), hourly(prices, header).encode())
    assert series.price_per_kwh == pytest.approx(np.array(prices) * scale)


def test_a_price_with_no_unit_is_asked_about():
    with pytest.raises(InputError, match="price_unit"):
        load_price_file(PriceFile(file="prices"), hourly([50, 60], "Price").encode())


def test_a_given_unit_overrides_the_header():
    spec = PriceFile(file="log", price="Electricity price 2", price_unit="cents per kWh")
    series, _ = load_price_file(spec, public_file("station_log/hsy_blominmaki.csv").read_bytes())
    assert series.price_per_kwh[0] == pytest.approx(0.00291)
