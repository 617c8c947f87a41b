"""A data sheet's lists of efficiency, shaft power and electrical power, held against each other."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from intake.document.curves import POWER_KEYS, CurveSpec
from modeling.messages import InputError, Message, Notice, gettext_noop, message
from modeling.physics import Array
from modeling.pumps.curve import Curve

EFFICIENCY, SHAFT, ELECTRICAL = POWER_KEYS
_NAMES = {
    EFFICIENCY: gettext_noop("the efficiency list"),
    SHAFT: gettext_noop("the shaft power list"),
    ELECTRICAL: gettext_noop("the electrical power list"),
}
_MOTORS = (0.45, 0.98)  # the efficiencies that a motor can have
_SAME_LEVEL, _SAME_SHAPE = 0.03, 0.06  # lists read off one chart agree this well: in the median, and at any flow
_WORKING = 0.6  # lists are compared where the efficiency is this share of the best, or more


@dataclass(frozen=True)
class PowerLists:
    """`key` names the list to fit. `motor_efficiency` is that of the data sheet's motor, where the lists tell it."""

    key: str
    motor_efficiency: float | None = None
    notices: list[Notice] = field(default_factory=list)


def compare_lists(name: str, spec: CurveSpec, method: str, density: float, has_motor: bool = True) -> PowerLists:
    """The list at the shaft is fitted. For a unit with no motor given, an electrical one says more."""
    keys = spec.given(*POWER_KEYS)
    if len(keys) == 1:
        return PowerLists(keys[0])
    curves, notices = {keys[0]: spec.build(method, density)}, []
    for key in keys[1:]:
        try:
            curves[key] = spec.only(key).build(method, density)
        except InputError as error:
            values = {"list": Message(_NAMES[key]), "pump": name, "reason": error.problems[0].message}
            notices.append(
                Notice("lists_disagree", message("In “{pump}”, {list} is left out. {reason}", **values), True)
            )
    ratios = {pair: _ratio(*map(curves.__getitem__, pair)) for pair in combinations(curves, 2)}
    levels = {pair: float(np.median(ratio)) for pair, ratio in ratios.items()}
    is_overall = _MOTORS[1] < levels.get((EFFICIENCY, ELECTRICAL), 0) < 1 + _SAME_LEVEL
    if is_overall:
        text = message(
            "The efficiency of “{pump}” equals hydraulic over electrical power, so it is that of pump and motor "
            "together. The motor's losses are counted once.",
            pump=name,
        )
        notices.append(Notice("overall_efficiency", text))
    is_overall |= spec.efficiency_includes_motor and len(curves) > 1
    # An efficiency below what the shaft power implies may hold the motor too, while a shaft power says what it is.
    is_doubtful = is_overall or levels.get((EFFICIENCY, SHAFT), 1) > 1 + _SAME_LEVEL
    first = list(curves)[is_doubtful]
    motor = levels.get((first, ELECTRICAL), 0)
    knows_motor = _MOTORS[0] < motor <= _MOTORS[1]
    key = ELECTRICAL if knows_motor and not has_motor else first
    compared = {pair: ratio for pair, ratio in ratios.items() if not (is_overall and EFFICIENCY in pair)}
    return PowerLists(key, motor if knows_motor else None, [*notices, *_disagreement(name, key, compared)])


def _ratio(first: Curve, second: Curve) -> Array:
    """The second's efficiency over the first's, at the working flows that both cover."""
    low, high = max(first.data_range[0], second.data_range[0]), min(first.data_range[1], second.data_range[1])
    flows = np.linspace(low, high, 25)
    flows = np.append(flows[first.efficiency(flows) >= _WORKING * first.best_efficiency], first.best_flow)
    return np.asarray(second.efficiency(flows) / first.efficiency(flows))


def _disagreement(name: str, used: str, ratios: dict[tuple[str, str], Array]) -> Iterator[Notice]:
    for (first, second), ratio in ratios.items():
        level = float(np.median(ratio))
        names = {"pump": name, "first": Message(_NAMES[first]), "second": Message(_NAMES[second])}
        if second == ELECTRICAL and not _MOTORS[0] < level <= _MOTORS[1]:
            text = message(
                "In “{pump}”, {first} and {second} imply a motor efficiency of {efficiency_pct}, which no motor has.",
                efficiency_pct=100 * level,
                **names,
            )
        elif second == SHAFT and (abs(level - 1) > _SAME_LEVEL or np.abs(ratio - 1).max() > _SAME_SHAPE):
            text = message(
                "In “{pump}”, {first} and {second} disagree by up to {share_pct}.",
                share_pct=100 * float(np.abs(ratio - 1).max()),
                **names,
            )
        else:
            continue
        text = message(
            "{finding} The figures rest on {used}. Check what each list includes: the pump alone, or its motor too.",
            finding=text,
            used=Message(_NAMES[used]),
        )
        yield Notice("lists_disagree", text, decisive=True)
        return
