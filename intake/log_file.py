"""A station's log from a table. Missing readings stay missing: a calibration must not learn from invented ones."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from intake.document.files import LogSpec
from intake.quality import DataQuality
from intake.tables import cleaning
from intake.tables.channels import Channel, read_channels
from intake.tables.columns import FLOW, HEAD, LEVEL, POWER, SPEED, Quantity, column_unit
from intake.tables.dates import HOUR_S
from intake.tables.findings import Findings
from intake.tables.series import Series
from intake.tables.steps import Steps, run_totals
from intake.tables.table import Table
from intake.tables.timed_table import open_timed_table
from intake.tables.units import Unit, unit_in
from modeling.logs.records import StationLog, UnitLog
from modeling.messages import InputError, message
from modeling.physics import Array

STATION_QUANTITIES = {
    "total_flow": FLOW,
    "total_power": POWER,
    "suction_level": LEVEL,
    "discharge_level": LEVEL,
    "head": HEAD,
    "suction_pressure": HEAD,
    "discharge_pressure": HEAD,
}
UNIT_QUANTITIES = {"flow": FLOW, "power": POWER, "frequency": SPEED}
# These have one unit each, which is never read from a header: an “A” there is as often a pump's name.
CURRENT = Quantity(("current",), r"amps?|amperes?|amperage|current|ток")
RUNNING = Quantity(("signal",), r"run|running|on|status|state|работа|работе|включен|состояние")
UNIT_SIGNALS = {"current": CURRENT, "running": RUNNING}
_USUAL_FREQUENCY_HZ = 50.0
_TOP_SPEED = 1.1
_CLEARLY_RUNNING = 0.2
_STILL_ROWS = 3


@dataclass(frozen=True)
class _Channel(Channel):
    quantity: Quantity = FLOW


def load_log_file(spec: LogSpec, content: bytes, density_kg_m3: float) -> tuple[StationLog, DataQuality]:
    named = named_columns(spec)
    table = open_timed_table(content, spec, next(iter(named.values()))[0])
    channels = [_channel(table, spec, field, name, quantity) for field, (name, quantity) in named.items()]
    findings = Findings()
    (series, steps), totals = read_channels(table, spec, channels, findings, is_log=True)
    readings = _readings(series, steps, channels, density_kg_m3, findings)
    for channel in channels:
        if channel.field in totals:
            _drop_standstills(channel, channels, readings, findings)
    units = {
        name: UnitLog(
            readings.get(f"units.{name}.flow"),
            readings.get(f"units.{name}.power"),
            _speed(spec, name, channels, readings),
            readings.get(f"units.{name}.current"),
            _run_shares(spec, name, readings),
        )
        for name in spec.units
    }
    log = StationLog(
        time=series.local,
        hours=steps.durations / HOUR_S,
        units=units,
        total_flow_m3h=readings.get("total_flow"),
        total_power_kw=readings.get("total_power"),
        head_m=_head(spec, readings),
        suction_level_m=readings.get("suction_level"),
        discharge_level_m=readings.get("discharge_level"),
        calibrate_until=_moment(spec.calibrate_until),
    )
    coverage = _report_missing(steps, channels, readings, findings)
    return log, findings.summary(spec.file, log.time, log.hours, steps.usual, coverage)


def named_columns(spec: LogSpec) -> dict[str, tuple[str, Quantity]]:
    """Each column that the block names, and what it holds, by its field."""
    named = {key: (getattr(spec, key), quantity) for key, quantity in STATION_QUANTITIES.items()}
    for unit, columns in spec.units.items():
        for key, quantity in (UNIT_QUANTITIES | UNIT_SIGNALS).items():
            named[f"units.{unit}.{key}"] = getattr(columns, key), quantity
    return {field: column for field, column in named.items() if column[0]}


def _channel(table: Table, spec: LogSpec, field: str, name: str, quantity: Quantity) -> _Channel:
    column = table.column(name, field)
    header = table.names[column]
    if quantity in UNIT_SIGNALS.values():
        if quantity is CURRENT and (other := unit_in(header)):
            raise InputError(
                field, message("“{name}” is in {unit}, and amperes are needed.", name=header, unit=other.name)
            )
        return _Channel(field, column, header, Unit("", quantity.kinds[0], 1.0), quantity=quantity)
    given = spec.column_units.get(name) or spec.column_units.get(header)
    unit = column_unit(table, column, given, f"column_units.{name}", quantity)
    return _Channel(field, column, header, unit, spec.volume_is, quantity=quantity)


def _readings(
    series: Series, steps: Steps, channels: list[_Channel], density: float, findings: Findings
) -> dict[str, Array]:
    readings = {}
    for channel in channels:
        readings[channel.field] = series.values.pop(0) * channel.unit.factor(density)
    for quantity in (FLOW, POWER, SPEED, CURRENT):
        alike = [channel for channel in channels if channel.quantity is quantity]
        # An idle pump's column holds only noise, so its scale is taken from all the columns of its kind.
        high = max((cleaning.usual_high(readings[channel.field]) for channel in alike), default=0.0)
        for channel in alike:
            values = cleaning.without_negatives(readings[channel.field], high, channel.name, channel.field, findings)
            readings[channel.field] = cleaning.without_spikes(values, high, channel.name, findings)
            if quantity in (FLOW, POWER):
                running = np.where(values > 0.05 * high, values, 0)
                cleaning.report_stuck(running, steps.durations, channel.name, findings)
    return readings


def _drop_standstills(
    counter: _Channel, channels: list[_Channel], readings: dict[str, Array], findings: Findings
) -> None:
    """A counter that stands still while its pump's other readings show it running has failed."""
    owner, rates = counter.field.rpartition(".")[0], readings[counter.field]
    runs = np.zeros(len(rates), bool)
    for each in channels:
        if (
            each is not counter
            and each.quantity in (FLOW, POWER, SPEED)
            and owner in ("", each.field.rpartition(".")[0])
        ):
            high = max(cleaning.usual_high(readings[at.field]) for at in channels if at.quantity is each.quantity)
            runs |= readings[each.field] > _CLEARLY_RUNNING * high
    still = runs & (rates == 0)
    rows = np.flatnonzero(still)[run_totals(still, still) >= _STILL_ROWS]
    rates[rows] = np.nan
    text = message(
        "“{name}” stands still while the pump runs. Those readings count as missing: {count}.",
        name=counter.name,
        count=len(rows),
    )
    findings.add_share("counter_still", len(rows), len(rates), text, counter.name)


