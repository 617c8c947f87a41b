import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from languages.locale import Locale
from pumps.library import library
from pumps.models import Pump
from tests.html_forms import form_values, save, submit
from tests.pump_blocks import LARGE, readings_of

POSPELOV_3 = {"name": "pospelov-3", "gamma": 0.3}


def page_of(pump, name, **query):
    return reverse(f"pumps:{name}", args=[pump.pk], query=query)


def listed(client, **query):
    response = client.get("/pumps/", query)
    return [pump.name for pump, _ in response.context["rows"]], [entry.key for entry in response.context["library"]]


def test_search_by_text_and_by_duty(signed_in, pump, workspace):
    Pump.create_from_block(workspace, "Small", {"description": "booster", "nameplate": {"flow_m3h": 50, "head_m": 40}})
    Pump.create_from_block(workspace, "Poor", {"nameplate": {"flow_m3h": 800, "head_m": 56, "efficiency_pct": 60}})
    assert listed(signed_in, q="BOOST") == (["Small"], ["example-booster"])
    assert listed(signed_in, source="curve")[0] == ["Large"]
    assert listed(signed_in, flow_m3h="640", head_m="40") == (["Large", "Poor"], ["example-water-main"])
    assert "head_m" in signed_in.get("/pumps/", {"flow_m3h": "640"}).context["form"].errors


@pytest.mark.parametrize("key", library())
def test_every_library_pump_can_be_added_and_shown(signed_in, key):
    figures = {"best_efficiency_pct": "85", "rated_speed_rpm": "2980"} if library()[key].needs_figures else {}
    page = signed_in.get(save(signed_in, f"/pumps/library/?pump={key}", figures))
    assert library()[key].credit in page.text
    if key.startswith("nm-"):
        assert Pump.objects.get().best_flow_m3h == pytest.approx(7000, rel=0.05)


def test_the_library_invents_no_efficiency_and_enforces_no_doubtful_limit(signed_in):
    response = submit(signed_in, "/pumps/library/?pump=hpdm-600-680", rated_speed_rpm="2980")
    assert list(response.context["form"].errors) == ["best_efficiency_pct"] and "doubtful" in response.text
    assert list(library()["hpdm-600-680"].block(Locale(), 85, 2980)["limits"]) == [
        "max_flow_parabola",
        "limited_time_head_m",
    ]


def test_copy_export_and_import_keep_the_block(signed_in, pump):
    signed_in.post(page_of(pump, "copy"))
    exported = signed_in.get("/pumps/export/").content
    assert json.loads(exported) == {"pumps": {"Large": LARGE, "Large (2)": LARGE}}
    signed_in.post("/pumps/import/", {"file": SimpleUploadedFile("pumps.json", exported)})
    assert [each.spec for each in Pump.objects.all()] == [LARGE] * 4


def test_one_faulty_pump_stops_the_whole_import_and_is_named(signed_in):
    content = json.dumps({"pumps": {"Good": LARGE, "Bad": LARGE | {"stages": 0}}}).encode()
    response = signed_in.post("/pumps/import/", {"file": SimpleUploadedFile("pumps.json", content)})
    assert "pumps.Bad.stages" in response.text and not Pump.objects.exists()


def test_the_calculator_answers_on_any_liquid(signed_in, workspace):
    block = {
        "coefficients": {"head_m": [50, 0, -0.001], "efficiency_pct": [0, 1.6, -0.008]},
        "speed_model": {"name": "affinity"},
    }
    pump = Pump.create_from_block(workspace, "<b>T</b>", block)
    page = signed_in.get(page_of(pump, "detail", flow_m3h="80", head_m="25,6", density_kg_m3="1000"))
    duty = page.context["duty"]
    assert (duty.speed, duty.surface_speed, duty.efficiency_pct, duty.power_kw) == pytest.approx(
        (0.8, 0.8, 80, 6.974), rel=1e-4
    )
    assert "Preferred operating region" in page.text and "<b>T" not in page.text
    assert "needs the pump&#x27;s rated speed" in signed_in.get(page_of(pump, "detail", viscosity_cst="100")).text


def test_readings_from_gauges_hertz_and_a_meter(signed_in, pump):
    typed = {
        "speed_columns": "frequency_hz",
        "head_columns": "inlet_pressure_kpa outlet_pressure_kpa",
        "pressure_unit": "bar",
    }
    typed |= {
        "power_columns": "electrical_power_kw",
        "points": "40 800 0,5 3,5 100\n50 100 0 3,923 10",
        "density_kg_m3": "1000",
    }
    assert list(submit(signed_in, page_of(pump, "series"), typed).context["form"].errors) == ["motor_efficiency_pct"]
    typed |= {"motor_efficiency_pct": "95", "inlet_diameter_mm": "300", "outlet_diameter_mm": "200"}
    page = signed_in.get(save(signed_in, page_of(pump, "series"), typed))
    good, impossible = page.context["study"].tests[0].readings
    assert (good.speed, good.head_m, good.power_kw) == pytest.approx((0.8, 30.591 + 2.047, 95), rel=1e-4)
    assert impossible.fault and "Impossible; left out" in page.text


def test_a_series_can_be_changed_and_deleted(signed_in, pump):
    first, second = readings_of(POSPELOV_3, [0.9], [1]), readings_of(POSPELOV_3, [0.7], [1])
    pump.set_tests([first, second])
    save(signed_in, page_of(pump, "series", series=2), series_name="June")
    save(signed_in, page_of(pump, "series", series=1), delete="")
    assert Pump.objects.get().test_series == [second | {"name": "June", "fluid": {}}]


def test_a_stale_page_deletes_no_series(signed_in, pump):
    pump.set_tests([readings_of(POSPELOV_3, [0.9], [1])])
    stale = form_values(signed_in.get(page_of(pump, "series", series=1)))
    pump.set_tests([readings_of(POSPELOV_3, [0.7], [1])])
    assert "Someone else" in signed_in.post(page_of(pump, "series", series=1), stale | {"delete": ""}).text
    assert Pump.objects.get().test_points == 1


@pytest.mark.parametrize("choice", ["auto", "pospelov-3"])
def test_a_calibrated_model_can_be_adopted(signed_in, pump, choice):
    pump.add_tests(readings_of(POSPELOV_3, [0.9, 0.75, 0.6], [1, 0.8, 0.9]))
    page = signed_in.get(save(signed_in, page_of(pump, "calibration"), speed_model=choice))
    assert Pump.objects.get().build().pump.model.as_data() == pytest.approx(POSPELOV_3, abs=1e-3)
    assert [row["fit"].speed_model["name"] for row in page.context["rows"] if row["in_use"]] == ["pospelov-3"]


def test_the_low_flow_page_starts_from_the_published_readings_and_takes_the_users(signed_in):
    published = signed_in.get("/pumps/low-flow/").context["result"]
    assert submit(signed_in, "/pumps/low-flow/").context["result"] == published
    own = submit(signed_in, "/pumps/low-flow/", points="9 10 1 40 0\n9 10 1 20 2").context["result"]
    assert own.series[0].best_flow_l_min == pytest.approx(2)
    assert "too few numbers" in submit(signed_in, "/pumps/low-flow/", points="9 10 1 40\n9 10 1 20").text
