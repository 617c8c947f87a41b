from dataclasses import replace

import numpy as np
import pytest

from intake.pump_file import load_pump_file
from intake.pump_tables.options import PumpTableOptions
from modeling.messages import InputError
from modeling.speed_models import SPEED_MODELS
from tests.needs import public_file
from tests.pump_blocks import LARGE, built

KSB_ANSWERS = {"units": {"flow": "m3/h", "head": "m", "npshr": "m", "power": "kW"}, "power_is": "shaft"}


def pump_of(flows, heads, fit="polynomial", **lists):
    curve = {"flow_m3h": flows, "head_m": heads} | lists
    return built({"curve": {key: list(map(float, values)) for key, values in curve.items()}, "fit": fit}).pump


def assert_physical(pump):
    flows = np.linspace(0, pump.curve.end_flow, 300)
    heads, efficiencies = pump.head(flows), pump.efficiency(flows[1:])
    assert (heads > 0).all() and heads[-1] < heads.max()
    assert ((efficiencies > 0) & (efficiencies < 1)).all()
    powers = pump.shaft_power(flows, 1.0, 1000)
    best_power = pump.shaft_power(pump.curve.best_flow, 1.0, 1000)
    assert powers.min() > 0 and powers[flows <= pump.max_flow].max() < 10 * best_power


def test_a_parabola_is_found_exactly():
    curve = built(LARGE).pump.curve
    assert [(fit.degree, round(fit.rms_error, 9)) for fit in curve.fits] == [(2, 0), (2, 0)]
    assert curve.head(1000) == pytest.approx(48.125, rel=1e-5)
    assert (curve.best_flow, curve.best_efficiency) == pytest.approx((800, 0.83), rel=1e-3)


def test_the_degree_rises_for_a_shape_but_not_for_scatter():
    loads, etas = np.linspace(0, 1, 7), [0, 30, 52, 67, 75, 76, 70]
    quartic = 40 - 60 * loads + 150 * loads**2 - 160 * loads**3 + 45 * loads**4
    assert pump_of(100 * loads, quartic, efficiency_pct=etas).curve.fits[0].rms_error <= 0.005
    scattered = (40 - 20 * loads**2) * (1 + 0.012 * (-1) ** np.arange(7))
    assert pump_of(100 * loads, scattered, efficiency_pct=etas).curve.fits[0].degree == 2


def test_shut_off_power_is_the_limit_of_the_formula():
    assert built(LARGE).pump.shaft_power(0, 1.0, 1000) == pytest.approx(9.80665 / 3600 * 70 * 800 / 1.66, rel=2e-3)


def test_a_flat_top_is_accepted_as_typed():
    pump = pump_of([0, 10, 20, 30, 40], [30, 30, 30, 28, 24], efficiency_pct=[0, 40, 62, 70, 64])
    assert pump.head(np.array([0, 10, 20, 30, 40])) == pytest.approx([30, 30, 30, 28, 24], rel=0.006)
    assert pump.curve.unstable_below == 0


def test_a_hump_is_kept_and_a_head_takes_the_falling_branch():
    flows = np.linspace(0, 100, 6)
    pump = pump_of(flows, 40 + 0.2 * flows - 0.004 * flows**2, efficiency_pct=[0, 40, 64, 75, 72, 50])
    assert pump.curve.unstable_below == pytest.approx(25, abs=0.2)
    assert pump.flow(41.6) == pytest.approx(40, abs=0.01)


@pytest.mark.parametrize("scale", [1 / 3600, 1000])
def test_the_fit_does_not_depend_on_the_unit_of_flow(scale):
    flows, heads, etas = np.array([0, 1, 2, 3, 4, 5.0]), [6.1, 6.0, 5.5, 4.9, 3.6, 2.1], [0, 24, 39, 46, 44, 31]
    one, other = pump_of(flows, heads, efficiency_pct=etas), pump_of(flows * scale, heads, efficiency_pct=etas)
    assert other.curve.heads == pytest.approx(one.curve.heads)
    assert other.curve.efficiencies == pytest.approx(one.curve.efficiencies)


