import pytest

from languages.locale import Locale
from reporting.charts import scenario_style
from tests.documents import station_t
from tests.reporting.audits import Page, computed, example, workbook


def test_a_scenario_has_one_colour_in_every_chart_and_table():
    document, result = example("booster")
    page = Page(document, result, Locale())
    traces = [trace for figure in page.figures for trace in figure["data"]]
    for position, scenario in enumerate(result.scenarios):
        drawn = [trace.get("line", trace.get("marker")) for trace in traces if trace.get("name") == scenario.name]
        assert {each["color"] for each in drawn} == {scenario_style(position).color}
        assert f'background: {scenario_style(position).color}"></span>{scenario.name}<' in page.html


def test_each_retrofit_option_but_doing_nothing_can_become_a_scenario():
    document, result = example("booster")
    assert "form" not in Page(document, result, Locale()).tags
    html = Page(document, result, Locale(), option_url="/adopt/").html
    assert result.retrofits
    for option in result.retrofits[:10]:
        assert (f'name="rank" value="{option.rank}"' in html) == bool(option.measures)


def test_a_log_brings_the_chart_of_model_against_meter():
    document, result = example("lift_station")
    page = Page(document, result, Locale())
    lines = {trace.get("name"): trace for figure in page.figures for trace in figure["data"]}
    assert lines["Meter"]["y"] == pytest.approx(result.validation.series.metered_kw, abs=1e-3)
    assert "has not been checked against a meter" not in page.text


def test_many_regimes_are_abridged_on_the_page_and_whole_in_the_workbook():
    count = 1500
    audit = computed(station_t([20 + 70 * at / count for at in range(count)], [{"control": "throttle"}]))
    page = Page(*audit, Locale())
    assert "Regimes shown: 200 of 1500" in page.text
    assert page.tags.count("tr") < 300
    assert workbook(*audit, Locale())["Regimes"].max_row == count + 1


def test_every_chart_draws_at_tablet_width_with_no_axe_finding(show_report, check_axe):
    page = show_report(*example("booster"), Locale("ru"))
    page.set_viewport_size({"width": 768, "height": 1024})
    page.evaluate("document.querySelectorAll('details').forEach((each) => { each.open = true; })")
    page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    page.wait_for_function("!document.querySelector('[data-chart=\"\"]')")
    page.wait_for_function("document.documentElement.scrollWidth <= window.innerWidth")
    titles = page.locator(".modebar-btn").evaluate_all("(all) => all.map((each) => each.dataset.title)")
    assert titles and not [title for title in titles if title.isascii()]
    check_axe(page)
