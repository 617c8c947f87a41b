"""What the survey page takes beyond the nameplates, and what it asks to read again."""

from django.urls import reverse
from pytest import approx

from audits.from_survey import audit_from_survey
from audits.jobs.execution import compute_run
from audits.models import Run
from languages.locale import Locale
from stations.models import Survey
from stations.surveys.assessing import assess_units
from stations.surveys.live import page_state
from tests.stations.surveys import US_UNIT

[READING] = US_UNIT["readings"]


def stored(workspace, **more):
    return Survey.objects.create(
        workspace=workspace, name="Hill", sheet={"price_per_kwh": 0.1, "units": [US_UNIT | more]}
    )


def worked_out(survey):
    return assess_units(survey)[0].result.surveys[0].readings[0]


def queried(survey):
    return {each["key"]: each["text"] for each in page_state(survey, Locale("en", "us"))["units"]["u1"]["queries"]}


def test_a_belt_takes_its_loss_off_the_power_and_goes_to_the_station(workspace):
    belted = stored(workspace, belt="v")
    # A V-belt loses 4.02 % at 170 hp.
    assert worked_out(belted).shaft_power_kw / worked_out(stored(workspace)).shaft_power_kw == approx(0.9598, 1e-3)
    assert audit_from_survey(belted).station.stored_block()["units"][0]["belt"] == "v"


def test_a_cable_takes_its_loss_off_the_power_and_asks_for_the_voltage(workspace):
    cable = {"cable_length": 100, "cable_area_mm2": 70}
    assert "rated voltage" in queried(stored(workspace, **cable))["cable_length"]
    assert "cable_area_mm2" in queried(stored(workspace, cable_length=100))
    wired, bare = (worked_out(stored(workspace, motor_voltage_v=460, **each)) for each in (cable, {}))
    amps = 131_000 / (3**0.5 * 460 * 0.85)
    assert bare.shaft_power_kw - wired.shaft_power_kw == approx(0.95 * 3 * amps**2 * 0.025 * 100 / 70 / 1000, 0.05)


def test_a_valves_cv_gives_gpm_by_its_definition(workspace):
    reading = {"inlet_pressure": 5, "outlet_pressure": 124, "valve_pressure": 108, "valve_kv": 500}
    survey = stored(workspace, read_in=US_UNIT["read_in"] | {"valve": "Cv"}, readings=[reading])
    assert worked_out(survey).flow_m3h / 0.227125 == approx(500 * 16**0.5, 2e-3)


def test_a_likely_slip_is_queried_at_its_field_though_the_reading_counts(workspace):
    survey = stored(workspace, readings=[READING | {"flow": 454}])
    assert worked_out(survey).is_used and "m³/h were entered as gpm" in queried(survey)["flow"]


def test_a_station_that_pumps_for_part_of_the_year_is_not_scaled_to_all_of_it(workspace, signed_in):
    typed = {"range_min_flow_m3h": 300, "range_max_flow_m3h": 450, "range_hours": 4000, "control": "throttle"}
    url = reverse("audits:from-survey", args=[stored(workspace).pk])
    assert (
        signed_in.post(url, typed | {"static_head_m": 50, "needed_head_m": 70, "range_min_flow_m3h": 500})
        .context["form"]
        .errors
    )
    signed_in.post(url, typed | {"static_head_m": 50, "needed_head_m": 70})
    compute_run(Run.objects.get().pk)
    result = Run.objects.get().result
    assert (result["scenarios"][0]["hours"], result["scenarios"][0]["volume_m3"]) == approx((8760, 375 * 4000))
    assert result["surveys"][0]["gap"]["running_hours"] == approx(4000)
