"""The benchmark's figures, as Markdown tables."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from benchmarks.decisions.scoring import QUICK_PAYBACK_YEARS, Saving, Verdict
from benchmarks.decisions.spoilers import SPOILERS


def summary(verdicts: Sequence[Verdict]) -> str:
    groups = (_unspoilt(verdicts), _spoilt(verdicts), verdicts)
    figures = {
        "wrong decision, and no decisive warning on its cause": ("1 % at most", _confidently_wrong),
        "the range holds the true saving": ("85 % or more", lambda group: _held(_savings(group))),
        "no recommendation": ("5 % at most, unspoilt", _undecided),
        "wrong decision, whatever the warnings": ("", _wrong),
        "wrong decision, and no decisive warning but the routine one": ("", _wrong_in_silence),
        "a decisive warning beside a right decision": ("", _hedged),
        "median width of the range, of today's energy": ("", lambda group: _width(_savings(group))),
    }
    rows = [(name, *map(figure, groups), target) for name, (target, figure) in figures.items()]
    return _table(("", "unspoilt", "spoilt", "all", "target"), [("audits", *map(len, groups), ""), *rows])


def makeup(verdicts: Sequence[Verdict]) -> str:
    measures = [measure for each in verdicts for measure in each.case.measures]
    quick = sum(bool(each.payback_years and each.payback_years < QUICK_PAYBACK_YEARS) for each in measures)
    losing = sum(each.npv < 0 for each in measures)
    answers = ", ".join(f"{name} {count}" for name, count in Counter(each.answer for each in verdicts).most_common())
    return f"Of {len(measures)} measures, {quick} pay back within two years and {losing} lose. Answers: {answers}."


def breakdowns(verdicts: Sequence[Verdict]) -> Iterator[str]:
    by_spoiler = {name: [each for each in verdicts if name in each.case.spoilers] for name in SPOILERS}
    mixes = [each for each in verdicts if len(each.case.spoilers) > 1]
    yield _breakdown("spoiler", {"none": _unspoilt(verdicts)} | by_spoiler | {"two or three": mixes})
    for title, key in (("control", "kind"), ("source", "source")):
        groups: dict[str, list[Verdict]] = {}
        for each in verdicts:
            groups.setdefault(getattr(each.case.station, key), []).append(each)
        yield _breakdown(title, dict(sorted(groups.items())))
    savings = _savings(verdicts)
    by_measure = {name: [each for each in savings if each.measure == name] for name in {s.measure for s in savings}}
    rows = [(name, len(group), _held(group), _width(group)) for name, group in sorted(by_measure.items())]
    yield _table(("measure", "savings", "range holds", "median width"), rows)


def misses(verdicts: Sequence[Verdict]) -> Iterator[str]:
    for each in verdicts:
        station, spoilers = each.case.station, each.case.spoilers
        where = f"{station.number} ({station.kind} ×{len(station.plant.units)}, {station.source}, "
        where += f"{'+'.join(spoilers) or 'unspoilt'})"
        if each.fault:
            label = "WRONG" if each.confidently_wrong else "WARNED"
            yield f"{label} {where}: {each.answer}; {each.fault}; warnings: {', '.join(each.warnings) or 'none'}"
        if each.undecided:
            yield f"{each.answer.upper()} {where}: {each.text[:300]}"
        for saving in each.savings:
            if not saving.held:
                stated = f"{saving.stated:.1%} ({saving.low:.1%} to {saving.high:.1%})"
                yield f"RANGE {where}: {saving.measure} saves {saving.true:.1%}, stated {stated}"


def _breakdown(title: str, groups: dict[str, list[Verdict]]) -> str:
    header = (title, "audits", "wrong, unwarned", "wrong", "no recommendation", "range holds", "median width")
    rows = []
    for name, group in groups.items():
        if group:
            decisions = (_confidently_wrong(group), _wrong(group), _undecided(group))
            rows.append((name, len(group), *decisions, _held(_savings(group)), _width(_savings(group))))
    return _table(header, rows)


def _unspoilt(verdicts: Sequence[Verdict]) -> list[Verdict]:
    return [each for each in verdicts if not each.case.spoilers]


def _spoilt(verdicts: Sequence[Verdict]) -> list[Verdict]:
    return [each for each in verdicts if each.case.spoilers]


def _savings(verdicts: Sequence[Verdict]) -> list[Saving]:
    return [saving for each in verdicts for saving in each.savings]


def _share(flags: Sequence[bool]) -> str:
    return f"{100 * sum(flags) / len(flags):.1f} %" if flags else "–"


def _confidently_wrong(verdicts: Sequence[Verdict]) -> str:
    return _share([each.confidently_wrong for each in verdicts])


def _wrong(verdicts: Sequence[Verdict]) -> str:
    return _share([bool(each.fault) for each in verdicts])


def _wrong_in_silence(verdicts: Sequence[Verdict]) -> str:
    return _share([bool(each.fault) and not each.warnings for each in verdicts])


def _hedged(verdicts: Sequence[Verdict]) -> str:
    return _share([bool(each.warnings) for each in verdicts if not each.fault and not each.undecided])


def _undecided(verdicts: Sequence[Verdict]) -> str:
    return _share([each.undecided for each in verdicts])


def _held(savings: Sequence[Saving]) -> str:
    return _share([each.held for each in savings])


def _width(savings: Sequence[Saving]) -> str:
    return f"{100 * median(each.high - each.low for each in savings):.1f} %" if savings else "–"


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)
