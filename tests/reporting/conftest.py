import pytest

from tests.needs import ROOT
from tests.reporting.audits import Page


@pytest.fixture
def show_report(page, settings):
    """Opens a report in the browser, with its styles and scripts and without a server."""

    def show(document, result, locale):
        head = f'<!doctype html><html lang="{locale.language}"><title>Report</title>'
        page.set_content(f"{head}<main><h1>Report</h1>{Page(document, result, locale).html}</main>")
        for name in ("base", "components", "report"):
            page.add_style_tag(path=ROOT / "static" / "css" / f"{name}.css")
        page.add_script_tag(path=dict(settings.STATICFILES_DIRS[1:])["plotly"] / "plotly.min.js")
        page.add_script_tag(path=ROOT / "static" / "js" / "charts.js")
        return page

    return show
