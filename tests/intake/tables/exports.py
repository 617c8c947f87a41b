"""One made-up series of flows, written in a random mix of the ways in which meters and people export it."""

import csv
import datetime as dt
import io
import math
import random
from dataclasses import dataclass, field
from itertools import accumulate

from tests.intake.tables.samples import as_xlsx

GALLON = 0.003785411784
RATES = {"m3/h": 1, "м³/ч": 1, "l/s": 3.6, "kL/h": 1, "gal/h": GALLON, "тыс. м3/сут": 1000 / 24, "m3/h x10": 10}
AMOUNTS = {"m3": 1, "kL": 1, "тыс. м3": 1000, "MG": 1e6 * GALLON}
FAULTS = ["9999", "-9999", "32767", "65535", "1.#QNAN", "[-11059] No Good Data", "Bad", ""]
MARKS = [("Quality", "Good", "Bad"), ("Quality", "192", "0"), ("Validity", "1", "0"), ("Качество", "Хорошее", "Плохое")]
DATES = {"%Y-%m-%d": "year-first", "%d.%m.%Y": "day-first", "%d/%m/%Y": "day-first", "%m/%d/%Y": "month-first"}
GRIDS = ("days across", "hours across")
SHAPES = ["wide", "list", "own times", "date once a day", "hour ranges", "bare hours", *GRIDS]


@dataclass
class Export:
    """`answers` are what its author would say if asked. `mix` names the ways that were drawn."""

    content: bytes = b""
    volume_m3: float = 0
    hours: float = 0
    start: dt.datetime | None = None
    answers: dict = field(default_factory=dict)
    mix: dict = field(default_factory=dict)


def export(seed):
    return _Writer(random.Random(seed)).export


