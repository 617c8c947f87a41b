"""What the screening of a log found, in words, for its data quality."""

from collections.abc import Iterator

import numpy as np

from intake.document.files import LogSpec
from intake.quality import DataQuality, QualityFinding
from languages.notes import Note
from modeling.logs.faults.groups import HEAD, Tag
from modeling.logs.faults.offsets import Offset
from modeling.logs.faults.screening import Screening
from modeling.messages import Message, Notice, message
from modeling.physics import Mask
from modeling.simulation.calendar import clock_text

FAULT_CODES = {"frozen", "meter_offset", "logger_code", "flow_without_power", "power_without_flow", "flow_without_head"}
_DECISIVE_TIME = 0.2  # a fault in a greater share of the log can change the decision
_DECISIVE_OFFSET = 0.1  # so can an offset of this share of the usual reading, if it may be in every row
_KEYS = {
    "flow_m3h": "flow",
    "power_kw": "power",
    "speed": "frequency",
    "total_flow_m3h": "total_flow",
    "total_power_kw": "total_power",
}


def with_faults(quality: DataQuality, spec: LogSpec, found: Screening) -> DataQuality:
    """The reader's word that it kept a stuck column gives way to the finding that the column is frozen."""
    frozen = tuple(column_name(spec, tag).casefold() for tag in found.frozen)
    kept = [
        each for each in quality.findings if not (each.code == "stuck" and each.column.casefold().startswith(frozen))
    ]
    faults = [
        QualityFinding(code=notice.code, column=name, count=int(rows.sum()), note=Note.of(notice))
        for notice, name, rows in _faults(spec, found)
    ]
    hours = found.log.hours
    lost = float(hours[np.any([np.zeros(len(hours)), *found.frozen.values()], axis=0)].sum() / hours.sum())
    return quality.model_copy(update={"findings": [*faults, *kept], "coverage_pct": quality.coverage_pct * (1 - lost)})


def _faults(spec: LogSpec, found: Screening) -> Iterator[tuple[Notice, str, Mask]]:
    hours = found.log.hours

    def is_much(rows: Mask) -> bool:
        return bool(hours[rows].sum() > _DECISIVE_TIME * hours.sum())

    together: dict[bytes, list[Tag]] = {}
    for tag, rows in found.frozen.items():
        together.setdefault(np.packbits(rows).tobytes(), []).append(tag)
    for tags in together.values():
        rows, names = found.frozen[tags[0]], [column_name(spec, tag) for tag in tags]
        text = message(
            "Frozen readings in {columns}: one value repeats, or follows a straight line, for {hours} in all, "
            "first from {start}. {action}",
            columns=[message("“{name}”", name=name) for name in names],
            hours=float(hours[rows].sum()),
            start=clock_text(found.log.time[rows.argmax()]),
            action=message("Those rows are left out of the audit, so the rest of the log stands for the year.")
            if found.left_out[rows].any()
            else message("Those readings neither fit nor judge the model."),
        )
        yield Notice("frozen", text, is_much(rows)), names[0] if len(names) == 1 else "", rows
    for offset in found.offsets:
        name = column_name(spec, offset.tag)
        decisive = offset.while_running is None and offset.share > _DECISIVE_OFFSET
        yield (
            Notice("meter_offset", _offset_text(offset, name, float(hours[offset.rows].sum())), decisive),
            name,
            offset.rows,
        )
    for tag, rows in found.codes.items():
        text = message(
            "For {hours}, “{name}” repeats a value that is far beyond these pumps. It is taken for an error code, and "
            "counts as missing.",
            name=column_name(spec, tag),
            hours=float(hours[rows].sum()),
        )
        yield Notice("logger_code", text, is_much(rows)), column_name(spec, tag), rows
    for tag, rows in found.dead.items():
        code, text = _dead_meter(tag, column_name(spec, tag), float(hours[rows].sum()))
        yield Notice(code, text, is_much(rows)), column_name(spec, tag), rows


def _dead_meter(tag: Tag, name: str, hours: float) -> tuple[str, Message]:
    if tag == HEAD:
        return "flow_without_head", message(
            "“{name}” shows no head for {hours} while the pumps deliver. Those readings count as missing. Check the "
            "gauge.",
            name=name,
            hours=hours,
        )
    if "flow" in tag[1]:
        return "power_without_flow", message(
            "“{name}” shows no flow for {hours} while the power is more than a pump draws against a shut valve. Those "
            "readings count as missing. Check the meter, and whether a bypass was open.",
            name=name,
            hours=hours,
        )
    return "flow_without_power", message(
        "“{name}” shows no power for {hours} while there is flow. The flow counts as pumped, and those readings "
        "neither fit nor judge the model. Check the meter, and whether water passes with the pump stopped.",
        name=name,
        hours=hours,
    )


def _offset_text(offset: Offset, name: str, hours: float) -> Message:
    if offset.tag[1] == "speed":
        reading = message("{speed_pct} of rated speed", speed_pct=100 * offset.value)
    else:
        key = "flow_m3h" if "flow" in offset.tag[1] else "power_kw"
        reading = Message(f"{{{key}}}", {key: offset.value})
    running = {
        True: message("The power shows the same offset while it runs, so it is taken off there too."),
        False: message("The power shows no such offset while it runs."),
        None: message("The other readings are kept, but may be too high by as much: check the meter's zero."),
    }
    return message(
        "“{name}” has an offset: it reads about {reading} while the pump stands. For those {hours} it counts as "
        "zero. {running}",
        name=name,
        reading=reading,
        hours=hours,
        running=running[offset.while_running],
    )


def column_name(spec: LogSpec, tag: Tag) -> str:
    unit, field = tag
    if field == "head_m":
        return spec.head or spec.discharge_pressure or ""
    if name := getattr(spec if unit is None else spec.units[unit], _KEYS[field]):
        return str(name)
    # What is not logged was worked out from another column.
    columns = spec.units[unit or ""]
    return {"flow_m3h": spec.suction_level, "power_kw": columns.current, "speed": columns.running}[field] or ""
