"""A station's units and system, fitted to the first part of its log."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from modeling.logs.duties import Duties, Habits
from modeling.logs.habits import interpret
from modeling.logs.heads import VARYING_SPEED, HeadFit, fit_heads, refit_factors
from modeling.logs.meters import peers_of, power_ratios, typical
from modeling.logs.reading import read_duties
from modeling.logs.records import StationLog, UnitLog
from modeling.logs.robust import MIN_ROWS
from modeling.logs.rows import sample
from modeling.messages import InputError, message
from modeling.moved import keep_old_names
from modeling.physics import Array, Mask
from modeling.stations.station import Station, Unit

_HELD_QUANTILES = (0.002, 0.998)  # the range of speed or flow that a unit held, without stray readings
_FLOW_MARGIN = 1.01  # a raised maximum flow lies this factor above the highest flow held


@dataclass(frozen=True, eq=False)
class StationCalibration:
    """A station's units and system curve, as its log shows them.

    `assumed` is the station by which the log is read: data sheets, today's drives, and the system as given.

    `likely` has the calibrated units; one that the log cannot calibrate is like its peers there. In `cautious` it is
    like the worst of them, so that no scenario gains by preferring it. `power_ratios` are metered power over that of
    `assumed`, and NaN for such a unit, as is `wear`. Both stations are built from `unworn`, which allows the flows
    that the units held.
    """

    assumed: Station
    likely: Station
    cautious: Station
    habits: Habits
    heads: HeadFit
    power_ratios: Array
    steady_rows: Array
    wear: Array | None = None
    unworn: Station | None = None

    @property
    def calibrated(self) -> Mask:
        """The units whose power the log could calibrate."""
        return ~np.isnan(self.power_ratios)


Calibrate = Callable[[StationLog], StationCalibration]
"""Fits one station to a log."""


def calibrate_station(
    station: Station, log: StationLog, training_rows: int, order: tuple[str, ...], system_is_given: bool
) -> StationCalibration:
    """Fit each unit's wear and head, and the system curve, to the first `training_rows` of the log.

    `station` and `order` are as run today. No power after the training rows is read.
    """
    training = sample(log, training_rows)
    found = interpret(_with_possible_drives(station, sample(log)), training, order)
    assumed, duties = found.station, found.duties
    wear, ratios, counts = _fit_wear(assumed, training, duties)
    if np.isnan(ratios).all():
        text = message(
            "No unit runs with its power logged in at least {count} of the rows for calibration. "
            "Check the columns, their units and the pumps' curves, or calibrate on a longer part of the log.",
            count=MIN_ROWS,
        )
        raise InputError("calibrate_until" if log.calibrate_until is not None else "file", text)
    heads = fit_heads(assumed, training, duties, system_is_given)
    if found.habits.spills or found.habits.control in {"bypass", "cycle"}:
        heads = replace(heads, on_and_off=found.habits.control == "cycle")
    unworn = replace(assumed, units=tuple(_allowing_flows(assumed, duties)))
    return with_heads(
        StationCalibration(assumed, unworn, unworn, found.habits, heads, ratios, counts, wear, unworn), heads
    )


def refitted(calibration: StationCalibration, part: StationLog, units: Mask) -> StationCalibration:
    """These `units` fitted to another part of the log, where that shows them. The system and the habits stay."""
    assumed, heads = calibration.assumed, calibration.heads
    assert calibration.wear is not None and calibration.unworn is not None
    duties = read_duties(assumed, part, calibration.habits)
    wear, ratios, counts = _fit_wear(assumed, part, duties)
    shown = units & ~np.isnan(ratios)
    if not shown.any():
        return calibration

    def with_factors(fit: HeadFit) -> HeadFit:
        factors = refit_factors(fit, assumed, part, duties)
        factors = np.where(shown & ~np.isnan(factors), factors, fit.factors)
        return replace(fit, factors=factors, others=tuple(map(with_factors, fit.others)))

    changed = replace(
        calibration,
        wear=np.where(shown, wear, calibration.wear),
        power_ratios=np.where(shown, ratios, calibration.power_ratios),
        steady_rows=np.where(shown, counts, calibration.steady_rows),
        unworn=replace(calibration.unworn, units=tuple(_allowing_flows(calibration.unworn, duties))),
    )
    return with_heads(changed, with_factors(heads))


def with_heads(calibration: StationCalibration, heads: HeadFit) -> StationCalibration:
    """The calibration with its stations built on this fit of the heads."""
    assumed, wear, counts = calibration.assumed, calibration.wear, calibration.steady_rows
    assert wear is not None and calibration.unworn is not None
    likely_wear, likely_heads = typical(wear, assumed, counts), typical(heads.factors, assumed, counts)
    worst_wear, worst_heads = likely_wear.copy(), likely_heads.copy()
    for row in np.flatnonzero(~calibration.calibrated).tolist():
        peers = peers_of(assumed, row, calibration.calibrated)
        worst_wear[row] = min(wear[peers].min(), assumed.units[row].wear_factor)
        if np.isnan(heads.factors[row]):
            worst_heads[row] = likely_heads[peers].min()
    fitted = replace(calibration.unworn, system=heads.system)
    likely = _with_factors(fitted, likely_wear, likely_heads, heads.gauged)
    cautious = _with_factors(fitted, worst_wear, worst_heads, heads.gauged)
    return replace(calibration, likely=likely, cautious=cautious, heads=heads)


def _fit_wear(assumed: Station, log: StationLog, duties: Duties) -> tuple[Array, Array, Array]:
    """Each unit's wear factor, its metered over its assumed power, and the rows that these rest on."""
    ratios, counts = power_ratios(assumed, log, duties, duties.powers(assumed))
    # Drive and motor losses are not in proportion to the load, so the ratio is taken a second time.
    wear = np.array([unit.wear_factor for unit in assumed.units]) / np.nan_to_num(ratios, nan=1.0)
    worn = _with_factors(assumed, wear, np.ones(len(wear)), gauged=False)
    return wear / power_ratios(worn, log, duties, duties.powers(worn))[0], ratios, counts


