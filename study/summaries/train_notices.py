"""What the reader has to be told about drive trains and pipes."""

from collections.abc import Iterator

from intake.document.pipes import fitted_positions
from intake.document.scenarios import AS_LOGGED
from intake.document.station import SystemSpec
from intake.document.trains import TrainKeys
from modeling.messages import Notice, message
from modeling.stations.train import COUPLING_FIXED_LOSS
from modeling.survey.amps import USUAL_POWER_FACTOR
from study.study import Study

_WATERY_CST = 2.0  # Hazen-Williams holds for cold water, and not for a liquid much thicker than this


def train_warnings(study: Study) -> Iterator[Notice]:
    document, baseline = study.document, study.document.scenarios[0]
    coupled = [unit for unit in study.builder.scenario_station(study.station, baseline).units if unit.coupling]
    if baseline.control != AS_LOGGED and (names := [unit.name for unit in coupled if not unit.on_drive]):
        text = message(
            "The baseline runs {units} at full speed through a coupling. If the coupling regulates today, put the "
            "unit on a drive in the baseline, under speed control.",
            units=names,
        )
        yield Notice("idle_coupling", text)
    priced = document.priced_measures
    if coupled and "drive" in priced and "converter" not in priced:
        text = message(
            "No drive is tried on {units}, which a coupling slows. Give a price for a converter in its place.",
            units=[unit.name for unit in coupled],
        )
        yield Notice("converter_not_priced", text)
    by_c = any(pipe.hazen_williams for system in _piped_systems(study) for pipe in system.pipes or ())
    if by_c and document.fluid.kinematic_viscosity > _WATERY_CST:
        text = message("Hazen-Williams holds for water, and understates this liquid's friction. Give the roughness.")
        yield Notice("hazen_williams", text, decisive=True)


def train_assumptions(study: Study) -> Iterator[Notice]:
    document = study.document
    keys: list[tuple[str, TrainKeys]] = [(unit.name, unit) for unit in document.station.units]
    for scenario in document.scenarios:
        keys += [*((unit.name, unit) for unit in scenario.added_units), *scenario.changes.items()]
    couplings = [(name, each.coupling) for name, each in keys if each.coupling and each.coupling.kind != "none"]
    if names := list(dict.fromkeys(name for name, each in couplings if each.fixed_loss_pct is None)):
        text = message(
            "Beside its slip, the coupling of {units} is assumed to lose {loss_pct} of the motor's rated power.",
            units=names,
            loss_pct=100 * COUPLING_FIXED_LOSS,
        )
        yield Notice("coupling_loss", text)
    if names := list(dict.fromkeys(name for name, each in keys if each.belt not in {None, "none"})):
        yield Notice("belt_loss", message("The belt of {units} has the typical loss of its kind.", units=names))
    motors = [(unit.name, unit.motor) for unit in document.station.units if unit.cable and unit.motor]
    if names := [name for name, each in motors if not (each.power_factor or (each.current_a and each.rated_power_kw))]:
        text = message(
            "For the loss in the cable of {units}, the motor's power factor is taken as {factor}.",
            units=names,
            factor=USUAL_POWER_FACTOR,
        )
        yield Notice("cable_power_factor", text)
    yield from (_fitted_wall(study, system) for system in _piped_systems(study) if system.point)


def _piped_systems(study: Study) -> list[SystemSpec]:
    systems = [study.document.station.system, *(each.system for each in study.document.scenarios)]
    return [each for each in systems if each and each.pipes]


def _fitted_wall(study: Study, system: SystemSpec) -> Notice:
    pipe = system.pipeline(study.document.fluid).pipes[fitted_positions(system.pipes or ())[0]]
    if pipe.hazen_williams:
        wall = message("a Hazen-Williams C of {factor}", factor=round(pipe.hazen_williams))
    else:
        wall = message("a roughness of {roughness_mm}", roughness_mm=1000 * pipe.roughness)
    text = message(
        "The system's measured point gives {wall}. A valve that is partly shut, or trapped air, would look the same.",
        wall=wall,
    )
    return Notice("fitted_roughness", text)
