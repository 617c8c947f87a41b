"""One small demand, and the means to save it in many ways."""

import datetime as dt
import io

import openpyxl
import xlwt
from odf import opendocument, table, text

from intake.demand_file import load_demand_file
from intake.document.files import DemandFile

TIMES = [dt.datetime(2024, 1, 12, 18) + dt.timedelta(hours=hour) for hour in range(36)]
FLOWS = [900.5 + 37.25 * (hour * 7 % 13) for hour in range(36)]


def load(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return load_demand_file(DemandFile.parse({"file": "flows", **options}), content, 1000)


def findings(quality):
    return {finding.code: finding.count for finding in quality.findings}


def rows(stamp=lambda time: f"{time:%Y-%m-%d %H:%M}", number=str, header=("Time", "Flow (m3/h)")):
    return [list(header), *([stamp(time), number(flow)] for time, flow in zip(TIMES, FLOWS, strict=True))]


def as_text(lines, separator=",", ending="\n"):
    return "".join(separator.join(map(str, line)) + ending for line in lines)


def hourly(values, header="Flow (m3/h)", start=dt.datetime(2024, 1, 15)):
    return as_text([["Time", header], *([start + dt.timedelta(hours=at), value] for at, value in enumerate(values))])


def as_xlsx(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    book.save(saved)
    return saved.getvalue()


def as_xls(lines):
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet, date_style = book.add_sheet("Data"), xlwt.easyxf(num_format_str="DD.MM.YYYY hh:mm")
    for row, line in enumerate(lines):
        for column, cell in enumerate(line):
            sheet.write(row, column, cell, date_style if isinstance(cell, dt.datetime) else xlwt.Style.default_style)
    book.save(saved)
    return saved.getvalue()


def as_ods(lines, repeats=1):
    book, saved, sheet = opendocument.OpenDocumentSpreadsheet(), io.BytesIO(), table.Table(name="Data")
    for line in lines:
        row = table.TableRow(numberrowsrepeated=repeats)
        for value in line:
            if isinstance(value, dt.datetime):
                cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
            elif isinstance(value, float):
                cell = table.TableCell(valuetype="float", value=value, numbercolumnsrepeated=repeats)
            else:
                cell = table.TableCell(valuetype="string")
            cell.addElement(text.P(text=str(value)))
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(saved)
    return saved.getvalue()
