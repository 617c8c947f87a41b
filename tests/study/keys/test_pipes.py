"""A system from its pipes, and the measures on a drive train or a main."""

from math import log10, pi

import pytest
from pytest import approx

from modeling.messages import InputError
from tests.documents import audit, codes, pump_t, shaft_t, slowed_t, speed_t, station_t
from tests.study.keys.covering import SPEED, THROTTLE, close, covers, csv
from tests.study.keys.test_retrofit import PRICE, best

MAIN = {"length_m": 2000, "diameter_mm": 300}
PLACES = "{station,scenarios}.system.pipes"
BIG = {"rated_speed_rpm": 1450, "coefficients": {"head_m": [80, 0, -1e-4], "efficiency_pct": [0, 0.4, -5e-4]}}


def piped(pipes, flows=(400,), scenarios=(THROTTLE,), system=None, pump=BIG, **blocks):
    data = station_t(list(flows), list(scenarios), [8760] * len(flows), pump=pump, **blocks)
    data["station"]["system"] = {"static_head_m": 20, "pipes": pipes} | (system or {})
    return data


def friction(data):
    return [each.head_m - 20 for each in audit(data).scenarios[-1].regimes]


def velocity_head(flow, bore):
    return (flow / 900 / pi / bore**2) ** 2 / 19.6133


def colebrook(flow, length, bore, roughness):
    reynolds, root = flow / 900 / pi / bore / 1.0034e-6, 7.0
    for _ in range(30):
        root = -2 * log10(roughness / 3.7 / bore + 2.51 * root / reynolds)
    return length / bore / root**2 * velocity_head(flow, bore)


@covers(f"{PLACES}.{{length_m,diameter_mm,roughness_mm,hazen_williams}}")
@pytest.mark.parametrize(
    ("wall", "loss"),
    [({"roughness_mm": 1.2}, 24.07), ({"roughness_mm": 0.26}, 16.52), ({"hazen_williams": 130}, 15.62)],
)
def test_400_m3h_through_2000_m_of_300_mm(wall, loss):
    in_scenario = THROTTLE | {"system": {"static_head_m": 20, "pipes": [MAIN | wall]}}
    assert friction(piped([MAIN | wall])) == approx([loss], abs=0.007)
    assert friction(station_t([400], [in_scenario], pump=BIG)) == approx([loss], abs=0.007)


@covers(f"{PLACES}.{{fittings,fittings_k}}")
def test_pipes_in_a_row_add_up_with_their_fittings_at_every_flow():
    short = {"length_m": 10, "diameter_mm": 200, "roughness_mm": 0.05, "fittings_k": 2}
    main = MAIN | {"roughness_mm": 0.01, "fittings": {"entrance": 2, "exit": 1}}
    flows = [20, 150, 450]
    expected = [
        colebrook(flow, 10, 0.2, 5e-5)
        + colebrook(flow, 2000, 0.3, 1e-5)
        + 2 * sum(velocity_head(flow, bore) for bore in (0.2, 0.3))
        for flow in flows
    ]
    data = piped([short, main], flows)
    assert friction(data) == close(expected, rel=3e-4)
    assert "friction" not in codes(audit(data).assumptions)


def test_oil_flows_by_poiseuilles_law():
    data = piped([MAIN | {"roughness_mm": 0.1}], [100, 200], fluid={"density_kg_m3": 900, "viscosity_cst": 200})
    expected = [128 * 2e-4 * 2000 * flow / 3600 / (pi * 9.80665 * 0.3**4) for flow in (100, 200)]
    assert friction(data) == close(expected, rel=5e-4)


@pytest.mark.parametrize(
    ("wall", "loss", "at_100", "words"),
    [
        ({}, 24.07, colebrook(100, 2000, 0.3, 1.2e-3), "roughness of 1.2"),
        ({"roughness_mm": 0.1}, 24.07, colebrook(100, 2000, 0.3, 1.2e-3), "roughness of 1.2"),
        ({"hazen_williams": 100}, 15.62, 15.62 / 4**1.852, "C of 130"),
    ],
)
def test_a_measured_point_sets_the_roughness(wall, loss, at_100, words):
    data = piped([MAIN | wall], [100, 400], system={"point": {"flow_m3h": 400, "head_m": 20 + loss}})
    assert friction(data) == close([at_100, loss], rel=5e-4)
    assert words in next(each.message for each in audit(data).assumptions if each.code == "fitted_roughness")


@covers("scenarios.main.{diameter_mm,roughness_mm,hazen_williams}")
@pytest.mark.parametrize(
    ("main", "loss"),
    [
        ({"roughness_mm": 0.26}, 16.52),
        ({"hazen_williams": 130}, 15.62),
        ({"diameter_mm": 400}, colebrook(400, 2000, 0.4, 1.2e-3)),
    ],
)
def test_another_main_needs_less_head_which_a_valve_takes_back(main, loss):
    point = {"point": {"flow_m3h": 400, "head_m": 44.07}}
    found = audit(piped([MAIN], scenarios=[THROTTLE, THROTTLE | {"main": main}], system=point)).scenarios[1]
    assert (found.regimes[0].head_m - 20, found.saving_kwh) == approx((loss, 0), abs=0.007)


