"""What a reader should know about how a pump was understood."""

from collections.abc import Iterator

from intake.document.pumps import PumpSpec
from modeling.calibration.choice import POOR_FIT, PumpCalibration
from modeling.calibration.misfit import Misfit, Wear
from modeling.calibration.wear import describe_wear
from modeling.messages import Notice, message
from modeling.pumps.pump import Pump
from modeling.pumps.readings import Readings
from modeling.pumps.viscosity import TRUSTED_PARAMETER
from study.builders.readings import Series, rated_frequency

_MOST_FAULTS_NAMED = 5


def reading_notes(spec: PumpSpec) -> Iterator[Notice]:
    if not spec.rated_frequency_hz and any(each.frequency_hz and not each.speed_rpm for each in spec.series):
        text = message("Rated speed is taken to be at {frequency_hz}.", frequency_hz=rated_frequency(spec))
        yield Notice("rated_frequency", text)
    if not spec.nozzles and any(not each.head_m for each in spec.series):
        text = message("No nozzle diameters are given, so the tests' head leaves out the change in velocity head.")
        yield Notice("no_velocity_head", text)


def calibration_notes(calibration: PumpCalibration, auto: bool) -> Iterator[Notice]:
    if auto:
        yield Notice("speed_model_choice", calibration.reason)
    if calibration.wear_evidence != "untested":
        yield Notice("wear", calibration.wear_finding)


def liquid_notes(pump: Pump) -> Iterator[Notice]:
    if pump.viscous.applies:
        text = message(
            "The curve is corrected for viscosity (B = {parameter}): the best point keeps {flow_pct} of its flow and "
            "head, and {efficiency_pct} of its efficiency.",
            parameter=round(pump.viscous.parameter, 2),
            flow_pct=100 * float(pump.viscous.flow_factor()),
            efficiency_pct=100 * float(pump.viscous.efficiency_factor()),
        )
        yield Notice("viscosity", text)


def liquid_warnings(pump: Pump) -> Iterator[Notice]:
    if pump.viscous.parameter > TRUSTED_PARAMETER:
        text = message(
            "The liquid is very viscous for “{pump}”, and its corrected head may be far too high. Test the pump on "
            "this liquid.",
            pump=pump.name,
        )
        yield Notice("very_viscous", text, decisive=True)


def estimate_warnings(name: str, spec: PumpSpec) -> Iterator[Notice]:
    if spec.nameplate:
        text = message(
            "The curve of “{pump}” is an estimate from its nameplate. Enter the data sheet's points before you buy.",
            pump=name,
        )
        yield Notice("nameplate_estimate", text, decisive=True)


def fault_warnings(name: str, series: list[Series]) -> Iterator[Notice]:
    faults = [(number, each, at) for number, each in enumerate(series, 1) for at in each.faults]
    for number, each, at in faults[:_MOST_FAULTS_NAMED]:
        text = message(
            "Reading {reading} in test {test} of “{pump}”, at {flow_m3h}, is impossible and was left out. {fault}",
            reading=at + 1,
            test=f"“{each.name}”" if each.name else number,
            pump=name,
            flow_m3h=float(each.as_read.flows[at]),
            fault=each.faults[at],
        )
        yield Notice("impossible_reading", text)
    if len(faults) > _MOST_FAULTS_NAMED:
        text = message(
            "Impossible readings of “{pump}” left out in all: {count}. Check the units of the tests.",
            pump=name,
            count=len(faults),
        )
        yield Notice("impossible_reading", text)


def calibration_warnings(pump: Pump, readings: Readings, calibration: PumpCalibration, auto: bool) -> Iterator[Notice]:
    if not len(readings):
        return
    misfit = Misfit(pump, readings)
    error = misfit.errors(misfit.predicted(pump.model)).overall
    if not auto and calibration.wear != Wear():
        text = message(
            "In its tests “{pump}” gives {state}. The audit uses the data sheet; the speed model “auto” would use "
            "the tests.",
            pump=pump.name,
            state=describe_wear(calibration.wear),
        )
        yield Notice("wear_unused", text)
    elif error > POOR_FIT:
        text = message(
            "“{pump}” is modelled {error_pct} away from its tests. Check the readings, add points at other speeds, "
            "and let the speed model “auto” choose.",
            pump=pump.name,
            error_pct=round(100 * error, 1),
        )
        yield Notice("tests_disagree", text, decisive=True)
    if calibration.wear_evidence == "confounded":
        text = message("“{pump}”: {finding}", pump=pump.name, finding=calibration.wear_finding)
        yield Notice("wear_or_speed", text)


def range_warnings(pump: Pump) -> Iterator[Notice]:
    if (pump.min_speed, pump.max_speed) != (pump.limits.min_speed, pump.limits.max_speed):
        text = message(
            "The speed model of “{pump}” holds only from {low_pct} to {high_pct} of rated speed, so drives stay in "
            "that range.",
            pump=pump.name,
            low_pct=100 * pump.min_speed,
            high_pct=100 * pump.max_speed,
        )
        yield Notice("speed_model_range", text)