def _with_factors(station: Station, wear: Array, heads: Array, gauged: bool) -> Station:
    """Each unit draws its curve's power over `wear`, and gives its curve's head times `heads`.

    Head that a gauge shows to be missing is the unit's head factor, which an overhaul restores. Without a gauge it may
    as well be lost in the unit's own pipes, so it goes into the curve, where an overhaul leaves it.
    """
    units = []
    for unit, factor, head in zip(station.units, wear.tolist(), heads.tolist(), strict=True):
        # Head that the unit was thought to lack, and has after all, first comes off its head factor.
        lost = min(head if gauged else max(head, 1.0), 1 / min(unit.head_factor, 1.0))
        pump = unit.pump if head == lost else unit.pump.scaled(head=head / lost, efficiency=head / lost)
        units.append(replace(unit, pump=pump, wear_factor=factor, head_factor=unit.head_factor * lost))
    return replace(station, units=tuple(units))


def _allowing_flows(station: Station, duties: Duties) -> Iterator[Unit]:
    """Where no maximum flow is given, the data sheet's last point does not forbid a flow that the unit held."""
    for unit, flows, speeds, held in zip(
        station.units, duties.flows, duties.speeds, duties.steady & duties.observed, strict=True
    ):
        pump = unit.pump
        if pump.limits.max_flow is None and held.sum() >= MIN_ROWS:
            most = _FLOW_MARGIN * float(np.quantile(pump.rated_flow(flows[held], speeds[held]), _HELD_QUANTILES[1]))
            if most > pump.max_flow:
                pump = replace(pump, limits=replace(pump.limits, max_flow=most))
        yield replace(unit, pump=pump)


def _with_possible_drives(station: Station, log: StationLog) -> list[Station]:
    """A unit that the log shows away from rated speed has a drive, or else starts and stops within the rows."""
    timed = [log.units.get(unit.name, UnitLog()).speed is not None for unit in station.units]
    driven = [replace(unit, on_drive=unit.on_drive or each) for unit, each in zip(station.units, timed, strict=True)]
    duties = read_duties(replace(station, units=tuple(driven)), log, Habits())
    held = [speeds[steady & each] for speeds, steady, each in zip(duties.speeds, duties.steady, timed, strict=True)]
    found = tuple(map(_allowing_speeds, station.units, held))
    declared = tuple(new if old.on_drive else old for old, new in zip(station.units, found, strict=True))
    return [replace(station, units=units) for units in dict.fromkeys([found, declared])]


def _allowing_speeds(unit: Unit, speeds: Array) -> Unit:
    """A unit may run at any speed that it held."""
    if len(speeds) < MIN_ROWS:
        return unit
    if not unit.on_drive and np.abs(np.quantile(speeds, [0.05, 0.5]) / unit.fixed_speed - 1).max() <= VARYING_SPEED:
        return unit
    lowest, highest = np.quantile(speeds, _HELD_QUANTILES).tolist()
    limits = unit.pump.limits
    top = unit.fixed_speed if limits.max_speed == 1 else limits.max_speed
    wider = replace(
        limits, min_speed=min(limits.min_speed, lowest), max_speed=highest if highest > top else limits.max_speed
    )
    return replace(unit, on_drive=True, pump=unit.pump if wider == limits else replace(unit.pump, limits=wider))


keep_old_names(__name__)