def test_a_power_that_would_fit_below_zero_stays_positive():
    pump = pump_of([60, 80, 100, 120], [20, 19, 17.5, 15], shaft_power_kw=[4.2, 8, 9.5, 9.8])
    assert_physical(pump)
    assert pump.shaft_power(0, 1.0, 1000) > 1


def test_a_curve_that_stops_short_of_shut_off_is_extended_and_flagged():
    pump = pump_of([400, 800, 1200], [66.5, 56, 38.5], efficiency_pct=[62.25, 83, 62.25])
    assert pump.head(0) == pytest.approx(70, rel=1e-3)
    assert pump.in_data(np.array([300, 500, 1300]), 1.0).tolist() == [False, True, False]


def test_one_efficiency_is_taken_as_the_peak_of_a_typical_shape():
    pump = pump_of([0, 40, 80, 120], [52, 50, 44, 30], efficiency_pct=[78], efficiency_flow_m3h=[80])
    assert (pump.curve.best_flow, pump.curve.best_efficiency) == pytest.approx((80, 0.78), rel=2e-3)
    assert pump.curve.fits[1].method == "typical-shape" and pump.efficiency(40) < 0.65


def test_the_best_flow_stays_within_the_points():
    assert pump_of([0, 50, 100], [30, 29, 26], efficiency_pct=[0, 45, 70]).curve.best_flow == pytest.approx(100)


def test_a_deep_saddle_is_sent_to_straight_lines_which_keep_it():
    sheet = {
        "flows": np.arange(7) * 500,
        "heads": [12, 9, 6.2, 8, 7, 5.2, 2.5],
        "shaft_power_kw": [75, 62, 52, 53, 50, 43, 33],
    }
    with pytest.raises(InputError, match="straight lines"):
        pump_of(**sheet)
    pump = pump_of(**sheet, fit="piecewise-linear")
    assert (pump.head(1000), pump.flow(7.0)) == pytest.approx((6.2, 2000))


@pytest.mark.parametrize(
    ("flows", "heads", "lists", "field", "advice"),
    [
        ([0, 10], [30, 20], {"efficiency_pct": [0, 70]}, "curve.head_m", "at least 3"),
        ([0, 10, 10, 20], [30, 28, 20, 15], {"efficiency_pct": [0, 60, 60, 70]}, "curve.head_m[2]", "twice"),
        ([0, 10, 20], [20, 25, 30], {"efficiency_pct": [0, 60, 70]}, "curve.head_m", "must fall"),
        ([0, 10, 20, 30], [30, 2.9, 26, 20], {"efficiency_pct": [0, 50, 70, 60]}, "curve.head_m[1]", "Check this"),
        ([0, 10, 20], [30, 28, 20], {"efficiency_pct": [0, 0.6, 0.7]}, "curve.efficiency_pct", "percent"),
        ([0, 100, 150], [50, 40, 28], {"shaft_power_kw": [6, 10, 14]}, "curve.shaft_power_kw[1]", "efficiency of"),
        ([0, 10, 20], [30, 28, 20], {"shaft_power_kw": [900, 1300, 1600]}, "curve.shaft_power_kw", "watts"),
        ([0, 10, 20], [30, 28, 20], {"shaft_power_kw": [0, 1.3, 1.6]}, "curve.shaft_power_kw[0]", "even at zero flow"),
    ],
)
def test_a_faulty_data_sheet_is_told_what_to_correct(flows, heads, lists, field, advice):
    with pytest.raises(InputError, match=advice) as refusal:
        pump_of(flows, heads, **lists)
    assert refusal.value.problems[0].field == field


