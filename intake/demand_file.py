"""A table of flows against time as a demand."""

import numpy as np

from intake.document.files import DemandFile
from intake.file_kinds import misplaced
from intake.quality import DataQuality
from intake.tables import cleaning
from intake.tables.channels import Channel, read_channels
from intake.tables.columns import FLOW, HEAD, PRICE, column_unit, pick_column
from intake.tables.findings import Findings
from intake.tables.gaps import make_whole
from intake.tables.steps import Steps
from intake.tables.timed_table import open_timed_table, reading_columns, report_choice
from modeling.messages import InputError, message
from modeling.physics import Array
from modeling.simulation.demand import Demand

_LARGEST = {"flow": 1e7, "head": 1e4}
_DOWNHILL_SHARE, _DOWNHILL_M = 0.5, 10.0


def load_demand_file(spec: DemandFile, content: bytes, density_kg_m3: float) -> tuple[Demand, DataQuality]:
    table = open_timed_table(content, spec, spec.flow)
    findings, among = Findings(), reading_columns(table, spec)
    head = table.column(spec.head, "head") if spec.head else None
    among = [column for column in among if column != head]
    filled = [table.names[column] for column in among if table.sample_of(column)]
    if spec.flow is None and filled and all(PRICE.unit_in(name) and "/" in name for name in filled):
        raise misplaced("prices")
    flow = pick_column(table, spec.flow, "flow", FLOW, among)
    if spec.flow is None:
        report_choice(table, flow, among, findings)
    unit = column_unit(table, flow, spec.flow_unit, "flow_unit", FLOW)
    asked = None if spec.flow_unit or table.origin(flow).unit else "flow_unit"
    channels = [Channel("flow", flow, table.names[flow], unit, spec.volume_is, spec.keep_spikes, asked)]
    if head is not None:
        unit = column_unit(table, head, spec.head_unit, "head_unit", HEAD)
        channels.append(Channel("head", head, table.names[head], unit, keeps_codes=spec.keep_spikes))
    names = {channel.field: channel.name for channel in channels}
    (series, steps), _ = read_channels(table, spec, channels, findings)
    for at, (field, name) in enumerate(names.items()):
        factor = channels[at].unit.factor(density_kg_m3)
        values = _without_negatives(series.values[at], factor, field, name, findings)
        series.values[at] = _cleaned(values, steps, field, name, spec, findings) * factor
        if (series.values[at] > _LARGEST[field]).any():
            raise InputError(field, message("“{name}” holds values that no station has. Check its unit.", name=name))
    whole = make_whole(series, steps, names, spec.file, findings)
    heads = whole.values[1] if spec.head else None
    return Demand(whole.values[0], whole.hours, heads, starts=whole.starts, starts_utc=whole.starts_utc), whole.quality


def _without_negatives(values: Array, factor: float, field: str, name: str, findings: Findings) -> Array:
    """A head may really be below zero, as at an outfall at low tide: then none is needed. An error code lies deeper."""
    high = cleaning.usual_high(values)
    if field == "head":
        lowest = -max(_DOWNHILL_SHARE * high, _DOWNHILL_M / factor)
        downhill = (values < 0) & (values >= lowest)
        text = message(
            "“{name}”: negative heads count as no head needed: {count}.", name=name, count=int(downhill.sum())
        )
        findings.add("negatives", int(downhill.sum()), text, name)
        values = np.where(downhill, 0.0, values)
    return cleaning.without_negatives(values, high, name, field, findings)


def _cleaned(values: Array, steps: Steps, field: str, name: str, spec: DemandFile, findings: Findings) -> Array:
    high = cleaning.usual_high(values)
    if field == "flow":
        cleaning.report_stuck(values, steps.durations, name, findings)
    return cleaning.without_spikes(values, high, name, findings, spec.keep_spikes)
