"""A network at the start of its run, in feet and cubic feet a second, for which EPANET's constants hold."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from intake.epanet.curves import head_points, unit_scales
from intake.epanet.hydraulics import Link, Loss, Network, pipe_loss, quadratic_loss
from intake.epanet.sections import InputFile, Line
from intake.epanet.speeds import keyword_values, speed_set_by, statuses
from languages.locale import FOOT_M
from modeling.messages import InputError, message

CFS_M3H = 3600 * FOOT_M**3
_FT_CFS_PER_HP, _KW_PER_HP, _PSI_PER_FT, _KPA_PER_PSI = 8.814, 0.7457, 0.4333, 6.895
_STEADY = (1.0,)

Term = tuple[float, Sequence[float]]
"""A base value, and the factors of its pattern."""


class NetworkReader:
    def __init__(self, source: InputFile) -> None:
        self.source = source
        self.scales = unit_scales(source)
        self.flow, self.length = self.scales[0] / CFS_M3H, self.scales[1] / FOOT_M
        self.is_si = self.scales[1] == 1
        self.diameter = self.length / 1000 if self.is_si else 1 / 12
        self.nodes = {line.tokens[0]: line for name in ("JUNCTIONS", "RESERVOIRS", "TANKS") for line in self._in(name)}

    def _in(self, section: str) -> list[Line]:
        return self.source.sections[section]

    def read(self) -> Network:
        if any(line.number(1) for line in self._in("EMITTERS")) or self._option("DEMA", "MODE") == "PDA":
            raise InputError("file", message("Its demands depend on pressure."))
        lines = {line.tokens[0]: line for name in ("PIPES", "PUMPS", "VALVES") for line in self._in(name)}
        settings = {name: (line, len(line.tokens) - 1) for name, line in statuses(self.source, lines).items()}
        acting = {line.token(1): (line, 2) for line in self._in("CONTROLS") if self._acts_at_start(line)}
        links = {}
        for section, build in (("PIPES", self._pipe), ("PUMPS", self._pump), ("VALVES", self._valve)):
            for line in self._in(section):
                for at in (1, 2):
                    if line.token(at) not in self.nodes:
                        name = line.tokens[at]
                        raise line.error(
                            message("“{name}” is not defined in [{section}].", name=name, section="JUNCTIONS")
                        )
                name = line.tokens[0]
                patterned = section == "PUMPS" and "PATT" in keyword_values(line)
                links[name] = build(line, acting.get(name) or (None if patterned else settings.get(name)))
        return Network(*self.loads(self._at_start), links)

    def _option(self, *keywords: str) -> str:
        line = self.source.setting("OPTIONS", *keywords)
        return line.tokens[-1].upper() if line else ""

    def _number(self, *keywords: str) -> float:
        line = self.source.setting("OPTIONS", *keywords)
        return line.number(-1) if line else 1.0

    def _factor(self, line: Line, at: int) -> float:
        return self._at_start(self.source.factors(line, at))

    def _at_start(self, factors: Sequence[float]) -> float:
        step, start, _ = self.source.pattern_times
        return factors[int(start // step) % len(factors)]

    @cached_property
    def demand_terms(self) -> dict[str, list[Term]]:
        """Each junction's demands. Those under [DEMANDS] take the place of the one on its own line."""
        usual = self.source.setting("OPTIONS", "PATT") or Line(0, ["PATTERN", "1"])
        usual_factors = self.source.factors(usual, 1) if self.source.defines("PATTERNS", usual.tokens[1]) else _STEADY
        scale = self.flow * self._number("DEMA", "MULT")

        def term(line: Line, at: int) -> Term:
            factors = self.source.factors(line, at + 1) if len(line.tokens) > at + 1 else usual_factors
            return line.number(at) * scale if len(line.tokens) > at else 0.0, factors

        listed = defaultdict(list)
        for line in self._in("DEMANDS"):
            listed[line.tokens[0]].append(term(line, 1))
        return {line.tokens[0]: listed.get(line.tokens[0]) or [term(line, 2)] for line in self._in("JUNCTIONS")}

    @cached_property
    def head_terms(self) -> dict[str, Term]:
        """Of reservoirs, and of tanks at their first level."""
        heads: dict[str, Term] = {}
        for line in self._in("RESERVOIRS") + self._in("TANKS"):
            level = line.number(2) if len(line.tokens) > 3 else 0.0
            factors = self.source.factors(line, 2) if len(line.tokens) == 3 else _STEADY
            heads[line.tokens[0]] = (line.number(1) + level) * self.length, factors
        return heads

    def loads(self, pick: Callable[[Sequence[float]], float]) -> tuple[dict[str, float], dict[str, float]]:
        """Demands and fixed heads, with the factor that `pick` takes from each pattern."""
        demands = {name: sum(base * pick(each) for base, each in terms) for name, terms in self.demand_terms.items()}
        return demands, {name: base * pick(each) for name, (base, each) in self.head_terms.items()}

    def _acts_at_start(self, control: Line) -> bool:
        if control.is_keyword(4, "TIME"):
            return control.closing_hours() == 0
        if control.is_keyword(4, "CLOCK"):
            return control.closing_hours() == self.source.pattern_times[2]
        tank = self.nodes.get(control.token(5))
        if tank is None or len(tank.tokens) < 6:
            return False
        above = tank.number(2) - control.number(7)
        return above >= 0 if control.is_keyword(6, "ABOVE") else above <= 0

    def _pipe(self, line: Line, setting: tuple[Line, int] | None) -> Link:
        formula = self._option("HEADL") or "H-W"
        roughness = line.number(5) * (self.length / 1000 if formula == "D-W" else 1)
        minor = line.number(6) if line.is_number(6) else 0.0
        sizes = line.number(3) * self.length, line.number(4) * self.diameter
        loss = pipe_loss(formula, *sizes, roughness, minor, self._number("VISC"))
        status, at = setting or (line, len(line.tokens) - 1)
        return Link(line.token(1), line.token(2), loss, line.tokens[-1].upper() == "CV", status.is_keyword(at, "CLOS"))

    def _pump(self, line: Line, setting: tuple[Line, int] | None) -> Link:
        values = keyword_values(line)
        speed = line.number(values["SPEE"]) if "SPEE" in values else 1.0
        if setting or "PATT" in values:
            speed = speed_set_by(*setting) if setting else self._factor(line, values["PATT"])
        return replace(self.pump_at(line, speed or 1.0), closed=not speed)

    def pump_at(self, line: Line, speed: float) -> Link:
        if at := keyword_values(line).get("POWE"):
            work = _FT_CFS_PER_HP * line.number(at) / (_KW_PER_HP if self.is_si else 1) * speed**3
            return Link(line.token(1), line.token(2), lambda flow: -work / flow, constant_power=True)
        flows, heads, fit = head_points(self.source, line, self.scales)
        curve = np.array(flows) / CFS_M3H * speed, np.array(heads) / FOOT_M * speed**2
        if fit != "power-law":
            return Link(line.token(1), line.token(2), _along(curve[0], -curve[1]), one_way=True)
        (_, flow_1, flow_2), (top, head_1, head_2) = (each.tolist() for each in curve)
        power = float(np.log((top - head_2) / (top - head_1)) / np.log(flow_2 / flow_1))
        return Link(
            line.token(1),
            line.token(2),
            lambda flow: (top - head_1) * np.sign(flow) * abs(flow / flow_1) ** power - top,
            True,
        )

    def _valve(self, line: Line, setting: tuple[Line, int] | None) -> Link:
        kind, diameter, (given, at) = line.token(4).upper(), line.number(3) * self.diameter, setting or (line, 5)
        link = Link(
            line.token(1), line.token(2), quadratic_loss(line.number(6) if line.is_number(6) else 0.0, diameter)
        )
        if setting and given.is_keyword(at, "CLOS"):
            return replace(link, closed=True)
        if kind == "GPV":
            points = np.array([[each.number(1), each.number(2)] for each in self.source.lines_named("CURVES", line, 5)])
            loss = _along(points[:, 0] * self.flow, points[:, 1] * self.length)
            return replace(link, loss=lambda flow: np.sign(flow) * loss(abs(flow)))
        if setting and given.is_keyword(at, "OPEN"):
            return link
        value = given.number(at) if given.is_number(at) else line.number(5)
        if kind == "TCV":
            return replace(link, loss=quadratic_loss(value, diameter))
        if kind == "FCV":
            return replace(link, holds="flow", setting=value * self.flow)
        per_foot = _PSI_PER_FT * _KPA_PER_PSI if self._option("PRES") == "KPA" else FOOT_M
        head = value / (per_foot if self.is_si else _PSI_PER_FT) / self._number("SPEC", "")
        if kind == "PBV":
            return replace(link, loss=lambda flow: max(head, link.loss(flow)))
        if kind not in {"PRV", "PSV"}:
            raise line.error(message("“{value}” is not valid here.", value=kind[:50]))
        ground = self.nodes[link.end if kind == "PRV" else link.start].number(1) * self.length
        return replace(link, one_way=True, holds="end" if kind == "PRV" else "start", setting=ground + head)


def _along(flows: np.ndarray, losses: np.ndarray) -> Loss:
    """Lines between points, which go on past the ends."""

    def loss(flow: float) -> float:
        at = min(max(int(np.searchsorted(flows, flow)), 1), len(flows) - 1)
        return losses[at] + (losses[at] - losses[at - 1]) * (flow - flows[at]) / (flows[at] - flows[at - 1])

    return loss
