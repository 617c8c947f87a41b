"""Readings that look like wear, and may come from a speed, an impeller or a slip."""

from modeling.messages import Notice, message
from study.survey.units import Surveyed

# Wear seldom takes more head than this, or gains more than that in anything.
_HEAVY_LOSS, SURPLUS = 0.8, 1.05
_GUESSED_SURPLUS = 1.1


def may_not_be_wear(surveyed: Surveyed) -> bool:
    return bool(other_cause(surveyed) or any(each.slip for each in surveyed.readings))


def other_cause(surveyed: Surveyed) -> Notice | None:
    """What to check where the unit's factors are not those that wear gives."""
    unit, name, read = surveyed.unit, surveyed.spec.name, surveyed.condition
    if any(each and each.is_scattered for each in (read.head, read.wear)):
        text = message(
            "The readings of {unit} disagree with each other by more than wear explains, and their mean is used. "
            "Find the one that is off the curve, and read it again.",
            unit=name,
        )
        return Notice("readings_disagree", text, decisive=True)
    if not read.head:
        return None
    used = [each for each in surveyed.readings if each.is_used and each.point.flow_is_measured]
    no_speed = any(each.bench.unit.on_drive and not each.spec.given("speed_rpm", "frequency_hz") for each in used)
    if no_speed and unit.head_factor < 1:
        text = message(
            "{unit} runs on a drive, and its readings give no speed, so they are taken to be at rated speed. If it "
            "ran slower, give the frequency: the head that it lacks is then no wear.",
            unit=name,
        )
        return Notice("speed_not_read", text, decisive=True)
    if unit.head_factor < _HEAVY_LOSS or (unit.head_factor < 0.95 and unit.wear_factor > SURPLUS):
        text = message(
            "{unit} lacks more head than wear usually takes, or lacks power too. Check its speed, its impeller's "
            "diameter and its direction of rotation, and that no flow passes the meter by.",
            unit=name,
        )
        return Notice("wear_or_not", text, decisive=True)
    if unit.head_factor > (_GUESSED_SURPLUS if used[0].bench.is_guessed else SURPLUS) and unit.wear_factor < 1:
        text = message(
            "{unit} gives more head than its curve, which wear does not do. Check its speed and its impeller's "
            "diameter against the curve's, and the gauges.",
            unit=name,
        )
        return Notice("wear_or_not", text, decisive=True)
    return None
