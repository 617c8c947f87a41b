"""Audits to report on, and each view of a report as the text that its reader sees."""

import base64
import io
import json
from functools import cache
from html.parser import HTMLParser

import openpyxl
from django.template.loader import render_to_string
from PIL import Image
from pypdf import PdfReader

from intake.document import load_document, parse_document
from reporting.page import render_page
from reporting.pdf import render_pdf
from reporting.xlsx import render_xlsx
from study.audit import compute_audit
from tests.documents import pump_t
from tests.needs import ROOT


def computed(data):
    document = parse_document(data)
    return document, compute_audit(document)


@cache
def example(name):
    document = load_document((ROOT / "examples" / f"{name}.yaml").read_bytes())
    return document, compute_audit(document, lambda file: (ROOT / "examples" / file).read_bytes())


def picture(size=(300, 100), kind="PNG"):
    output = io.BytesIO()
    Image.new("RGB", size, "teal").save(output, kind)
    return output.getvalue()


def crowded_data(units, scenarios, regimes):
    """Every name is 200 characters long and differs from its fellows only in the middle; some have no spaces."""

    def name(kind, number):
        gap = "_" if number % 2 else " "
        words = gap.join(["Wide", "northern", "machine", "hall", "of", "the", "works"] * 3)
        return f"{kind}{gap}{words[:80]}{gap}{number}{gap}{words}"[:200]

    def pump(number):
        curve = pump_t()["curve"]
        return {"curve": curve | {"flow_m3h": [each * (10 + number) for each in curve["flow_m3h"]]}}

    names = [name("Unit", number) for number in range(units)]
    top = sum(100 * (10 + number) for number in range(units))
    controls = ["speed", "optimal", "bypass", "cycle", *["speed"] * scenarios]
    return {
        "format": "pumpaudit/1",
        "name": name("Audit", 0),
        "pumps": {name("Pump", number): pump(number) for number in range(units)},
        "station": {
            "system": {"static_head_m": 22, "point": {"flow_m3h": top, "head_m": 40}},
            "units": [
                {"name": each, "pump": name("Pump", number), "motor": {"efficiency_pct": 94, "rated_power_kw": 200}}
                for number, each in enumerate(names)
            ],
        },
        "demand": {
            "regimes": {
                "flow_m3h": [1.1 * top * (number + 1) / regimes for number in range(regimes)],
                "hours": [8760 / regimes] * regimes,
            }
        },
        "tariff": {"currency": "RUB", "price_per_kwh": 9.5, "co2_kg_per_kwh": 0.4, "demand_charge_per_kw_month": 900},
        "scenarios": [{"name": name("Today", 0), "control": "throttle"}]
        + [
            {"name": name("Plan", at), "control": controls[at - 1], "drives": names[: 1 + at], "investment": 2e6 * at}
            for at in range(1, scenarios)
        ],
        "report": {
            "client": name("Client", 0),
            "auditor": name("Auditor", 1),
            "remarks": "The valves were inspected on site.\n\nThe flow meter is due for calibration.",
            "logo_base64": base64.b64encode(picture()).decode(),
        },
    }


def plain(text):
    return " ".join(text.split())


class Page(HTMLParser):
    """The page's `text`, the `tags` in it, and the `figures` of its charts."""

    def __init__(self, document, result, locale, option_url=""):
        super().__init__()
        self.tags, self.figures, self.text = [], [], ""
        context = {"report": render_page(document, result, locale, option_url), "csrf_token": "token"}
        self.html = render_to_string("report/report.html", context)
        self.feed(self.html)
        self.text = plain(self.text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        if self.cdata_elem:
            self.figures.append(json.loads(data))
        else:
            self.text += f" {data}"


def pdf_pages(document, result, locale):
    return [plain(page.extract_text()) for page in PdfReader(io.BytesIO(render_pdf(document, result, locale))).pages]


def workbook(document, result, locale):
    return openpyxl.load_workbook(io.BytesIO(render_xlsx(document, result, locale)))


def cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
