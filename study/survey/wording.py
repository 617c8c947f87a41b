"""What a survey found, doubted and assumed, in words."""

from collections.abc import Iterator

from intake.document.motors import MotorSpec
from languages.figures import significant
from languages.phrases import money, sentences
from modeling.messages import Message, Notice, message
from modeling.pumps.readings import SAME_SPEED
from modeling.survey.achievable import PUMP_TYPES
from modeling.survey.indicators import WATER_LIMITS_HOLD_KW
from modeling.survey.motor_classes import CLASS_POWERS_KW, USUAL_POLES
from study.result.surveys import OverhaulWorth
from study.survey.other_causes import SURPLUS, may_not_be_wear, other_cause
from study.survey.summary import Benchmark
from study.survey.units import LEAST_WEAR, Surveyed, Taken

_MOST_FAULTS_NAMED = 5
_WORN_HEAD = 0.9
_GAUGES_APART_M = 1.5  # in height and velocity head together, where neither is given


def finding(surveyed: Surveyed, *more: Message, is_worn: bool | None = None) -> Notice:
    """`more` follows the finding on a worn unit. `is_worn` overrules the readings."""
    unit, name, read = surveyed.unit, surveyed.spec.name, surveyed.condition
    if not surveyed.is_measured:
        return Notice("not_measured", _why_not_measured(surveyed))
    head_pct, efficiency_pct = round(100 * unit.head_factor), round(100 * (1 - surveyed.shortfall))
    if read.head and read.wear:
        state = message(
            "{head_pct} of the data sheet's head and {efficiency_pct} of its efficiency",
            head_pct=head_pct,
            efficiency_pct=efficiency_pct,
        )
    elif read.head:
        state = message("{head_pct} of the data sheet's head, with no power to go by", head_pct=head_pct)
    else:
        state = message(
            "{power_pct} of the data sheet's power, with no head read", power_pct=round(100 / unit.wear_factor)
        )
    if surveyed.is_worn if is_worn is None else is_worn:
        if may_not_be_wear(surveyed):
            text = message("{unit} shows {state}. That may not be wear: see the warning.", unit=name, state=state)
            return Notice(
                "worn", sentences(text, *more, *([message("That holds only if it is wear.")] if more else []))
            )
        return Notice("worn", sentences(message("{unit} is worn: it shows {state}.", unit=name, state=state), *more))
    if unit.head_factor == unit.wear_factor == 1 and read.head and read.wear:
        return Notice("sound", message("{unit} meets its curve, within the error of measurement.", unit=name))
    return Notice("sound", message("{unit} shows {state}.", unit=name, state=state))


def _why_not_measured(surveyed: Surveyed) -> Message:
    name, used = surveyed.spec.name, [each for each in surveyed.readings if each.is_used]
    if surveyed.readings and not used:
        return message("No reading of {unit} can be used, so its wear is not known.", unit=name)
    if any(each.point.flow_is_measured for each in used):
        return message("The flow alone says nothing about the wear of {unit}. Add the head and the power.", unit=name)
    text = message("The readings of {unit} say nothing about wear. That takes a measured flow.", unit=name)
    if not (read := next((each for each in used if each.point.flow and each.point.head), None)):
        return text
    point = read.point
    assert point.flow and point.head
    flow = float(read.bench.as_new.running_pump.flow(point.head / _WORN_HEAD, point.speed))
    if not 0 < flow < point.flow:
        return sentences(text, message("Its flow and efficiency are those of a sound pump, and may be far lower."))
    lower = message(
        "Its flow and efficiency are those of a sound pump. If it has lost a tenth of its head, both are {share_pct} "
        "lower.",
        share_pct=round(100 * (1 - flow / point.flow)),
    )
    return sentences(text, lower)


def overhaul_sentence(worth: OverhaulWorth, currency: str, years: int, at_most: bool = False) -> Message:
    kwh = float(significant(worth.yearly_saving_kwh))
    if kwh <= 0:
        return message(
            "As the unit is run, an overhaul would save no energy: the head that it restores would be throttled away, "
            "or lost to friction."
        )
    saving = message("{saving_kwh}", saving_kwh=kwh)
    if worth.yearly_saving_cost is not None:
        saving = message("{saving_kwh} ({cost})", saving_kwh=kwh, cost=money(worth.yearly_saving_cost, currency))
    saves = (
        message("An overhaul would save up to {saving} a year, and less behind a valve.", saving=saving)
        if at_most
        else message("An overhaul would save about {saving} a year.", saving=saving)
    )
    if not worth.max_price:
        return saves
    pays = message(
        "It cannot pay at a price above {price}, even if the gain lasts to year {years}.",
        price=money(worth.max_price, currency),
        years=years,
    )
    return sentences(saves, pays)


