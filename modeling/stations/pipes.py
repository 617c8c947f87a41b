"""The system curve from pipes and fittings."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from modeling.messages import InputError, gettext_noop, message
from modeling.physics import GRAVITY, Array
from modeling.roots import balance
from modeling.stations.system import Bend, System

WATER_VISCOSITY_CST = 1.0034  # at 20 °C
ROUGHEST = 0.05  # share of the bore, up to which Colebrook's formula is used
HAZEN_WILLIAMS_RANGE = (30.0, 160.0)
FITTINGS = {
    "entrance": gettext_noop("Sharp entrances"),
    "exit": gettext_noop("Outlets into a tank"),
    "elbow_90": gettext_noop("90° bends"),
    "elbow_45": gettext_noop("45° bends"),
    "tee_run": gettext_noop("Tees, straight through"),
    "tee_branch": gettext_noop("Tees, through the branch"),
    "gate_valve": gettext_noop("Open gate valves"),
    "butterfly_valve": gettext_noop("Open butterfly valves"),
    "check_valve": gettext_noop("Swing check valves"),
}
_LAMINAR, _TURBULENT = 2000.0, 4000.0  # Reynolds numbers
_SPEEDS = np.geomspace(0.01, 30, 161)  # [m/s] in the main, at which the curve is tabled
_USUAL_SPEED = 1.5  # [m/s]


def fitting_loss(name: str, diameter: float) -> float:
    """The loss coefficient K of one of `FITTINGS` in a bore [m]. Source: Crane's figures, in the `fluids` library."""
    from fluids import fittings  # slow to import, and few audits need it

    return float(
        {
            "entrance": lambda: fittings.entrance_sharp("Crane"),
            "exit": fittings.exit_normal,
            "elbow_90": lambda: fittings.bend_rounded_Crane(diameter, 90, bend_diameters=1.5),
            "elbow_45": lambda: fittings.bend_miter(45, Di=diameter, method="Crane"),
            "tee_run": lambda: 20 * fittings.ft_Crane(diameter),
            "tee_branch": lambda: 60 * fittings.ft_Crane(diameter),
            "gate_valve": lambda: fittings.K_gate_valve_Crane(diameter, diameter, 0.0),
            "butterfly_valve": lambda: fittings.K_butterfly_valve_Crane(diameter),
            "check_valve": lambda: fittings.K_swing_check_valve_Crane(diameter),
        }[name]()
    )


def friction_factor(reynolds: Array, roughness: float) -> Array:
    """Darcy's λ at a roughness [share of the bore]: 64/Re up to Re 2,000, Colebrook's from 4,000, a blend between."""
    from fluids.friction import Clamond  # an exact solution of Colebrook's equation

    turbulent = np.array([Clamond(each, roughness) for each in np.maximum(reynolds, _TURBULENT).tolist()])
    share = np.clip((reynolds - _LAMINAR) / (_TURBULENT - _LAMINAR), 0, 1)
    return np.asarray((1 - share) * 64 / np.minimum(reynolds, _LAMINAR) + share * turbulent)


@dataclass(frozen=True)
class Pipe:
    """Length, bore and roughness [m], and ΣK of its fittings. A Hazen-Williams C takes the roughness's place."""

    length: float
    diameter: float
    roughness: float = 0.0
    hazen_williams: float | None = None
    fittings_k: float = 0.0

    @property
    def flow_per_speed(self) -> float:
        """The flow [m³/h] at 1 m/s."""
        return 900 * np.pi * self.diameter**2

    def loss(self, flow: Array, viscosity: float) -> Array:
        """The head lost [m] at flows [m³/h] above zero, by Darcy-Weisbach or Hazen-Williams. viscosity [cSt].

        >>> Pipe(2000, 0.3, 1.2e-3).loss(np.array([400.0]), WATER_VISCOSITY_CST).round(2).tolist()
        [24.07]
        """
        speed = flow / self.flow_per_speed
        velocity_head = speed**2 / (2 * GRAVITY)
        if self.hazen_williams:
            slope = 10.667 * (flow / 3600 / self.hazen_williams) ** 1.852 / self.diameter**4.871
        else:
            reynolds = speed * self.diameter / (1e-6 * viscosity)
            slope = friction_factor(reynolds, self.roughness / self.diameter) / self.diameter * velocity_head
        return np.asarray(slope * self.length + self.fittings_k * velocity_head)


