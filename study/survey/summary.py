"""A surveyed unit into its entry of the result."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from intake.document.pumps import PumpSpec
from languages.notes import Note
from modeling.economics.money import Appraisal, Economics
from modeling.messages import Notice
from modeling.physics import hydraulic_power
from modeling.stations.station import Unit
from modeling.survey.achievable import achievable_efficiency
from modeling.survey.gap import Duties, split_gap
from modeling.survey.indicators import ph5, ph5_rating
from modeling.survey.motor_classes import BEST_CLASS, class_efficiency, poles_for
from study.builders.curves import rated_speed
from study.builders.readings import rated_frequency
from study.result.surveys import Gap, GapPart, OverhaulWorth, SurveyCurve, SurveyReading, UnitSurvey
from study.survey.units import Surveyed, Taken

# A reading at less than this share of the BEP flow is a test near shut-off, and not how the unit runs.
_LEAST_USUAL_FLOW = 0.2
_CURVE_POINTS = 25


@dataclass(frozen=True, eq=False)
class Benchmark:
    """A surveyed unit beside the best available for the duty at which it was read."""

    surveyed: Surveyed
    pump: PumpSpec

    @property
    def pump_type(self) -> str:
        return self.pump.type or ("double-suction" if self.pump.double_suction else "end-suction")

    @cached_property
    def speed_rpm(self) -> float:
        curve = self.surveyed.unit.pump.curve
        return rated_speed(self.pump, curve.best_flow, float(curve.head(curve.best_flow)))

    @cached_property
    def usual(self) -> list[tuple[Taken, float]]:
        """The readings that stand for the unit's running, each with its share of the time."""
        read = [each for each in self.surveyed.readings if each.is_used and each.point.flow and each.point.head]
        shares = [each.spec.value("time_share_pct", each.number - 1) or 0.0 for each in read]
        if not any(shares):
            least = _LEAST_USUAL_FLOW * self.surveyed.unit.pump.curve.best_flow
            shares = [float((each.point.flow or 0) >= least * each.point.speed) for each in read]
        shares = shares if any(shares) else [1.0] * len(read)
        return [(each, share / sum(shares)) for each, share in zip(read, shares, strict=True) if share]

    @cached_property
    def duty(self) -> tuple[float, float, float]:
        """The mean flow, head and speed of the usual readings; the BEP where there are none."""
        curve = self.surveyed.unit.pump.curve
        if not self.usual:
            return curve.best_flow, float(curve.head(curve.best_flow)), 1.0
        points = np.array(
            [(each.bench.pumped(each.point.flow or 0), each.point.head, each.point.speed) for each, _ in self.usual]
        )
        flow, head, speed = (np.array([share for _, share in self.usual]) @ points).tolist()
        return flow, head, speed

    @cached_property
    def achievable(self) -> float:
        if self.pump.achievable_efficiency_pct:
            return self.pump.achievable_efficiency_pct / 100
        flow, head, speed = self.duty
        return achievable_efficiency(self.pump_type, flow, head, speed * self.speed_rpm, self.pump.stages)

    @cached_property
    def powered(self) -> list[tuple[Taken, float]]:
        """The usual readings that have a power."""
        return [(each, share) for each, share in self.usual if each.point.power.shaft]

    def duties_as_read(self, hours: float) -> Duties | None:
        if not self.powered:
            return None
        points, shares = [each.point for each, _ in self.powered], np.array([share for _, share in self.powered])
        rows = [
            (at.flow, at.head, at.speed, at.power.shaft, at.power.electrical or at.power.shaft, at.valve_head or 0)
            for at in points
        ]
        flows, heads, speeds, shafts, powers, lost = np.array(rows, dtype=float).T
        pumped = np.maximum(flows, self.surveyed.unit.recirculation)
        useful = (1 - lost / heads) * flows / pumped
        return Duties(pumped, heads, speeds, shafts, powers, useful, hours * shares / shares.sum())

    def gap(
        self, unit: Unit, duties: Duties, density: float, price: float | None, basis: Literal["readings", "baseline"]
    ) -> Gap:
        """`duties` are those of a year, and `unit` is the one that runs them."""
        motor, achievable = self.surveyed.spec.motor, self.achievable
        poles = (motor and motor.poles) or poles_for(self.speed_rpm, rated_frequency(self.pump))
        if not all(each.bench.knows_shaft for each in self.surveyed.readings):
            # Pump and motor cannot be told apart, so the best pump is taken with the best motor.
            achievable *= class_efficiency(BEST_CLASS, float(duties.shafts.max()), poles)
        is_worn = 1 - unit.head_factor * unit.wear_factor > self.surveyed.least_wear
        parts, energy = split_gap(unit, duties, density, achievable, poles, is_worn), duties.total(duties.powers)
        return Gap(
            basis=basis,
            running_hours=duties.hours.sum(),
            yearly_energy_kwh=energy,
            yearly_energy_cost=_cost(energy, price),
            yearly_kwh=sum(parts.values()),
            yearly_cost=_cost(sum(parts.values()), price),
            parts=[GapPart(cause=cause, yearly_kwh=kwh, yearly_cost=_cost(kwh, price)) for cause, kwh in parts.items()],
        )

    def gap_as_read(self, price: float | None) -> Gap | None:
        if not ((hours := self.surveyed.spec.running_hours) and (duties := self.duties_as_read(hours))):
            return None
        return self.gap(self.unit_as_read, duties, self.powered[0][0].bench.density, price, "readings")

    @property
    def unit_as_read(self) -> Unit:
        """With the motor and the drive of the readings, and the factors that they showed."""
        bench, unit = self.powered[0][0].bench, self.surveyed.unit
        return replace(bench.unit, head_factor=unit.head_factor, wear_factor=unit.wear_factor)

    @cached_property
    def ph5(self) -> float | None:
        duties = self.duties_as_read(1.0)
        if not duties or not all(each.point.power.electrical for each, _ in self.powered):
            return None
        return float(ph5(duties.total(duties.powers), duties.total(duties.flows * duties.heads), 1.0))

    @property
    def efficiency(self) -> float | None:
        duties = self.duties_as_read(1.0)
        if not duties or not all(each.bench.knows_shaft for each, _ in self.powered):
            return None
        useful = hydraulic_power(duties.flows, duties.heads, self.powered[0][0].bench.density)
        return duties.total(useful) / duties.total(duties.shafts)

    def result(
        self, gap: Gap | None, overhaul: OverhaulWorth | None, finding: Notice, notes: list[Notice]
    ) -> UnitSurvey:
        surveyed, pump = self.surveyed, self.surveyed.unit.pump
        flows = np.linspace(0, max(pump.max_flow, pump.curve.data_range[1]), _CURVE_POINTS)
        # The limits are for water, and a denser liquid takes more at the same efficiency.
        on_water = self.ph5 and self.ph5 * 1000 / self.powered[0][0].bench.density
        return UnitSurvey(
            unit=surveyed.spec.name,
            pump=surveyed.spec.pump,
            pump_type=self.pump_type,
            date=max((each.spec.date for each in surveyed.readings if each.spec.date), default=None),
            achievable_efficiency_pct=100 * self.achievable,
            pump_efficiency_pct=_percent(self.efficiency),
            head_factor=surveyed.unit.head_factor,
            wear_factor=surveyed.unit.wear_factor,
            head_is_measured=surveyed.condition.head is not None,
            wear_is_measured=surveyed.condition.wear is not None,
            is_worn=finding.code == "worn",
            ph5=self.ph5,
            ph5_rating=ph5_rating(on_water, self.pump_type == "sewage") if on_water else None,
            curve=SurveyCurve(
                flow_m3h=flows.tolist(),
                head_m=pump.curve.head(flows).tolist(),
                efficiency_pct=(100 * pump.curve.efficiency(flows)).tolist(),
            ),
            readings=list(map(_reading, surveyed.readings)),
            gap=gap,
            overhaul=overhaul,
            finding=Note.of(finding),
            notes=list(map(Note.of, notes)),
        )


