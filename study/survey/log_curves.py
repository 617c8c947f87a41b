"""A pump that has only a nameplate gets its curve from the log, where that has its speed, flow and head."""

from dataclasses import replace

import numpy as np

from intake.document.curves import CurveSpec
from intake.log_file import load_log_file
from modeling.logs.part_rows import edges
from modeling.logs.records import StationLog
from modeling.logs.rows import sample, training_rows
from modeling.messages import InputError, Message, Notice, message, within
from modeling.physics import Array
from modeling.stations.station import Unit
from modeling.survey.drive_train import shaft_power
from modeling.survey.logged_curve import fit_logged_curve
from study.builders.demand import ReadFile
from study.builders.pumps import BuiltPump, build_pump
from study.builders.station import StationBuilder
from study.logs.log_study import as_run_today

_LEAST_SPEED, _LEAST_FLOW = 0.4, 0.05  # shares of rated speed and of the nameplate's flow
_POINTS = 9


def with_logged_curves(builder: StationBuilder, read_file: ReadFile) -> StationBuilder:
    """Only the rows for calibration are used, so the rest still judge the model."""
    document, spec = builder.document, builder.document.log
    if spec is None or not (spec.head or spec.discharge_pressure) or document.station.arrangement == "series":
        return builder
    logged = {name for name, each in spec.units.items() if each.flow and each.frequency and each.power}
    pumps = {unit.name: unit.pump for unit in document.station.units if unit.name in logged}
    names = [name for name in dict.fromkeys(pumps.values()) if document.pumps[name].nameplate]
    if not (names := [name for name in names if not document.pumps[name].series]) or document.fluid.viscosity_cst:
        return builder
    station, built = builder.station(), dict(builder.pumps)
    with within("log"):
        log, _ = load_log_file(spec, read_file(spec.file), station.density)
        log = sample(log, training_rows(log))
    units = as_run_today(document, station, log).units
    for name in names:
        duties = [_duties(unit, log, station.density) for unit in units if pumps.get(unit.name) == name]
        built[name] = _fitted(builder, name, np.hstack(duties), station.density)
    return StationBuilder(document, built)


def _duties(unit: Unit, log: StationLog, density: float) -> Array:
    """Flow, head and shaft power in the unit's steady rows, moved to rated speed."""
    readings, best = log.units[unit.name], unit.pump.curve.best_flow
    table = np.array([readings.flow_m3h, log.head_m, readings.power_kw, readings.speed])
    running = (table[0] > _LEAST_FLOW * best) & (table[3] > _LEAST_SPEED)
    flows, heads, powers, speeds = table[:, running & ~edges(running) & (table > 0).all(axis=0)]
    if not len(flows):
        return np.zeros((3, 0))
    # The speed model's loss of efficiency is taken out, since the audit puts it back.
    slowed = unit.shaft_power(best * speeds, speeds, density) / unit.shaft_power(best, 1.0, density)
    return np.array([flows / speeds, heads / speeds**2, shaft_power(unit, powers, speeds) / slowed])


def _fitted(builder: StationBuilder, name: str, duties: Array, density: float) -> BuiltPump:
    guessed, document = builder.pumps[name], builder.document
    best = guessed.pump.curve.best_flow
    flows = np.linspace(0.2 * best, 1.3 * best, _POINTS)
    guess = np.array([flows, guessed.pump.head(flows, 1.0), Unit(name, guessed.pump).shaft_power(flows, 1.0, density)])
    if (curve := fit_logged_curve(duties, guess)) is None:
        return _unfitted(guessed, name, message("It has too few steady rows, or too narrow a range of flow."))
    wrong = message("Its heads and powers follow no pump's curve. Check the units, and for a valve ahead of the gauge.")
    if not curve.is_a_pumps:
        return _unfitted(guessed, name, wrong)
    flows = np.linspace(0, max(1.15 * curve.high, min(1.3 * best, 1.5 * curve.high)), _POINTS)
    points = {"flow_m3h": flows, "head_m": curve.head(flows), "shaft_power_kw": curve.power(flows)}
    try:
        block = CurveSpec.parse({key: each.tolist() for key, each in points.items()} | {"density_kg_m3": density})
        spec = document.pumps[name].model_copy(update={"nameplate": None, "curve": block})
        built = build_pump(name, spec, document.fluid)
    except InputError:
        return _unfitted(guessed, name, wrong)
    text = message(
        "The curve of “{pump}” is fitted to the log, from {low_m3h} to {high_m3h} at rated speed, and is a guess "
        "beyond that. It shows the pump as it is today, so wear since it was new cannot be seen.",
        pump=name,
        low_m3h=curve.low,
        high_m3h=curve.high,
    )
    notice = Notice("curve_from_log", text, decisive=True)
    return replace(built, notes=(notice, *built.notes), warnings=(notice, *built.warnings), is_estimate=True)


def _unfitted(guessed: BuiltPump, name: str, reason: Message) -> BuiltPump:
    text = message("No curve of “{pump}” could be fitted to the log. {reason}", pump=name, reason=reason)
    return replace(guessed, notes=(*guessed.notes, Notice("curve_not_from_log", text)))