class _Writer:
    def __init__(self, chance):
        self.chance, self.export = chance, Export()
        self.shape = self.draw("shape", SHAPES)
        self.is_stamped = self.shape in {"wide", "list", "own times"}
        self.meter = self.draw("meter", ["rate", "rate", "amount"] + ["total", "daily", "roll-over"] * self.is_stamped)
        self.step = dt.timedelta(minutes=self.draw("minutes", [60, 15] if self.is_stamped else [60]))
        self.saved = self.draw("saved", ["comma", "semicolon", "tab", "quoted whole", "xlsx"])
        self.date = self.draw("date", list(DATES))
        self.export.start = dt.datetime(2024, chance.choice([1, 2, 6, 7, 12]), chance.randint(1, 26))
        self.export.answers |= {"date_order": DATES[self.date], "flow": "FT101"}
        rows = self.rows(self.flows())
        self.export.content = self.file(getattr(self, self.shape.replace(" ", "_"))(rows))

    def draw(self, name, choices):
        self.export.mix[name] = self.chance.choice(choices)
        return self.export.mix[name]

    def flows(self):
        """A daily swing, with a stop each night or none. A row that is to be spoilt lies on its neighbours' line."""
        chance, hours = self.chance, self.step / dt.timedelta(hours=1)
        count, mean = round(24 * chance.randint(3, 6) / hours), chance.choice([40, 300, 1500])
        self.written = self.draw("rows", ["all"] * 2 + ["hold", "zero"] * (self.is_stamped and self.meter == "rate"))
        stops = range(2, chance.randint(6, 11)) if self.written != "all" or chance.random() < 0.3 else ()
        flows = [
            0
            if int(at * hours) % 24 in stops
            else mean * (1 + 0.4 * math.sin(at * hours / 3.82)) * chance.gauss(1, 0.05)
            for at in range(count)
        ]
        running = [at for at in range(3, count - 3, 4) if all(flows[at - 2 : at + 3]) and 2 < at * hours % 24 < 22]
        is_spoilt = self.written == "all" and chance.random() < 0.6
        self.spoilt = set(chance.sample(running, min(len(running), chance.randint(1, 6))) if is_spoilt else ())
        for at in self.spoilt:
            flows[at] = (flows[at - 1] + flows[at + 1]) / 2
        self.export.volume_m3, self.export.hours = sum(flows) * hours, count * hours
        return flows

    def readings(self, flows):
        """What the meter shows at each stamp."""
        units = RATES if self.meter == "rate" else AMOUNTS
        self.unit = self.draw("unit", list(units))
        self.export.answers["flow_unit"] = "10 m3/h" if "x10" in self.unit else self.unit
        self.export.answers["volume_is"] = "interval" if self.meter == "amount" else "cumulative"
        if self.meter == "rate":
            return [flow / units[self.unit] for flow in flows]
        amounts = [flow * (self.step / dt.timedelta(hours=1)) / units[self.unit] for flow in flows]
        totals = list(accumulate(amounts, initial=0))
        if self.meter == "daily":
            day = dt.timedelta(days=1) // self.step
            return [total - totals[max(at - 1, 0) // day * day] for at, total in enumerate(totals)]
        full = 10 ** max(2, math.ceil(math.log10(totals[-1])) + 1)
        first = full - totals[-1] * self.chance.uniform(0.2, 0.8) if self.meter == "roll-over" else totals[-1] / 2
        return amounts if self.meter == "amount" else [(first + total) % full for total in totals]

    def rows(self, flows):
        """Each row's time, its cell and its mark of quality."""
        readings, is_total = self.readings(flows), self.meter not in {"rate", "amount"}
        in_cells = self.is_stamped and "x10" not in self.unit and "тыс" not in self.unit
        self.stated = self.draw("stated", ["header", "header", "nowhere"] + ["cells"] * in_cells)
        self.marks = self.draw("marks", [None] * 4 + MARKS * (self.shape in {"wide", "list"}))
        self.ends = self.draw("ends", [False, False, self.is_stamped and not is_total and self.written == "all"])
        self.export.answers["gaps"] = "fill" if self.written == "all" else self.written
        fault, rows = self.draw("fault", FAULTS + ["0"] * 3 * (self.meter == "total")), []
        if fault.isdigit() and min(readings) / 2 < int(fault) < 2 * max(readings) and fault != "0":
            fault = "-9999"  # Among the meter's own readings, no reader could tell a code.
        for at, reading in enumerate(readings):
            if (self.written == "zero" and not reading) or (self.written == "hold" and readings[at - 1] == reading):
                continue
            cell = self.number(reading) + f" {self.unit}" * (self.stated == "cells")
            if at in self.spoilt:
                cell = "0" if self.marks else fault
            mark = self.marks and self.marks[1 + (at in self.spoilt)]
            rows.append((self.export.start + (at + self.ends) * self.step, cell, mark))
        return rows

    def number(self, value):
        return f"{value:.6f}".replace(".", "," if self.saved == "semicolon" else ".")

    def header(self, name):
        return f"{name} ({self.unit})" if self.stated == "header" else name

    def stamp(self, time):
        return f"{time:{self.date} %H:%M}"

    @property
    def time(self):
        return "Interval end" if self.ends else "Time"

    def ordered(self, lines):
        return lines[::-1] if self.draw("reversed", [False, False, True]) else lines

    def level(self):
        return self.number(self.chance.uniform(1, 3))

    def wide(self, rows):
        width = 4 if self.marks else 3
        lines = [[self.stamp(time), self.level(), cell, mark][:width] for time, cell, mark in rows]
        return [
            [self.time, "Level (m)", self.header("FT101"), self.marks and self.marks[0]][:width],
            *self.ordered(lines),
        ]

    def list(self, rows):
        width, late = 4 if self.marks else 3, dt.timedelta(minutes=self.draw("other tag later", [0, 0, 1]))
        own = [(time, self.header("FT101"), cell, mark) for time, cell, mark in rows]
        other = [(time + late, "LT101", self.level(), self.marks and self.marks[1]) for time, _, _ in rows[::2]]
        lines = other + own if self.draw("tag by tag", [False, True]) else sorted(other + own, key=lambda row: row[0])
        header = [self.time, self.draw("tag", ["Tag", "Имя", "Source"]), "Value", self.marks and self.marks[0]]
        return [header[:width], *self.ordered([[self.stamp(time), *rest][:width] for time, *rest in lines])]

    def own_times(self, rows):
        levels = [[self.stamp(time), self.level()] for time, _, _ in rows[::3]] + [["", ""]] * len(rows)
        lines = [[*level, self.stamp(time), cell] for level, (time, cell, _) in zip(levels, rows, strict=False)]
        return [[self.time, "Level (m)", self.time, self.header("FT101")], *lines]

    def date_once_a_day(self, rows):
        lines = [[f"{time:{self.date}}" * (not time.hour), f"{time:%H:%M}", cell] for time, cell, _ in rows]
        return [["Date", "Time", self.header("FT101")], *lines]

    def hours(self, time):
        return self.export.mix["hours"].format(time.hour, time.hour + 1)

    def hour_ranges(self, rows):
        self.draw("hours", ["{}-{}", "{:02} - {:02}", "{:02}:00-{:02}:00", "{0}", "{1}"])
        lines = [[f"{time:{self.date}}", self.hours(time), cell] for time, cell, _ in rows]
        return [["Дата", "Час", self.header("FT101")], *lines]

    def bare_hours(self, rows):
        self.draw("hours", ["{0}", "{0:02}", "{1}", "{:02}-{:02}"])
        return [["Time", self.header("FT101")], *([f"{at:{self.date}} {self.hours(at)}", cell] for at, cell, _ in rows)]

    def grid(self, rows):
        self.draw("hours", ["{}-{}", "{:02} - {:02}", "{0:02}:00", "{1:02}:00", "{0}", "{1}"])
        days = [rows[at : at + 24] for at in range(0, len(rows), 24)]
        lines = [[f"{day[0][0]:{self.date}}", *(cell for _, cell, _ in day)] for day in days]
        return [["Date", *(self.hours(time) for time, _, _ in days[0])], *lines]

    def hours_across(self, rows):
        return [[self.header("Station 4, FT101")], *self.grid(rows)]

    def days_across(self, rows):
        return [[self.header("Station 4, FT101")], *zip(*self.grid(rows), strict=True)]

    def file(self, lines):
        if self.saved == "xlsx":
            return as_xlsx(Data=[[_native(cell) for cell in line] for line in lines])
        text = _csv(lines, {"semicolon": ";", "tab": "\t"}.get(self.saved, ","))
        if self.saved == "quoted whole":
            text = _csv([[line] for line in text.splitlines()], ",")
        return text.encode()


def _native(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def _csv(lines, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(lines)
    return text.getvalue()