def _speed(spec: LogSpec, unit: str, channels: list[_Channel], readings: dict[str, Array]) -> Array | None:
    channel = next((each for each in channels if each.field == f"units.{unit}.frequency"), None)
    if channel is None:
        return None
    values = readings[channel.field]
    if channel.unit.kind == "share":
        return values / 100
    if channel.unit.kind == "speed":
        if (rated := spec.units[unit].rated_speed_rpm) is None:
            text = message("“{name}” is in rpm, so the unit's rated speed is needed.", name=channel.name)
            raise InputError(f"units.{unit}.rated_speed_rpm", text, "required")
        return values / rated
    if spec.rated_frequency_hz is None and cleaning.usual_high(values) > _TOP_SPEED * _USUAL_FREQUENCY_HZ:
        text = message("“{name}” runs well above 50 Hz. Give the rated frequency.", name=channel.name)
        raise InputError("rated_frequency_hz", text, "ambiguous", ["50", "60"])
    return values / (spec.rated_frequency_hz or _USUAL_FREQUENCY_HZ)


def _run_shares(spec: LogSpec, unit: str, readings: dict[str, Array]) -> Array | None:
    values = readings.get(field := f"units.{unit}.running")
    if values is not None and (np.isnan(values).all() or ((values < 0) | (values > 1)).any()):
        text = message(
            "“{name}” must hold 1 while the unit runs and 0 while it stands, or the share of the row.",
            name=spec.units[unit].running,
        )
        raise InputError(field, text)
    return values


def _head(spec: LogSpec, readings: dict[str, Array]) -> Array | None:
    """H = (p_out − p_in)/(ρg) + z, in m. Without a suction gauge, the level stands for the suction side."""
    if "head" in readings or "discharge_pressure" not in readings:
        return readings.get("head")
    suction = readings.get("suction_pressure", readings.get("suction_level", 0.0))
    return readings["discharge_pressure"] + spec.gauge_height_m - suction


def _moment(given: dt.date | dt.datetime | None) -> np.datetime64 | None:
    if given is None:
        return None
    return np.datetime64(given.replace(tzinfo=None) if isinstance(given, dt.datetime) else given, "s")


def _report_missing(steps: Steps, channels: list[_Channel], readings: dict[str, Array], findings: Findings) -> float:
    """Returns the share of the period in which every column that has readings at all has one."""
    complete = np.ones(len(steps.durations), bool)
    for channel in channels:
        missing = np.isnan(readings[channel.field])
        if missing.all():
            text = message("The column “{name}” holds no numbers.", name=channel.name)
            if not channel.field.startswith("units."):
                raise InputError(channel.field, text)
        else:
            complete &= ~missing
            text = message("“{name}”: blank readings were left blank: {count}.", name=channel.name, count=missing.sum())
        findings.add("blanks", int(missing.sum()), text, channel.name)
    gaps, gap_hours = int((steps.gaps > 0).sum()), float(steps.gaps.sum() / HOUR_S)
    text = message("Gaps with no rows were left out: {count}, {gap_hours} in all.", count=gaps, gap_hours=gap_hours)
    findings.add("gaps", gaps, text)
    return float(steps.durations[complete].sum() / (steps.durations.sum() + steps.gaps.sum()))