def overhaul_worth(kwh: float, span: tuple[float, float], cost: float | None, economics: Economics) -> OverhaulWorth:
    return OverhaulWorth(
        yearly_saving_kwh=kwh,
        yearly_saving_range_kwh=span,
        yearly_saving_cost=cost,
        max_price=None if cost is None else max(Appraisal(0.0, cost, economics).npv, 0.0),
    )


def _cost(kwh: float, price: float | None) -> float | None:
    return None if price is None else kwh * price


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * float(share)


def _reading(taken: Taken) -> SurveyReading:
    point, bench = taken.point, taken.bench
    power, flow, head, speed = point.power, point.flow, point.head, point.speed
    pump, on_curve = bench.as_new.bare_pump, flow is not None
    pumped = bench.pumped(flow or 0.0)
    at_shaft = bench.knows_shaft
    has_load = power.shaft is not None and bench.unit.motor.rated_power
    return SurveyReading(
        series=taken.series,
        number=taken.number,
        is_used=taken.is_used,
        is_doubted=taken.slip is not None,
        speed=speed,
        flow_m3h=flow,
        flow_source=point.flow_source,
        flow_error_pct=_percent(point.flow_tolerance if on_curve else None),
        head_m=head,
        power_kw=power.electrical,
        power_source=power.source,
        power_error_pct=_percent(power.tolerance if power.source else None),
        shaft_power_kw=power.shaft if at_shaft else None,
        motor_load_pct=_percent(bench.unit.motor_load(power.shaft, speed) if has_load else None),
        pump_efficiency_pct=_percent(point.efficiency if at_shaft else None),
        curve_head_m=pump.head(pumped, speed) if on_curve else None,
        curve_efficiency_pct=_percent(pump.efficiency(pumped, speed) if on_curve and at_shaft else None),
        best_flow_pct=_percent(pump.rated_flow(pumped, speed) / pump.reference.best_flow if on_curve else None),
        valve_loss_kw=hydraulic_power(flow, point.valve_head, bench.density) if flow and point.valve_head else None,
        ph5=ph5(power.electrical, pumped, head) if power.electrical and head and pumped * head > 1e-9 else None,
        queries=list(map(Note.of, taken.queries)),
    )
