"""Each speed model's error on rig-tested pumps: `python -m benchmarks.rig_pumps FOLDER [DRAWS]`.

FOLDER holds `water_tidy.csv` and `P37_viscous.xlsx`. The curve is always the one measured on water at 3500 rpm, and
the points judged are those between 0.5 and 1.2 of the best flow at their speed.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.rig_data import RATED_RPM, STAGES, pump_block, viscous_runs, water_tests
from intake.document.pumps import FluidSpec, PumpSpec
from modeling.physics import Array
from modeling.pumps.pump import Pump
from modeling.pumps.readings import REFERENCE_DENSITY, Readings
from modeling.pumps.viscosity import MAX_PARAMETER, ViscousCorrection
from modeling.speed_models import SPEED_MODELS, SpeedModel
from study.builders.pumps import BuiltPump, build_pump

JUDGED_LOADS = (0.5, 1.2)
_BANDS_OF_B = ((1, 10), (10, 20), (20, MAX_PARAMETER))
Row = Sequence[Any]


def _built(block: dict[str, Any]) -> BuiltPump:
    return build_pump("rig", PumpSpec.parse(block), FluidSpec())


def misses(pump: Pump, readings: Readings) -> Array:
    """A row for head and a row for power, in percent of each reading."""
    duty = readings.flows, readings.speeds
    predicted = np.array([pump.head(*duty), pump.shaft_power(*duty, REFERENCE_DENSITY)])
    return 100 * np.abs(predicted / [readings.heads, readings.powers] - 1)


def _judged(readings: Readings, best_flows: Array | float) -> Readings:
    loads = readings.flows / readings.speeds / best_flows
    return readings[(loads >= JUDGED_LOADS[0]) & (loads <= JUDGED_LOADS[1])]


def slower_points(water: Readings) -> Readings:
    return _judged(water[water.speeds < 1], _built(pump_block(water)).pump.curve.best_flow)


def three_point_trials(water: Readings, draws: int) -> Iterator[tuple[BuiltPump, Readings]]:
    """The pump calibrated on one random point of each lower speed, with the points that were kept back."""
    points, rng = slower_points(water), np.random.default_rng(0)
    for _ in range(draws):
        drawn = [rng.choice(np.flatnonzero(points.speeds == speed)) for speed in np.unique(points.speeds)]
        given = np.isin(np.arange(len(points)), drawn)
        yield _built(pump_block(water, points[given])), points[~given]


def _pair(errors: Array) -> str:
    return f"{errors[0]:.1f} / {errors[1]:.1f}"


def _published_rows(tests: dict[str, Readings]) -> Iterator[Row]:
    cases = [(_built(pump_block(water)).pump, slower_points(water)) for water in tests.values()]
    for model in filter(None, (kind.published() for kind in SPEED_MODELS.values())):
        cells = []
        for pump, points in cases:
            pump = replace(pump, model=model)
            past = np.mean(pump.rated_flow(points.flows, points.speeds) > pump.curve.data_range[1])
            cells.append(_pair(misses(pump, points).mean(axis=1)) + (f" ({past:.0%} past the curve)" if past else ""))
        yield (f"`{model.name}`", *cells)


def _calibrated_rows(tests: dict[str, Readings], draws: int) -> Iterator[Row]:
    trials = [list(three_point_trials(water, draws)) for water in tests.values()]
    for position, name in enumerate(SPEED_MODELS):
        errors = [
            [
                misses(replace(built.data_sheet, model=built.calibration.fits[position].model), rest).mean(axis=1)
                for built, rest in each
            ]
            for each in trials
        ]
        yield (f"`{name}`", *(_pair(np.mean(each, axis=0)) for each in errors))
    errors = [[misses(built.pump, rest).mean(axis=1) for built, rest in each] for each in trials]
    yield ("**`auto`, mean**", *(_pair(np.mean(each, axis=0)) for each in errors))
    yield ("**`auto`, worst draw**", *(_pair(np.max(each, axis=0)) for each in errors))
    choices = [Counter(built.pump.model.name for built, _ in each).most_common() for each in trials]
    yield ("`auto` chose", *(", ".join(f"`{name}` {count}" for name, count in each) for each in choices))


def viscous_misses(folder: Path, pump: Pump, band: tuple[float, float], corrected: bool = True) -> Array:
    best_flow = pump.curve.best_flow
    found = []
    for viscosity, readings in viscous_runs(folder):
        thin = ViscousCorrection.of(1, best_flow, pump.head(best_flow) / STAGES, RATED_RPM)
        correction = ViscousCorrection(thin.parameter * viscosity**0.5)
        if band[0] < correction.parameter / readings.speeds[0] ** 0.5 <= band[1]:
            points = _judged(readings, best_flow * correction.flow_factor(readings.speeds))
            found.append(misses(pump.on_liquid(correction) if corrected else pump, points))
    return np.hstack(found)


def _viscous_rows(folder: Path, water: Readings) -> Iterator[Row]:
    built = _built(pump_block(water, slower_points(water)))

    def row(label: str, model: SpeedModel, corrected: bool = True) -> Row:
        found = [
            viscous_misses(folder, replace(built.data_sheet, model=model), band, corrected) for band in _BANDS_OF_B
        ]
        return label, *(_pair(np.median(each, axis=1)) for each in found)

    yield ("Points", *(viscous_misses(folder, built.pump, band).shape[1] for band in _BANDS_OF_B))
    yield row("No correction", built.data_sheet.model, corrected=False)
    yield from (row(f"`{fit.model.name}`", fit.model) for fit in built.calibration.fits if fit.wear is None)


def _nameplate_rows(tests: dict[str, Readings]) -> Iterator[Row]:
    for name, water in tests.items():
        curve = _built(pump_block(water)).pump.curve
        plate = {"flow_m3h": curve.best_flow, "head_m": float(curve.head(curve.best_flow))}
        points, errors = _judged(water[water.speeds == 1], curve.best_flow), []
        for known in ({}, {"efficiency_pct": 100 * curve.best_efficiency}):
            pump = _built({"rated_speed_rpm": RATED_RPM, "stages": STAGES, "nameplate": plate | known}).pump
            errors.append(_pair(misses(pump, points).mean(axis=1)))
        yield name, *errors


def _print_table(title: str, heading: Row, rows: Iterator[Row]) -> None:
    print(f"\n{title} error in head / power, %\n")
    for row in (heading, ["---"] * len(heading), *rows):
        print("| " + " | ".join(map(str, row)) + " |")


def main(folder: Path, draws: int) -> None:
    tests = water_tests(folder)
    _print_table("Published parameters: mean", ["Model", *tests], _published_rows(tests))
    _print_table(f"Fitted to three points, {draws} draws: mean", ["Model", *tests], _calibrated_rows(tests, draws))
    bands = [f"B from {low:g} to {high:g}" for low, high in _BANDS_OF_B]
    _print_table(
        "P37 on glycerin, with models fitted on water: median", ["Model", *bands], _viscous_rows(folder, tests["P37"])
    )
    _print_table(
        "From the nameplate: mean", ["Pump", "Efficiency estimated", "Efficiency given"], _nameplate_rows(tests)
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 100)