@dataclass(frozen=True)
class Pipeline:
    """Pipes in a row, which all carry the station's flow of a liquid of this kinematic viscosity [cSt]."""

    pipes: tuple[Pipe, ...]
    viscosity: float = WATER_VISCOSITY_CST

    @property
    def main(self) -> int:
        """The position of the main, which is the longest pipe."""
        return max(range(len(self.pipes)), key=lambda position: self.pipes[position].length)

    def loss(self, flow: Array) -> Array:
        """The head lost [m] at flows [m³/h] above zero."""
        return np.asarray(sum(pipe.loss(flow, self.viscosity) for pipe in self.pipes))

    def system(self, static_head: float) -> System:
        """The system curve of these pipes on a static head [m]."""
        return self._tabled(System(static_head), self.loss(self._flows))

    def with_main(self, main: Pipe) -> Self:
        """The same, with another main."""
        return replace(self, pipes=(*self.pipes[: self.main], main, *self.pipes[self.main + 1 :]))

    def relieved(self, system: System, by: "Pipeline") -> System:
        """`system`, once these pipes have become those of `by`.

        A log may show another friction than the pipes give. What it shows beyond theirs stays, and where it shows
        less, the change shrinks in proportion.
        """
        flows = self._flows
        term, old = flows**system.exponent, self.loss(flows)
        friction = system.resistance * term + (system.bend.at(term) if system.bend else 0.0)
        return self._tabled(system, friction + (by.loss(flows) - old) * np.clip(friction / old, 0, 1))

    def fitted(self, unknown: Collection[int], flow: float, friction: float) -> "Pipeline":
        """The same, with one roughness, or C, for the pipes at these positions: to lose `friction` [m] at `flow`."""
        roughest = ROUGHEST * min(self.pipes[position].diameter for position in unknown)
        least_c, most_c = HAZEN_WILLIAMS_RANGE

        def aged(age: float) -> "Pipeline":
            pipes = list(self.pipes)
            for position in unknown:
                c = pipes[position].hazen_williams and most_c + age * (least_c - most_c)
                pipes[position] = replace(pipes[position], roughness=roughest * age**4, hazen_williams=c)
            return replace(self, pipes=tuple(pipes))

        def loss(age: Array) -> Array:
            return aged(float(age[0])).loss(np.array([flow]))[None]

        least, most = (float(loss(np.array([age]))[0, 0]) for age in (0, 1))
        if friction < least:
            text = message(
                "This leaves {friction_m} for friction, and even smooth pipes lose {least_m} at that flow. Check the "
                "static head, the flow and the bores.",
                friction_m=friction,
                least_m=least,
            )
            raise InputError("point.head_m", text)
        if friction > most:
            text = message(
                "This leaves {friction_m} for friction, and no roughness explains more than {most_m}. Look for a "
                "valve that is partly shut or for trapped air, and check the bores.",
                friction_m=friction,
                most_m=most,
            )
            raise InputError("point.head_m", text)
        return aged(float(balance(loss, 0.0, 1.0, np.array([friction]))[0][0]))

    @property
    def _flows(self) -> Array:
        return _SPEEDS * self.pipes[self.main].flow_per_speed

    def _tabled(self, system: System, friction: Array) -> System:
        """A parabola through the loss at a usual speed, and the rest as its bend."""
        terms = self._flows**2
        resistance = float(np.interp(_USUAL_SPEED, _SPEEDS, friction / terms))
        bend = Bend((0.0, *terms.tolist()), (0.0, *(friction - resistance * terms).tolist()))
        return replace(system, resistance=resistance, exponent=2, bend=bend)
