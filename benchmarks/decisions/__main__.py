"""How often an audit leads to the wrong decision: `python -m benchmarks.decisions`."""

import argparse
import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.decisions import tables
from benchmarks.decisions.auditor import THIS_CHECKOUT, auditor
from benchmarks.decisions.cases import Case, case_of
from benchmarks.decisions.scoring import judge
from benchmarks.decisions.spoilers import SPOILERS, drawn_spoilers
from benchmarks.decisions.stations import KINDS, SOURCES, made_up_station

_STATIONS = 240


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.decisions", description=__doc__)
    parser.add_argument("--count", type=int, default=_STATIONS, help="stop after this many stations")
    parser.add_argument("--seed", type=int, default=0, help="another seed makes other stations")
    parser.add_argument("--station", type=int, nargs="+", metavar="NUMBER", help="only these")
    parser.add_argument("--kind", nargs="+", default=[], choices=sorted({*KINDS, *SOURCES}), help="control and source")
    parser.add_argument("--spoiler", nargs="+", choices=["none", *SPOILERS], help="these, in place of the drawn ones")
    parser.add_argument("--misses", action="store_true", help="list wrong decisions, missing ones and missed ranges")
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="write audit files, data and truth; audit nothing")
    parser.add_argument("--checkout", type=Path, default=THIS_CHECKOUT, help="measure the product in this folder")
    return parser.parse_args(arguments)


def _cases(options: argparse.Namespace) -> Iterator[Case]:
    """Each station unspoilt and spoilt. With `--spoiler`, only as asked, and only stations that it fits."""
    asked = tuple(name for name in SPOILERS if name in (options.spoiler or ()))
    kinds, sources = (set(options.kind) & set(each) or set(each) for each in (KINDS, SOURCES))
    stations = (
        made_up_station(number, options.seed) for number in options.station or range(max(options.count, _STATIONS))
    )
    chosen = (
        each
        for each in stations
        if each.kind in kinds and each.source in sources and all(SPOILERS[name].applies(each) for name in asked)
    )
    for station in itertools.islice(chosen, options.count):
        for spoilers in [asked] if options.spoiler else [(), drawn_spoilers(station)]:
            yield case_of(station, spoilers)


def main(arguments: Sequence[str] | None = None) -> None:
    options = _options(arguments)
    if options.write:
        for case in _cases(options):
            folder = options.write / f"{case.station.number}-{'+'.join(case.spoilers) or 'unspoilt'}"
            case.write(folder)
            print(folder)
        return
    with auditor(options.checkout) as audit:
        verdicts = [judge(case, audit(case.evidence)) for case in _cases(options)]
    if options.misses:
        print(*sorted(tables.misses(verdicts), key=lambda line: line.split()[0]), "", sep="\n")
    print(tables.summary(verdicts), tables.makeup(verdicts), *tables.breakdowns(verdicts), sep="\n\n")


if __name__ == "__main__":
    main()
