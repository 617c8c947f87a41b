import subprocess
import sys

from languages.locale import Locale
from reporting.summary import render_summary
from tests.documents import audit, station_t


def test_unmet_demand_is_in_the_table_and_the_warnings():
    text = render_summary(audit(station_t([120], [{"control": "throttle"}], [8760])), Locale())
    table, warnings = text.split("Warnings")
    assert "175,000" in table
    assert "cannot meet the demand" in warnings


def test_the_summary_loads_no_renderer():
    code = "import sys, reporting.summary; print({'matplotlib', 'typst', 'xlsxwriter', 'django'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
