"""A table of flows against time as a demand."""

from dataclasses import replace

import numpy as np

from intake.document.files import DemandFile
from intake.quality import DataQuality
from intake.tables import cleaning
from intake.tables.columns import FLOW, HEAD, pick_column, pick_unit
from intake.tables.findings import Findings
from intake.tables.gaps import make_whole
from intake.tables.series import Series, read_series
from intake.tables.steps import Steps, starting_at_stamps, steps_of
from intake.tables.timed_table import open_timed_table, reading_columns
from modeling.messages import InputError, message
from modeling.physics import Array
from modeling.simulation.demand import Demand

_LARGEST = {"flow": 1e7, "head": 1e4}


def load_demand_file(spec: DemandFile, content: bytes, density_kg_m3: float) -> tuple[Demand, DataQuality]:
    table = open_timed_table(content, spec, spec.flow)
    columns = {"flow": pick_column(table, spec.flow, "flow", FLOW, reading_columns(table, spec))}
    units = [pick_unit(table.names[columns["flow"]], spec.flow_unit, "flow_unit", FLOW)]
    if spec.head:
        columns["head"] = table.column(spec.head, "head")
        units.append(pick_unit(table.names[columns["head"]], spec.head_unit, "head_unit", HEAD))
    names = {field: table.names[column] for field, column in columns.items()}
    findings = Findings()
    series = read_series(table, spec, list(columns.values()), findings)
    is_amount = units[0].kind == "volume"
    if is_amount and _is_running_total(spec, series.values[0], names["flow"]):
        series, steps = _between_readings(series, names["flow"], findings)
    else:
        series = starting_at_stamps(series, spec.stamp_at)
        steps = steps_of(series, findings)
        if is_amount:
            series.values[0] = cleaning.rates_from_amounts(series.values[0], steps, names["flow"], findings)
    for at, (field, name) in enumerate(names.items()):
        series.values[at] = _cleaned(series.values[at], steps, field, name, spec, findings)
        series.values[at] *= units[at].factor(density_kg_m3)
        if (series.values[at] > _LARGEST[field]).any():
            raise InputError(field, message("“{name}” holds values that no station has. Check its unit.", name=name))
    whole = make_whole(series, steps, names, spec.file, findings)
    head = whole.values[1] if spec.head else None
    return Demand(whole.values[0], whole.hours, head, starts=whole.starts, starts_utc=whole.starts_utc), whole.quality


def _is_running_total(spec: DemandFile, volumes: Array, name: str) -> bool:
    if spec.volume_is:
        return spec.volume_is == "cumulative"
    answer = cleaning.is_running_total(volumes, name)
    if answer is None:
        text = message("“{name}” can be each interval's volume or a meter's running total. Say which.", name=name)
        raise InputError("volume_is", text, "ambiguous", ["interval", "cumulative"])
    return answer


def _between_readings(series: Series, name: str, findings: Findings) -> tuple[Series, Steps]:
    """A meter's total knows what flowed during a gap, and its last reading closes the period."""
    series.values[0] = cleaning.rates_from_total(series, series.values[0], name, findings)
    waits = np.diff(series.steady)
    steps = replace(steps_of(series, Findings()), durations=waits, gaps=np.zeros_like(waits))
    return series.take(slice(-1)), steps


def _cleaned(values: Array, steps: Steps, field: str, name: str, spec: DemandFile, findings: Findings) -> Array:
    high = cleaning.usual_high(values)
    values = cleaning.without_negatives(values, high, name, field, findings)
    if field == "flow":
        cleaning.report_stuck(values, steps.durations, name, findings)
    return cleaning.without_spikes(values, high, name, findings, spec.keep_spikes)