def warnings(surveyed: Surveyed) -> Iterator[Notice]:
    """Each query once for a unit, and the first few readings that cannot be true."""
    name, current = surveyed.spec.name, [each for each in surveyed.readings if each.current]
    faults = [(each, each.fault) for each in current if each.fault]
    for each, fault in faults[:_MOST_FAULTS_NAMED]:
        text = message(
            "{reading} cannot be true, and is left out. {fault}", reading=_named(surveyed, each), fault=fault.message
        )
        yield Notice("impossible_reading", text, decisive=True)
    if len(faults) > _MOST_FAULTS_NAMED:
        text = message("Readings of {unit} that are left out, in all: {count}.", unit=name, count=len(faults))
        yield Notice("impossible_reading", text, decisive=True)
    asked = {
        query.message.template: (each, query) for each in current[::-1] if not each.fault for query in each.queries
    }
    for each, query in asked.values():
        text = message("{reading}: {query}", reading=_named(surveyed, each), query=query.message)
        yield Notice("reading_query", text, query.decisive)
    yield from _doubts_about_wear(surveyed)


def _named(surveyed: Surveyed, taken: Taken) -> Message:
    name = surveyed.spec.name
    if len(surveyed.spec.series_by_path()) == 1:
        return message("Reading {number} of {unit}", number=taken.number, unit=name)
    test = f"“{taken.spec.name}”" if taken.spec.name else taken.series
    return message("Reading {number} in test {test} of {unit}", number=taken.number, test=test, unit=name)


def _doubts_about_wear(surveyed: Surveyed) -> Iterator[Notice]:
    if not surveyed.is_measured:
        return
    unit, name = surveyed.unit, surveyed.spec.name
    used = [each for each in surveyed.readings if each.is_used and each.point.flow_is_measured]
    if cause := other_cause(surveyed):
        yield cause
    elif surveyed.is_worn and all(each.point.speed < min(unit.fixed_speed, 1) - SAME_SPEED for each in used):
        text = message(
            "{unit} was read only at reduced speed, where wear and the effect of speed look alike. Add a reading at "
            "rated speed.",
            unit=name,
        )
        yield Notice("wear_or_speed", text, decisive=True)
    if surveyed.is_worn and any(_height_may_explain(each, unit.head_factor) for each in used):
        text = message(
            "No height was given for the gauges of {unit}, and that may be the head that it lacks. Give each gauge's "
            "height, or that of the wet well's surface, and the pipe's size.",
            unit=name,
        )
        yield Notice("gauge_heights", text, decisive=True)
    no_valve_gauge = all(each.point.valve_head is None for each in used)
    if surveyed.is_worn and unit.head_factor < 1 <= unit.wear_factor and no_valve_gauge and not cause:
        text = message(
            "{unit} lacks head alone. A gauge behind a valve that throttles shows the same, so make sure that it is "
            "between the pump and its valves.",
            unit=name,
        )
        yield Notice("gauge_behind_valve", text)
    if surveyed.is_worn and surveyed.least_wear > LEAST_WEAR:
        text = message(
            "The wear of {unit} is measured against a curve that was estimated from the nameplate. Compare it with "
            "the data sheet, or with a twin, before you order an overhaul.",
            unit=name,
        )
        yield Notice("wear_by_nameplate", text, decisive=True)
    if 1 - surveyed.shortfall > SURPLUS and surveyed.least_wear == LEAST_WEAR:
        text = message(
            "{unit} reads {efficiency_pct} of its data sheet's efficiency, which is more than a pump gains. Check the "
            "flow meter and the gauges.",
            unit=name,
            efficiency_pct=round(100 * (1 - surveyed.shortfall)),
        )
        yield Notice("better_than_new", text, decisive=True)