def random_data_sheet(rng):
    """Rounded, scattered points of a plain, humped, steep or saddled curve, with the true curve."""
    best_flow, best_head, best = 10 ** rng.uniform(-0.5, 4), 10 ** rng.uniform(0.3, 2.7), rng.uniform(0.25, 0.9)
    rise, hump, power = rng.uniform(0.1, 0.7), rng.choice([0, 0.1, 0.25]), rng.uniform(1.2, 3)
    first, last = rng.choice([0, 0, 0.2, 0.5]), rng.uniform(1.05, 1.35)
    loads = np.linspace(first, last, rng.choice([3, 4, 5, 7, 12, 40]))
    heads = best_head * (1 + rise * (1 - loads**power) + hump * loads * (1 - loads))
    etas = best * (1 - np.abs(1 - loads) ** rng.uniform(1.9, 2.8))
    scatter = 1 + rng.choice([0, 0.003, 0.01]) * rng.normal(size=(2, len(loads)))
    lists = {"efficiency_pct": np.round(100 * etas * scatter[1], 1)}
    if rng.random() < 0.5:
        shape = np.where(loads > 0, loads * best / np.maximum(etas, 1e-9), np.nan)
        shape[np.isnan(shape)] = 0.45
        lists = {"shaft_power_kw": 998.2 * 9.80665 / 3.6e6 * best_flow * heads * shape / best * scatter[1]}
    return best_flow * loads, heads * scatter[0], lists, heads, etas


@pytest.mark.parametrize("fit", ["polynomial", "piecewise-linear"])
def test_random_data_sheets_fit_to_physical_curves_near_their_points(fit):
    rng = np.random.default_rng(3)
    for _ in range(300):
        flows, given, lists, heads, etas = random_data_sheet(rng)
        pump = pump_of(flows, given, fit, **lists)
        assert_physical(pump)
        assert pump.head(flows) == pytest.approx(heads, abs=0.04 * heads.max())
        assert pump.efficiency(flows) == pytest.approx(etas, abs=0.05)


@pytest.mark.parametrize("name", SPEED_MODELS)
def test_every_model_keeps_efficiency_possible_and_finds_the_speed_of_its_own_duties(name):
    rng, kind = np.random.default_rng(5), SPEED_MODELS[name]
    for _ in range(30):
        flows, given, lists, *_ = random_data_sheet(rng)
        pump = pump_of(flows, given, **lists)
        unknowns = [rng.uniform(*bounds) for bounds in kind.fit_bounds()]
        pump = replace(pump, model=kind.from_fit(unknowns, pump.curve, (0.5, 1.0)))
        speeds = rng.uniform(pump.min_speed, pump.max_speed, 50)
        duty = pump.moved(rng.uniform(0.01, 1, 50) * pump.max_flow, speeds)
        assert pump.speed(*duty) == pytest.approx(speeds, rel=5e-3)
        efficiencies = pump.efficiency(duty[0], speeds)
        assert ((efficiencies > 0) & (efficiencies < 1)).all()
        assert (pump.shaft_power(0 * speeds, speeds, 1000) > 0).all()


@pytest.mark.parametrize(
    ("file", "options", "count"),
    [
        ("catalog/wilo_curves.csv", {}, 18),
        ("catalog/KSB_MEGALINE_40-250_1750rpm.csv", KSB_ANSWERS, 5),
        ("station_log/curve_large.csv", {}, 1),
        ("station_log/curve_small.csv", {}, 1),
    ],
)
def test_makers_curves_fit_to_physical_shapes_by_each_list_that_they_give(file, options, count):
    blocks = load_pump_file(PumpTableOptions.parse(options), public_file(file).read_bytes())
    assert len(blocks) == count
    for block in blocks.values():
        for dropped in (
            {None, "efficiency_pct"}
            if len(block["curve"].keys() & {"efficiency_pct", "shaft_power_kw"}) == 2
            else {None}
        ):
            curve = {key: values for key, values in block["curve"].items() if key != dropped}
            pump = built({"curve": curve}).pump
            assert_physical(pump)
            assert pump.head(np.array(curve["flow_m3h"])) == pytest.approx(
                curve["head_m"], abs=0.03 * max(curve["head_m"])
            )
            assert 0.1 < pump.curve.best_efficiency < 0.9
            assert pump.curve.data_range[0] <= pump.curve.best_flow <= 1.3 * pump.curve.data_range[1]
