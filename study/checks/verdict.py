"""Whether the recommendation stands, and otherwise what has to be found out first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from intake.document.scenarios import ScenarioSpec
from languages.figures import significant
from languages.notes import Note
from modeling.economics.billing import Saving
from modeling.messages import Message, Notice, message
from study.checks import meter
from study.checks.base import Doubt
from study.checks.recommendation import is_sound, is_unpriced
from study.checks.stakes import matters, pays, pays_well, warning_code, what_rests_on
from study.checks.weighing import Scales, Weighed, Weights
from study.result import AuditResult
from study.result.audit import Recommendation
from study.result.questions import AnswerResult, OpenQuestion
from study.study import Study


@dataclass(frozen=True, eq=False)
class _Contender:
    """A scenario or a retrofit option that could be recommended."""

    title: Message
    spec: ScenarioSpec
    given: Weighed
    scenario: str | None = None
    retrofit_rank: int | None = None


_Standings = dict[_Contender, Weighed]
_Row = tuple[Message, _Standings]


def judged(result: AuditResult, scales: Scales) -> AuditResult:
    """The result, with its recommendation withheld where an open question can reverse it or the model fails."""
    if len(result.scenarios) == 1 and not result.retrofits:
        return result
    study, advice = scales.study, result.recommendation
    given = {each: each.given for each in _contenders(study, result)}
    places = {(each.scenario, each.retrofit_rank): each for each in given}
    chosen = places.get((advice.scenario, advice.retrofit_rank))
    failed = [_failure(study, each, given, chosen) for each in meter.failures(result)]
    weights = {each: scales.weights_of(each.spec, each.given.saving) for each in given}
    opened = [found for doubt in scales.doubts if (found := _open(study, doubt, weights, chosen, result))]
    if not (questions := failed + opened):
        return result
    if any(each.ratio is not None for each in meter.failures(result)):
        text = message("No recommendation yet: the model does not agree with the metered energy.")
    else:
        text = message(
            "No recommendation yet. Settle this first, as it can reverse the decision: {inputs}.",
            inputs=[each.label.as_message() for each in questions],
        )
    withheld = Recommendation(note=Note.of(Notice("withheld", text, decisive=True)), questions=questions)
    warnings = [*map(_warning, opened), *result.warnings]
    return result.model_copy(update={"recommendation": withheld, "warnings": warnings})


def _contenders(study: Study, result: AuditResult) -> Iterator[_Contender]:
    baseline, specs = result.scenarios[0], study.document.scenarios

    def weighed(spec: ScenarioSpec, saving: Saving) -> Weighed:
        return Weighed(saving, study.appraise(spec, saving))

    for spec, scenario in zip(specs[1:], result.scenarios[1:], strict=True):
        each = scenario.as_reached()
        if each and is_sound(each, baseline) and not (result.retrofits and is_unpriced(spec, specs[0])):
            saving = Saving(each.saving_kwh, each.saving_cost)
            yield _Contender(message("{name}", name=each.name), spec, weighed(spec, saving), scenario=each.name)
    for option in (each for each in result.retrofits if each.measures):
        spec = ScenarioSpec.parse(option.scenario)
        on_the_bill = option.yearly_saving_cost + spec.yearly_upkeep - specs[0].yearly_upkeep
        saving = Saving(option.saving_kwh, on_the_bill / study.demand.year_factor)
        yield _Contender(option.title.as_message(), spec, weighed(spec, saving), retrofit_rank=option.rank)


def _best(standings: _Standings) -> _Contender | None:
    return max(
        (each for each in standings if pays(standings[each])), key=lambda each: standings[each].money.npv, default=None
    )


def _open(
    study: Study, doubt: Doubt, weights: dict[_Contender, Weights], chosen: _Contender | None, result: AuditResult
) -> OpenQuestion | None:
    """The doubt as a question, if an answer makes the chosen measure lose or, with none chosen, one pay well."""
    if not doubt.is_open:
        return None
    given = {each: each.given for each in weights}
    rows = [(answer.text, {each: weights[each].get(answer, given[each]) for each in given}) for answer in doubt.answers]
    for _, standings in rows:
        moved = {each: under for each, under in standings.items() if matters(each.given, under, result.scenarios[0])}
        if chosen:
            at_stake = chosen if chosen in moved and not pays(moved[chosen]) else None
        else:
            at_stake = _best({each: under for each, under in moved.items() if pays_well(under)})
        if at_stake:
            return _question(study, doubt, at_stake, [(doubt.assumed, given), *rows])
    return None


def _failure(study: Study, failure: meter.Failure, given: _Standings, chosen: _Contender | None) -> OpenQuestion:
    if (ratio := failure.ratio) is None:
        return _question(study, failure, None, [])

    def scaled(each: _Contender) -> Weighed:
        saving = Saving(each.given.saving.energy_kwh * ratio, each.given.saving.cost * ratio)
        return Weighed(saving, study.appraise(each.spec, saving))

    rows = [
        (message("The model is right, and the difference lies elsewhere"), given),
        (message("The meter is right, and the saving is in proportion to it"), {each: scaled(each) for each in given}),
    ]
    return _question(study, failure, chosen or max(given, key=lambda each: each.given.money.npv, default=None), rows)


def _question(
    study: Study, about: Doubt | meter.Failure, at_stake: _Contender | None, rows: Sequence[_Row]
) -> OpenQuestion:
    return OpenQuestion(
        input=about.input,
        label=Note.of(about.label),
        question=Note.of(about.question),
        measure=Note.of(at_stake.title) if at_stake else None,
        scenario=at_stake.scenario if at_stake else None,
        retrofit_rank=at_stake.retrofit_rank if at_stake else None,
        answers=[_answer(study, text, standings, at_stake) for text, standings in rows] if at_stake else [],
    )


def _answer(study: Study, text: Message, standings: _Standings, at_stake: _Contender) -> AnswerResult:
    found, best = standings[at_stake], _best(standings)
    decision = message("Choose “{name}”", name=best.title) if best else message("Change nothing")
    if found.falls_short:
        decision = message("{decision}, as “{name}” would not meet the demand", decision=decision, name=at_stake.title)
    return AnswerResult(
        answer=Note.of(text),
        yearly_saving_kwh=found.saving.energy_kwh * study.demand.year_factor,
        yearly_saving_cost=found.money.yearly_gain,
        investment=found.money.investment,
        payback_years=found.money.payback_years,
        npv=found.money.npv,
        decision=Note.of(decision),
        scenario=best.scenario if best else None,
        retrofit_rank=best.retrofit_rank if best else None,
    )


def _warning(question: OpenQuestion) -> Note:
    """So that a reader of the warnings alone is told too."""
    text, savings = question.question.as_message(), [each.yearly_saving_kwh for each in question.answers]
    if significant(min(savings)) != significant(max(savings)):
        text = what_rests_on(text, savings)
    return Note.of(Notice(warning_code(question.input), text, decisive=True))
