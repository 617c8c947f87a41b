"""A tank of 100 m² that a unit fills at 100 m³/h while 50 m³/h is drawn: it rises for 4 h, and falls for 4 h."""

import io
from functools import cache

import numpy as np
import pytest
from django.urls import reverse
from pypdf import PdfReader

from audits.importing import import_audit
from audits.jobs.execution import compute_run
from audits.running import run_audit
from audits.scenarios import starting_scenarios
from intake.document import parse_document
from languages.locale import Locale
from reporting.pdf import render_pdf
from reporting.scope import Scope
from reporting.storage.heat_map import heat_map
from reporting.storage.week import week_chart
from study.audit import compute_audit
from study.result.course import PackedSeries
from tests.conftest import client_of
from tests.reporting.audits import Page, computed
from tests.storage_documents import level, switch, tank_t

NIGHT = {"from_hour": 22, "to_hour": 6, "levels": {"A": switch(3, 3.9)}}
MONDAY = np.datetime64("2025-03-03T00:00:00")


def tower(days=10, baseline=None):
    scenarios = [baseline or level(name="floats"), level(name="<b>night</b>", level_periods=[NIGHT])]
    data = tank_t([50] * 24 * days, scenarios)
    data["tariff"] = {"price_per_kwh": 0.2, "periods": [{"from_hour": 22.5, "to_hour": 6, "price_per_kwh": 0.1}]}
    return data


@cache
def ten_days():
    return computed(tower())


def hours_of(series):
    return (np.asarray(series.x) - MONDAY) / np.timedelta64(1, "h")


def test_the_week_shows_the_level_the_runs_and_the_price_in_the_readers_units():
    levels, units, _, price = week_chart(Scope(*ten_days(), Locale("en", "us")), day=2).panels
    line = next(each for each in levels.series if each.name == "floats")
    hours = hours_of(line)
    assert (hours.min(), hours.max()) == (48, 216)
    assert line.y * 0.3048 == pytest.approx(3 - abs(hours % 8 - 4) / 2, abs=0.005)
    [lane] = units.series
    assert np.trapezoid(0.4 - lane.y, hours_of(lane)) / 0.8 == pytest.approx(84, abs=0.05)
    [steps] = price.series
    middles = hours_of(steps)[::2] % 24
    assert steps.y[::2] == pytest.approx(np.where((middles >= 22.5) | (middles < 6), 0.1, 0.2))


def test_a_week_stays_within_the_period():
    scope = Scope(*ten_days(), Locale())
    assert [week_chart(scope, day).paging.day for day in (-5, 2, 99)] == [0, 2, 3]
    short = Scope(*computed(tower(days=1)), Locale())
    assert week_chart(short).x.span == ("2025-03-03T00:00:00", "2025-03-04T00:00:00") and heat_map(short) is None


def test_the_heat_map_has_each_hours_flow_and_all_that_is_pumped():
    document, result = ten_days()
    before, after = (panel.series[0] for panel in heat_map(Scope(document, result, Locale())).panels)
    assert before.z == pytest.approx(np.tile(100 * (np.arange(24) % 8 < 4), (10, 1)).T, abs=0.5)
    assert after.z.sum() == pytest.approx(50 * 240 + result.scenarios[1].storage.stored_m3, rel=2e-3)


def test_a_baseline_that_follows_the_demand_pumps_the_demand():
    scope = Scope(*computed(tower(3, {"name": "valve", "control": "throttle"})), Locale())
    assert heat_map(scope).series[0].z == pytest.approx(50)
    assert len(week_chart(scope).panels) == 3


def test_a_log_is_pictured_with_its_gap_and_its_audit_starts_from_it(workspace):
    data = tank_t(
        [0],
        [{"name": "log", "control": "as-logged"}, level(levels={"A": switch(3, 1)})],
        storage={"side": "suction", "over_the_top": None},
    )
    del data["demand"]
    data["log"] = {
        "file": "log.csv",
        "units": {"A": {"flow": "Flow (m3/h)", "power": "Power (kW)"}},
        "suction_level": "Level (m)",
    }
    rows = [f"{MONDAY + np.timedelta64(hour, 'h')},100,2,15" for hour in range(72) if not 24 <= hour < 48]
    files = {"log.csv": "\n".join(["Time,Flow (m3/h),Level (m),Power (kW)", *rows]).encode()}
    document = parse_document(data)
    scope = Scope(document, compute_audit(document, files.get), Locale())
    [lane] = week_chart(scope).below[0].series
    assert np.trapezoid(0.4 - lane.y, hours_of(lane)) / 0.8 == pytest.approx(48)
    assert heat_map(scope).series[0].z[5] == pytest.approx([100, np.nan, 100], nan_ok=True)
    proposed = starting_scenarios(import_audit(workspace, data, files))
    assert [each["control"] for each in proposed] == ["as-logged", "best-levels", "schedule", "best-levels"]


def test_years_are_drawn_in_columns_of_several_days():
    chart = heat_map(Scope(*computed(tank_t([50] * 801, [level()], step_minutes=1440)), Locale()))
    assert chart.series[0].z.shape == (24, 267) and chart.series[0].z.mean() == pytest.approx(50, abs=0.1)


def test_a_packed_series_comes_back_to_its_quantum_with_its_gaps():
    values = np.random.default_rng(1).normal(0, 50, 1000)
    values[[0, 500]] = np.nan
    assert PackedSeries.of(values, 0.01).values() == pytest.approx(values, abs=0.00501, nan_ok=True)
    assert len(ten_days()[1].scenarios[1].storage.course.model_dump_json()) < 2000


def test_the_page_and_the_pdf_have_the_pictures_and_the_levels():
    page = Page(*ten_days(), Locale())
    assert "<b>night" not in page.html and "22:00–06:00" in page.text and "3.90" in page.text
    pdf = PdfReader(io.BytesIO(render_pdf(*ten_days(), Locale("ru"))))
    text = " ".join(each.extract_text() for each in pdf.pages)
    assert all(each in text for each in ("Работа агрегатов: <b>night</b>", "Час суток", "3,90"))


def test_a_run_serves_other_weeks_and_its_schedule(workspace, viewer, outsider, api):
    run, client = run_audit(import_audit(workspace, tower(), {})), client_of(viewer)
    week, schedule = reverse("audits:run-week", args=[run.pk]), reverse("api:run-schedule", args=[run.pk])
    assert (client.get(week).json(), api.get(schedule).status_code) == ({}, 409)
    compute_run(run.pk)
    assert all(url in client.get(reverse("audits:run", args=[run.pk])).text for url in (week, schedule))
    figure = client.get(week, {"day": 3, "scenario": 1}).json()["storage-week"]
    assert figure["layout"]["xaxis"]["range"] == ["2025-03-06T00:00:00", "2025-03-13T00:00:00"]
    assert client.get(week, {"day": "x"}).json() == {} and client_of(outsider).get(week).status_code == 404
    first = api.get(schedule).text.splitlines()[1].split(",")
    assert first[:2] == ["floats", "2025-03-03T00:00:00"] and float(first[2]) == pytest.approx(240, abs=0.01)
    assert client.get(schedule).content == api.get(schedule).content


def test_a_run_without_storage_has_no_schedule(workspace, api):
    run = run_audit(import_audit(workspace, tank_t([50], [{"control": "throttle"}]), {}))
    compute_run(run.pk)
    assert api.get(reverse("api:run-schedule", args=[run.pk])).json()["errors"][0]["code"] == "no_schedule"