def _height_may_explain(taken: Taken, head_factor: float) -> bool:
    """An inlet pressure of just zero stands for a well's surface, which may lie any way below the gauge."""
    has_heights = taken.spec.given("inlet_gauge_height_m", "outlet_gauge_height_m")
    if has_heights or not taken.spec.outlet_pressure_kpa or not taken.point.head or head_factor >= 1:
        return False
    return taken.reading.inlet_kpa == 0 or taken.point.head * (1 / head_factor - 1) < _GAUGES_APART_M


def assumptions(benchmark: Benchmark) -> Iterator[Notice]:
    surveyed, pump = benchmark.surveyed, benchmark.pump
    spec, read, kind = surveyed.spec, surveyed.condition, PUMP_TYPES[benchmark.pump_type]
    used = [each for each in surveyed.readings if each.is_used]
    if not pump.achievable_efficiency_pct:
        if not pump.type:
            text = message("With no type given for the pump, it is taken as “{type}”.", type=Message(kind.label))
            yield Notice("pump_type", text)
        if not pump.rated_speed_rpm:
            text = message(
                "No rated speed is given; {speed_rpm}, usual for this duty, is assumed.", speed_rpm=benchmark.speed_rpm
            )
            yield Notice("rated_speed", text)
        if (held := kind.held(benchmark.duty[0])) != benchmark.duty[0]:
            text = message(
                "The figures for this type of pump end at {flow_m3h}, so the best available efficiency is that for "
                "this flow. A smaller pump does worse.",
                flow_m3h=float(held),
            )
            yield Notice("outside_type_range", text)
        if benchmark.pump_type == "vertical" and "stages" not in pump.model_fields_set:
            text = message("The pump is taken to have one stage. If it has more, give them: it can then do better.")
            yield Notice("one_stage", text)
        if benchmark.pump_type == "sewage":
            text = message("The best available efficiency ignores the impeller. A vortex or cutter pump does worse.")
            yield Notice("sewage_impeller", text)
    if (read.wear and spec.wear_factor != 1) or (read.head and (spec.head_factor, spec.wear_factor) != (1, 1)):
        yield Notice("typed_factors", message("What the readings show takes the place of the factors that were typed."))
    if any(not each.current for each in surveyed.readings):
        yield Notice("earlier_surveys", message("Only the readings of the latest date count."))
    gauged = [each.reading for each in used if each.reading.head is None and each.point.head]
    if any(not each.outlet.diameter for each in gauged):
        text = message("With no pipe size given at the discharge gauge, the head leaves out the velocity head there.")
        yield Notice("no_velocity_head", text)
    if any(each.outlet.diameter and not each.inlet.diameter for each in gauged):
        text = message("With no pipe size given at the suction gauge, the liquid is at rest there, as in a wet well.")
        yield Notice("still_suction", text)
    if any(each.point.power.source == "amps" for each in used):
        text = message("The power is worked out from the amps and the motor's nameplate, for a typical motor.")
        yield Notice("power_from_amps", text)
    size = spec.motor and spec.motor.rated_power_kw
    low, high = WATER_LIMITS_HOLD_KW
    if benchmark.ph5 and benchmark.pump_type != "sewage" and not (size and low <= size <= high):
        text = message(
            "The limits of Ph5 are those for dry water pumps of {low_kw} to {high_kw}, and are hard on smaller sets.",
            low_kw=low,
            high_kw=high,
        )
        yield Notice("ph5_limits", text)


def motor_assumptions(name: str, motor: MotorSpec | None) -> Iterator[Notice]:
    """Where the motor's efficiency was not given as a figure."""
    if not motor or motor.given("efficiency_pct", "by_load"):
        return
    if not motor.efficiency_class:
        text = message(
            "The motor of {unit} is {efficiency_pct} efficient, by its rated power, voltage, current and power factor.",
            unit=name,
            efficiency_pct=motor.full_load_pct,
        )
        yield Notice("motor_class", text)
        return
    text = message(
        "The motor of {unit} is taken as {efficiency_pct} efficient, the least for class {name} with {poles} poles at "
        "50 Hz. A submersible motor is far below its class: give its own figure.",
        unit=name,
        efficiency_pct=motor.full_load_pct,
        name=motor.efficiency_class,
        poles=motor.poles or USUAL_POLES,
    )
    if motor.efficiency_class == "IE1" or (motor.rated_power_kw or 0) > CLASS_POWERS_KW[1]:
        text = sentences(text, message("For this class or size, that figure is an assumption."))
    yield Notice("motor_class", text)
