"""A real station: calibrated on five days, judged on the next three."""

import pytest
from pytest import approx

from benchmarks.station_log import POWER_COLUMNS, audit_in, hsy_audit
from tests.needs import public_file


@pytest.mark.parametrize(("power_key", "point"), list(zip(POWER_COLUMNS, [False, True, False], strict=True)))
def test_the_last_three_days_agree_with_the_meter(power_key, point):
    folder = public_file("station_log/hsy_blominmaki.csv").parent
    document = hsy_audit(folder, power_key)
    if point:
        document["station"]["system"]["point"] = {"flow_m3h": 9000, "head_m": 34}
    result = audit_in(folder, document)
    found, (logged, best) = result.validation, result.scenarios
    assert found.rows == 3 * 96
    assert abs(found.nmbe_pct) < 2 and found.cv_rmse_pct < 5
    assert found.data_sheet_nmbe_pct < -5
    assert (logged.energy_kwh, logged.volume_m3) == approx((118_141, 933_573), rel=0.01)
    assert (best.volume_m3, best.unmet_volume_m3) == (approx(logged.volume_m3), 0)
    assert 0 < best.saving_pct < 10
    assert result.unit_calibrations[0].name == "1.4"
    assert {unit.name for unit in result.unit_calibrations if unit.wear_factor is None} == {"1.2", "1.3"}
    assert next(unit for unit in best.units if unit.name == "1.3").running_hours == 0