NARROW = {"length_m": 500, "diameter_mm": 125, "roughness_mm": 2}


def needed(flow, bore=0.125, roughness=2e-3):
    return 20 + colebrook(flow, 500, bore, roughness)


@covers("retrofit.cleaning.{price,roughness_mm}", "retrofit.larger_main.{price,diameter_mm,roughness_mm}")
@pytest.mark.parametrize(
    ("measure", "head"),
    [
        ({"cleaning": {"price": 500, "roughness_mm": 0.2}}, needed(70, roughness=2e-4)),
        ({"larger_main": {"price": 500, "diameter_mm": 150, "roughness_mm": 0.5}}, needed(70, 0.15, 5e-4)),
    ],
)
def test_the_search_pairs_a_main_with_a_drive_that_would_not_pay_alone(measure, head):
    price = 8760 * 0.1 * 8.56 * (shaft_t(70) - slowed_t(70, needed(70))) * 1.1
    option = audit(piped([NARROW], [70], pump=pump_t(), retrofit=measure | {"drive": {"fixed": price}})).retrofits[0]
    assert {each.code for each in option.measures} == {"drive", *measure}
    assert (option.investment, option.energy_kwh / 8760) == close((price + 500, slowed_t(70, head)), rel=2e-4)


def test_cleaning_after_a_log_leaves_the_friction_that_the_pipes_do_not_explain():
    duties = [(flow, needed(flow) + 5e-4 * flow**2) for flow in [40, 50, 55, 60, 70, 75] * 2]
    rows = [
        [f"2023-01-01 {hour:02}:00", *each, slowed_t(*each), 50 * speed_t(*each)] for hour, each in enumerate(duties)
    ]
    scenarios = [{"control": "as-logged", "drives": ["A"]}, SPEED | {"main": {"roughness_mm": 0.2}}]
    data = piped([NARROW], scenarios=scenarios, pump=pump_t()) | {"demand": None}
    data["log"] = {"file": "log.csv", "head": "H", "units": {"A": {"flow": "Q", "power": "P", "frequency": "f"}}}
    found = audit(data, {"log.csv": csv(["Time", "Q (m3/h)", "H (m)", "P (kW)", "f (Hz)"], *rows)}).scenarios[1]
    cleaned = sum(slowed_t(flow, needed(flow, roughness=2e-4) + 5e-4 * flow**2) for flow, _ in duties)
    assert found.energy_kwh == close(cleaned, rel=2e-3)


@covers("retrofit.converter.{fixed,per_kw}")
@pytest.mark.parametrize("today", [SPEED, THROTTLE])
def test_a_converter_takes_the_place_of_a_coupling(today):
    found = best({"converter": PRICE, "drive": {}}, {"coupling": {"kind": "fluid"}}, today)
    assert found == close((240, slowed_t(60, 22)))


@covers("retrofit.motor_class.{fixed,per_kw,ie_class}")
def test_a_motor_of_a_higher_class_has_that_classs_efficiency_for_its_size_and_poles():
    motor = {"rated_power_kw": 75, "efficiency_class": "IE1"}
    data = station_t([400], [THROTTLE], [8760], pump=BIG, retrofit={"motor_class": PRICE | {"ie_class": 3}})
    data["station"]["units"][0]["motor"] = motor
    option = audit(data).retrofits[0]
    assert option.investment == 625
    assert option.scenario["changes"] == {"A": {"motor": {"efficiency_pct": 94.98, "rated_power_kw": 75}}}


@pytest.mark.parametrize(
    ("data", "field"),
    [
        (piped([MAIN]), "station.system.pipes[0].roughness_mm"),
        (piped([MAIN | {"roughness_mm": 20}]), "station.system.pipes[0].roughness_mm"),
        (piped([MAIN | {"diameter_mm": 0.3, "roughness_mm": 0}]), "station.system.pipes[0].diameter_mm"),
        (piped([MAIN | {"roughness_mm": 1, "fittings": {"elbow": 1}}]), "station.system.pipes[0].fittings.elbow"),
        (piped([MAIN], system={"point": {"flow_m3h": 400, "head_m": 25}}), "station.system.point.head_m"),
        (piped([MAIN], system={"point": {"flow_m3h": 100, "head_m": 60}}), "station.system.point.head_m"),
        (station_t([50], [THROTTLE | {"main": {"roughness_mm": 1}}]), "scenarios[0].main"),
        (station_t([50], [THROTTLE], retrofit={"cleaning": {"roughness_mm": 1}}), "retrofit.cleaning"),
        (station_t([50], [THROTTLE], retrofit={"motor_class": {"ie_class": 3.5}}), "retrofit.motor_class.ie_class"),
        (
            piped([NARROW], retrofit={"cleaning": {"roughness_mm": 1}})
            | {"demand": {"regimes": {"flow_m3h": [50], "head_m": [30], "hours": [1]}}},
            "retrofit.cleaning",
        ),
    ],
)
def test_what_cannot_be_is_refused_at_its_key(data, field):
    with pytest.raises(InputError) as raised:
        audit(data)
    assert raised.value.problems[0].field == field
