"""A station with storage, run in true order under a storage control."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from modeling.economics.billing import Billing
from modeling.messages import InputError, message
from modeling.physics import Array, ratio
from modeling.progress import Progress, unwatched
from modeling.simulation.base import Simulation, varied
from modeling.simulation.demand import Demand
from modeling.simulation.digest import Digest
from modeling.simulation.trials import FLOW, Trials
from modeling.stations.station import Station
from modeling.storage.curves import Curves
from modeling.storage.floats import LEVEL
from modeling.storage.levels import LevelTable
from modeling.storage.outcome import StorageOutcome
from modeling.storage.rules import Rules
from modeling.storage.steps import require_series, sample_of_days
from modeling.storage.tank import Tank
from modeling.storage.task import Plan, StorageControl, Task
from modeling.storage.walk import Run, follow

_FEW_REGIMES = 600  # asks a range for its least number of trials


def carry_out(control: StorageControl, task: Task) -> tuple[Run, Plan]:
    """The control's plan for the task, and what the level does under it."""
    require_series(task.demand)
    plan = control.plan(task)
    if isinstance(plan.course, Run):
        return plan.course, plan
    return follow(Curves(task.station, task.tank), task.demand, plan.course), plan


@dataclass(frozen=True, eq=False)
class StorageSimulation(Simulation):
    """`billing` prices the demand, on steps as `modeling.storage.steps.finely_billed` cuts them.

    `levels` are the scenario's own, and `tank` takes the place of the station's. A station from a log has none, and its
    system curve is moved by `logged_head_m`: what the log needed beyond that curve. `effort` is as in `Task`.
    `still_working` is called during trials, and can cancel them by raising an exception.
    """

    control: StorageControl
    billing: Billing
    rules: Rules = Rules()
    levels: LevelTable = LevelTable()
    tank: Tank | None = None
    logged_head_m: float = 0.0
    logged_gain_m3: float = 0.0
    effort: float = 1.0
    still_working: Callable[[], None] = lambda: None
    _outcomes: list[StorageOutcome] = field(default_factory=list, repr=False)

    def outcome(self, station: Station, demand: Demand, progress: Progress = unwatched) -> StorageOutcome:
        """`demand` has the steps of `billing`, with any flows."""
        billing = self.billing if demand is self.billing.demand else replace(self.billing, demand=demand)
        run, plan = carry_out(self.control, replace(self._task(station, billing), progress=progress))
        outcome = StorageOutcome.of(run, plan, self.logged_gain_m3)
        if not self._outcomes:
            self._outcomes.append(outcome)
        return outcome

    def _task(self, station: Station, billing: Billing) -> Task:
        if (tank := self.tank or station.storage) is None:
            raise InputError("control", message("This control needs a tank or a well. Give the station's storage."))
        if station.storage is None:
            shift = station.system.shift_m + self.logged_head_m
            station = replace(station, system=replace(station.system, shift_m=shift))
        task = Task(station.with_storage(tank), tank, billing, self.rules, self.levels, effort=self.effort)
        return replace(task, progress=lambda share: self.still_working())

    def max_regimes(self, station: Station) -> int:
        return _FEW_REGIMES

    def trials(self, station: Station, digest: Digest, factors: Array, static_head: Array) -> Trials:
        """Each trial runs a sample of days. Levels stay as the first outcome had them, as an operator would leave them;
        any other plan is made again.

        Pumping does not follow the demand, so every regime gets the trial's mean energy and price of a m³.
        """
        levels = self._outcomes[0].plan.levels if self._outcomes else None
        control = LEVEL if levels else self.control
        days = sample_of_days(self.billing, control.trial_days)
        mean_static_head = float(np.average(np.abs(static_head), weights=digest.demand.hours))
        figures: list[tuple[float, ...]] = []
        for head, static, flow in factors.tolist():
            billing = replace(days, demand=replace(days.demand, flow_m3h=days.demand.flow_m3h * flow))
            task = self._task(varied(station, head, mean_static_head * (static - 1)), billing)
            try:
                run, plan = carry_out(control, replace(task, levels=levels or self.levels, is_trial=True))
            except InputError:
                # Where no plan keeps the rules, the trial says nothing, and counts as the first.
                if figures:
                    figures.append(figures[0])
                    continue
                if not self._outcomes:
                    raise
                run, plan, billing = self._outcomes[0].run, self._outcomes[0].plan, self.billing
            if not figures:
                first = StorageOutcome.of(run, plan)
            figures.append(_figures(run, billing))
        met, energy, price, peak = np.array(figures).T[..., None]
        delivered = digest.demand.flow_m3h * factors[:, [FLOW]] * met
        hours = first.hours * digest.demand.total_hours / first.demand.total_hours
        peaks, prices = (np.broadcast_to(each, delivered.shape) for each in (peak, price))
        unit_energy = first.operation.unit_power @ hours
        return Trials(digest, delivered * energy, peaks, delivered, first.operation, unit_energy, hours, prices)


def _figures(run: Run, billing: Billing) -> tuple[float, ...]:
    """The share of the demand that is met, the energy [kWh] for each m³ of it, its mean price, and the peak [kW].

    The peak is that which, drawn in all hours, would bring the run's demand charges.
    """
    power, demanded = run.step_means(run.energy), run.demand.volume_m3
    bill, met = billing.bill_of(power), demanded - float(run.short.sum())
    peak = billing.equivalent_power(bill.demand_charge)
    useful = met + run.gained_m3
    shares = ratio([met, bill.energy_kwh, bill.energy_cost], [demanded, useful, bill.energy_kwh])
    return (*shares.tolist(), peak)
