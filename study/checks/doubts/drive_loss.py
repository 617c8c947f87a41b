"""A drive whose efficiency is not given."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from intake.document.scenarios import ScenarioSpec
from modeling.messages import Notice, message
from modeling.physics import Values
from modeling.stations.motor import DEFAULT_DRIVE_EFFICIENCY, Drive
from modeling.stations.station import Station, Unit
from study.checks.base import Answer, Doubt, with_units
from study.study import Study

# Of the power drawn: converters of one size differ by about 1.5 points, and what they add to the motor's loss by 1.
SPREAD = 0.02


@dataclass(frozen=True)
class _PoorDrive(Drive):
    def input_power(self, *duty: Any, **more: Any) -> Values:
        return super().input_power(*duty, **more) * (1 + SPREAD)


def doubts(study: Study) -> Iterator[Doubt]:
    # A log has metered the loss of the drives that ran in it.
    metered = set(study.log.as_logged.drives) - set(study.log.uncalibrated) if study.log else set()

    def poorer(unit: Unit) -> Unit:
        assumed = unit.on_converter and not unit.drive.is_known and unit.name not in metered
        return replace(unit, drive=_PoorDrive(**vars(unit.drive))) if assumed else unit

    def operated(station: Station, _: ScenarioSpec) -> Station:
        return with_units(station, poorer)

    yield Doubt(
        "drive_loss",
        message("Drive losses"),
        message("Ask the drive's maker for its efficiency at full and part load, and enter it."),
        message("Typical losses"),
        [Answer(message("A drive that takes {share_pct} more", share_pct=100 * SPREAD), operated=operated)],
        is_open=False,
        mirrored=True,
    )


def assumptions(study: Study) -> Iterator[Notice]:
    document = study.document
    driven = [unit for each in document.scenarios for unit in study.builder.scenario_station(study.station, each).units]
    priced = document.priced_measures
    offered = [unit for unit in study.station.units if ("converter" if unit.coupling else "drive") in priced]
    units = [*(unit for unit in driven if unit.on_converter), *(unit for unit in offered if not unit.standby)]
    unknown = {unit.name: unit for unit in units if not unit.drive.is_known}
    if names := [name for name, unit in unknown.items() if unit.motor.rated_power]:
        text = message("Motor and drive losses of {units} are typical ones for the motor's size.", units=names)
        yield Notice("drive", text)
    if names := [name for name, unit in unknown.items() if not unit.motor.rated_power]:
        text = message(
            "With no drive efficiency given for {units}, it is {efficiency_pct}.",
            units=names,
            efficiency_pct=100 * DEFAULT_DRIVE_EFFICIENCY,
        )
        yield Notice("drive", text)
