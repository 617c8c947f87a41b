"""The speed models that a saving has to hold under."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from modeling.physics import WATER_DENSITY_KG_M3, Array
from modeling.simulation.trials import Trials
from modeling.speed_models import SpeedModel
from modeling.speed_models.affinity import Affinity
from modeling.speed_models.pospelov_2 import Pospelov2
from modeling.speed_models.pospelov_3 import Pospelov3
from modeling.stations.station import Station, Unit
from modeling.uncertainty.inputs import Case, ModelChoice, Tolerances

# The ranking holds the duties fixed while a real solve moves them, so the runners-up at both ends are solved too.
_PLACES = (0, 1, -2, -1)


def untested_models(stages: int) -> tuple[SpeedModel, ...]:
    """From the affinity laws to Pospelov's published parameters, which come from single-stage pumps.

    Six rig-tested multistage pumps fit γ from −0.8 to −1.07, so those are the ends for a multistage pump.
    """
    if stages > 1:
        return Pospelov3(gamma=-1.07), Affinity(), Pospelov3(gamma=-0.8)
    return Affinity(), Pospelov2(k=0.3, a=2.3), Pospelov3(gamma=0.5)


def milder_models(models: Sequence[SpeedModel]) -> tuple[SpeedModel, ...]:
    """Steps from the harshest `pospelov-3` towards the affinity laws, for evidence that rules out only the harshest."""
    harshest = max((model.gamma for model in models if isinstance(model, Pospelov3)), default=-1.0)
    return tuple(Pospelov3(gamma) for gamma in (0.0, -0.4, -0.6, -0.8) if gamma < harshest)


def model_choices(solved: Sequence[tuple[Case, Trials]], tolerances: Tolerances) -> list[ModelChoice]:
    """The most and the least hopeful models of every pump, ranked by the energy that they take for its duties.

    The duties are those of the last case that has the pump on a drive.
    """
    ranked: dict[str, list[SpeedModel]] = {}
    for case, trials in solved:
        for pump in dict.fromkeys(case.pumps):
            rows = [row for row, each in enumerate(case.pumps) if each == pump]
            driven = [row for row in rows if case.station.units[row].on_drive and not case.is_logged]
            models = tolerances.pumps[pump].models
            if models and (driven or pump not in ranked):
                energies = [
                    sum(_energy(case.station.units[row], model, trials.duties(row)) for row in driven)
                    for model in models
                ]
                ranked[pump] = [models[place] for place in np.argsort(energies, kind="stable")]
    choices = ({pump: models[place % len(models)] for pump, models in ranked.items()} for place in _PLACES)
    return list({tuple(choice.values()): choice for choice in choices}.values())


def _energy(unit: Unit, model: SpeedModel, duties: tuple[Array, Array, Array]) -> float:
    flows, heads, hours = duties
    unit = replace(unit, pump=replace(unit.pump, model=model), head_factor=1.0)
    pump = unit.bare_pump
    speeds = np.clip(pump.speed(flows, heads), unit.min_speed, unit.max_speed)
    return float(pump.shaft_power(flows, speeds, WATER_DENSITY_KG_M3) @ hours)


def under(case: Case, choice: ModelChoice) -> Case:
    """The case with these speed models; the very same object where they change nothing."""
    if case.is_logged or not choice:
        return case
    station = with_models(case.recalibrated(choice) if case.recalibrated else case.station, case.pumps, choice)
    if not case.recalibrated and all(map(_runs_alike, station.units, case.station.units)):
        return case
    return replace(case, station=station)


def with_models(station: Station, pumps: Sequence[str], choice: ModelChoice) -> Station:
    """`pumps` has each unit's key in `choice`. Units that share a pump still do, so they still count as alike."""
    changed = {
        unit.pump: replace(unit.pump, model=choice[pump])
        for pump, unit in zip(pumps, station.units, strict=True)
        if choice.get(pump, unit.pump.model) != unit.pump.model
    }
    return replace(
        station, units=tuple(replace(unit, pump=changed.get(unit.pump, unit.pump)) for unit in station.units)
    )


def _runs_alike(unit: Unit, other: Unit) -> bool:
    return unit.pump is other.pump or (
        not unit.on_drive and unit.fixed_speed == 1 and unit.running_pump.reference is other.running_pump.reference
    )
