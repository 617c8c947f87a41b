"""What the reader of a scenario has to be told, in plain words and with what to do about it."""

from collections.abc import Iterator, Sequence

from modeling.economics.billing import Saving
from modeling.messages import Message, Notice, gettext_noop, message
from modeling.simulation.delivery import meets_demand
from modeling.simulation.limits import HARMFUL_LIMITS, failed_starts
from modeling.simulation.outcome import Outcome
from study.result.scenarios import UnitResult

_LIMIT_TEXTS = {
    "dead_headed": gettext_noop(
        "No flow from {units}: running against a header that is out of reach wastes energy and heats the pump. "
        "Change the staging order, or raise the lowest speed."
    ),
    "overloaded": gettext_noop(
        "Motor overloaded on {units}. Limit the flow or the speed, or check the motor's rated power."
    ),
    "low_npsh": gettext_noop(
        "Too little NPSH for {units}, so cavitation is likely. Limit the flow, or raise the suction level."
    ),
    "unstable": gettext_noop(
        "Running left of the head curve's hump on {units}, where the flow can surge. Keep the flow above the hump."
    ),
    "saddle": gettext_noop(
        "Running on a saddle of the head curve on {units}: one head has several flows there, so the flow can jump and "
        "units share it unevenly. Keep the flow clear of the saddle."
    ),
    "outside_field": gettext_noop(
        "Outside the allowed range of flow on {units}, which shortens a pump's life. "
        "Consider other staging or another size of pump."
    ),
    "limited_time": gettext_noop(
        "In the zone that the maker allows only for a limited time on {units}. Ask the maker how long is safe."
    ),
    "beyond_data": gettext_noop(
        "Beyond the given curve points on {units}, so the curve is extended there. Add points for those flows."
    ),
}
_DECISIVE_SHARE = 0.05
_DECISIVE_VOLUME = 1e-3


def limit_warnings(units: Sequence[UnitResult], total_hours: float) -> Iterator[Notice]:
    for limit, template in _LIMIT_TEXTS.items():
        hours = {unit.name: each for unit in units if (each := getattr(unit, f"{limit}_hours")) > 1e-6 * total_hours}
        if hours:
            named = [message("{name} ({hours})", name=name, hours=each) for name, each in hours.items()]
            decisive = limit in HARMFUL_LIMITS and max(hours.values()) > _DECISIVE_SHARE * total_hours
            yield Notice(limit, Message(template, {"units": named}), decisive)


def start_warnings(outcome: Outcome) -> Iterator[Notice]:
    for name, (shut_off, against) in failed_starts(outcome).items():
        text = message(
            "{unit} cannot start: its shut-off head is {shut_off_m}, and its check valve opens only at {against_m}. "
            "Check the curve and the needed head, or start it through a bypass.",
            unit=name,
            shut_off_m=shut_off,
            against_m=against,
        )
        yield Notice("cannot_start", text, decisive=True)


def delivery_warnings(baseline: Outcome, outcome: Outcome, saving: Saving) -> Iterator[Notice]:
    demanded = outcome.demand.volume_m3
    if outcome.unmet_volume_m3 > 0:
        text = message(
            "The station cannot meet the demand for {hours}: {volume_m3} is unmet, {share_pct} of the whole. "
            "It needs more units or more head, or else the demand or the system curve is overstated.",
            hours=outcome.unmet_hours,
            volume_m3=outcome.unmet_volume_m3,
            share_pct=100 * outcome.unmet_volume_m3 / demanded,
        )
        yield Notice("unmet_demand", text, outcome.unmet_volume_m3 > _DECISIVE_VOLUME * demanded)
    difference = baseline.unmet_volume_m3 - outcome.unmet_volume_m3
    if saving.short_hours > 0 and difference < 0:
        text = message(
            "This scenario delivers a different volume: {volume_m3} less than the baseline. "
            "No saving is counted in the {hours} when it falls short.",
            volume_m3=-difference,
            hours=saving.short_hours,
        )
        yield Notice("different_volume", text, not meets_demand(outcome, baseline))
    elif difference > 1e-6 * demanded:
        text = message(
            "This scenario delivers a different volume: {volume_m3} more than the baseline. "
            "The energy for it counts against the saving.",
            volume_m3=difference,
        )
        yield Notice("different_volume", text, difference > _DECISIVE_VOLUME * demanded)
