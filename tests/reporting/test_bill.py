import io

from pytest import approx
from python_calamine import CalamineWorkbook

from intake.document import parse_document
from languages.locale import Locale
from reporting.outline import build_report
from reporting.scope import Scope
from reporting.xlsx import render_xlsx
from tests.documents import audit, shaft_t, slowed_t, station_t
from tests.intake.urdb.records import as_file, record

SCENARIOS = [{"control": "throttle"}, {"control": "speed", "drives": ["A"]}]
DATA = station_t([50], SCENARIOS, [8760], tariff={"urdb": {"file": "rate.json"}})
FILES = {"rate.json": as_file(record(demandreactivepowercharge=0.4))}


def test_the_workbook_has_every_line_in_every_scenario_and_what_is_left_out():
    content = render_xlsx(parse_document(DATA), audit(DATA, FILES), Locale())
    rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name("Tariff and bill").to_python()
    costs = {row[0]: row[1:3] for row in rows if isinstance(row[1], float)}
    powers = shaft_t(50), slowed_t(50, 40)
    # June to September 2023 have 87 weekdays.
    for name, per_kw in {"Energy, zone 1": 87 * 6 * 0.2, "Demand charge 1": 84, "Demand charge 3": 4 * 18.5}.items():
        assert costs[name] == approx([per_kw * each for each in powers], rel=1e-4)
    assert costs["Fixed charge"] == approx([1440, 1440])
    assert any("reactive power" in row[0] for row in rows)


def test_a_result_without_lines_still_lists_the_tariff_and_one_price_needs_no_section():
    def sections(tariff):
        result = audit(DATA | {"tariff": tariff})
        for scenario in result.scenarios:
            scenario.bill = []
        report = build_report(Scope(parse_document(DATA | {"tariff": tariff}), result, Locale("ru")))
        return {each.anchor: each.blocks for each in report.sections}

    assert "bill" not in sections({"price_per_kwh": 5})
    (table,) = sections({"currency": "RUB", "price_per_kwh": 5, "demand_charge_per_kw_month": 950.25})["bill"]
    assert table.rows[1][-1] == "950,25 RUB/кВт в месяц"
