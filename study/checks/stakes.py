"""When an answer changes a saving enough to speak of, and when it reverses the decision."""

from collections.abc import Iterator, Sequence

from languages.figures import significant
from modeling.messages import Message, Notice, message
from study.checks.base import MUCH, Doubt
from study.checks.weighing import Weighed, Weights
from study.result import ScenarioResult

# A change in a saving of less than this share of the baseline is never much.
_NOTICEABLE = 0.01
# A measure pays well once its net present value is this share of its price.
_PAYS_WELL = 0.25


def matters(given: Weighed, other: Weighed, baseline: ScenarioResult) -> bool:
    """False where the sign of a marginal measure's value could flip on any small change."""
    if other.falls_short or other.money.investment != given.money.investment:
        return True
    savings = given.saving.cost, other.saving.cost
    if abs(savings[0] - savings[1]) <= MUCH * max(map(abs, savings)):
        return False
    # A price that is wrong by a hundred makes the baseline's cost no yardstick.
    is_repriced = abs(given.saving.energy_kwh - other.saving.energy_kwh) <= 1e-6 * baseline.energy_kwh
    return is_repriced or abs(savings[0] - savings[1]) > _NOTICEABLE * abs(baseline.cost - baseline.fixed_charge_cost)


def pays(measure: Weighed) -> bool:
    return measure.money.npv > 0 and not measure.falls_short


def pays_well(measure: Weighed) -> bool:
    return pays(measure) and measure.money.npv > _PAYS_WELL * measure.money.investment


def warning_code(name: str) -> str:
    return f"{name}_in_doubt"


def what_rests_on(question: Message, yearly_savings_kwh: Sequence[float]) -> Message:
    return message(
        "{question} Depending on the answer, the saving is from {low_kwh} to {high_kwh} a year.",
        question=question,
        low_kwh=significant(min(yearly_savings_kwh)),
        high_kwh=significant(max(yearly_savings_kwh)),
    )


def warnings(doubts: Sequence[Doubt], weights: Weights, result: ScenarioResult, year_factor: float) -> Iterator[Notice]:
    """For each open question that moves the saving much. It is decisive where it could take much of it away."""
    given = result.saving_kwh
    for doubt in doubts:
        much = max(doubt.much * abs(given), _NOTICEABLE * (result.energy_kwh + given))
        savings = [given, *(weights[each].saving.energy_kwh for each in doubt.answers if each in weights)]
        if doubt.is_open and doubt.in_range and max(given - min(savings), max(savings) - given) > much:
            text = what_rests_on(doubt.question, [each * year_factor for each in savings])
            yield Notice(
                warning_code(doubt.input), text, doubt.either_way or (given > 0 and given - min(savings) > much)
            )
