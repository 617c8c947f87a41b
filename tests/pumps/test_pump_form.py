import pytest
from django.urls import reverse

from pumps.models import Pump
from tests.html_forms import form_values, save, submit
from tests.pump_blocks import LARGE

NEW = "/pumps/new/"
POINTS = "0 70 0\n400 66,5 62,25\n800 56 83\n1200 38,5 62,25"
FULL = LARGE | {
    "description": "Notes",
    "type": "double-suction",
    "achievable_efficiency_pct": 88.5,
    "stages": 2,
    "double_suction": True,
    "rated_frequency_hz": 50,
    "nozzles": {"inlet_diameter_m": 0.3, "outlet_diameter_m": 0.2},
    "curve": LARGE["curve"] | {"npshr_m": [3.123456789, 6], "npshr_flow_m3h": [500, 1100]},
    "speed_model": {"name": "vyazunov", "speeds": [0.5, 1], "best_efficiency_pct": [80, 83]},
    "limits": {"min_flow_m3h": 240, "min_speed": 0.55, "max_speed": 1, "limited_time_head_m": [50, 0.03]},
    "tests": {"flow_m3h": [800], "head_m": [55]},
}


def test_typed_points_become_the_pumps_block(signed_in):
    url = save(signed_in, NEW, name="P", points=POINTS, rated_speed_rpm="1450")
    pump = Pump.objects.get()
    assert url == pump.get_absolute_url()
    assert pump.spec["curve"] == LARGE["curve"] and pump.spec["speed_model"] == {"name": "auto"}


def test_other_units_and_a_power_with_flows_of_its_own(signed_in):
    points = "0 6.8 -\n50 - 100\n100 6.5 115\n200 5.6 140\n300 4.2 160"
    save(signed_in, NEW, name="P", points=points, flow_unit="l/s", head_unit="bar", third_column="shaft_power_kw")
    curve = Pump.objects.get().spec["curve"]
    assert (curve["flow_m3h"], curve["power_flow_m3h"]) == ([0, 360, 720, 1080], [180, 360, 720, 1080])
    assert curve["head_m"][0] == pytest.approx(680 / 9.789, rel=1e-4)


def test_a_nameplate_is_marked_as_an_estimate(signed_in):
    url = save(
        signed_in,
        NEW,
        name="P",
        source="nameplate",
        nameplate_flow_m3h="800",
        nameplate_head_m="56",
        coefficients_head_m="?",
    )
    assert Pump.objects.get().is_estimate and "is an estimate from its nameplate" in signed_in.get(url).text


def test_coefficients_with_a_named_model(signed_in):
    typed = {"coefficients_head_m": "50; 0; −1e-3", "coefficients_efficiency_pct": "0 1,6 -0,008"}
    save(
        signed_in,
        NEW,
        typed,
        name="T",
        source="coefficients",
        speed_model_name="pospelov-2",
        speed_model_k="0,3",
        speed_model_gamma="1",
    )
    pump = Pump.objects.get()
    assert (pump.best_flow_m3h, pump.best_head_m, pump.best_efficiency_pct) == pytest.approx((100, 40, 80), rel=1e-3)
    assert pump.spec["speed_model"] == {"name": "pospelov-2", "k": 0.3}


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"points": ""}, "points"),
        ({"points": "0 70 0\n-400 66 62\n800 56 83"}, "points"),
        ({"points": "0 20 0\n400 30 62\n800 56 83"}, "points"),
        ({"points": "0 70\n400 66\n800 56"}, "points"),
        ({"points": "0 70 0\n400 NaN 62\n800 56 83"}, "points"),
        ({"name": "Large"}, "name"),
        ({"limits_min_flow_m3h": "5000"}, "limits_min_flow_m3h"),
        ({"min_speed_pct": "110"}, "min_speed_pct"),
        ({"inlet_diameter_mm": "300"}, "outlet_diameter_mm"),
        ({"speed_model_name": "kolesnikov"}, "speed_model_k"),
        ({"source": "nameplate", "nameplate_flow_m3h": "5"}, "nameplate_head_m"),
    ],
)
def test_a_fault_is_shown_on_its_field_and_nothing_typed_is_lost(signed_in, pump, typed, field):
    typed = {"name": "New", "points": POINTS} | typed
    response = submit(signed_in, NEW, typed)
    assert list(response.context["form"].errors) == [field]
    assert typed.items() <= ({"points": ""} | form_values(response)).items()
    assert Pump.objects.count() == 1


@pytest.mark.parametrize(("language", "units"), [("en", "si"), ("ru", "us")])
def test_saving_an_untouched_form_changes_nothing(signed_in, engineer, workspace, language, units):
    engineer.language, engineer.units = language, units
    engineer.save()
    pump = Pump.create_from_block(workspace, "Full", FULL)
    save(signed_in, reverse("pumps:edit", args=[pump.pk]))
    assert Pump.objects.get().spec == FULL


def test_an_edited_curve_is_fitted_anew(signed_in, pump):
    save(signed_in, reverse("pumps:edit", args=[pump.pk]), points="0 80 0\n400 76.5 62.25\n800 66 83\n1200 48.5 62.25")
    assert Pump.objects.get().build().pump.head(800) == pytest.approx(66)


@pytest.mark.parametrize(("asked", "honoured"), [("/stations/new/", True), ("//example.invalid/", False)])
def test_the_form_returns_only_to_a_page_of_this_site(signed_in, asked, honoured):
    url = save(signed_in, f"{NEW}?next={asked}", name="P", points=POINTS)
    pump = Pump.objects.get()
    assert (url.startswith(asked) and f"pump={pump.pk}" in url) if honoured else url == pump.get_absolute_url()


def test_the_preview_draws_or_says_what_is_missing_and_stores_nothing(signed_in):
    drawn = signed_in.post("/pumps/preview/", {"points": POINTS}).json()
    assert drawn["figure"]["data"] and "degree 2" in drawn["lines"][1]
    faulty = signed_in.post("/pumps/preview/", {"points": "0 70 0\n400 66 62"}).json()
    assert faulty["figure"] is None and "at least 3" in faulty["lines"][0]
    assert not Pump.objects.exists()
