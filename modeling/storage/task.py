"""What every storage control is given, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass

from modeling.economics.billing import Billing
from modeling.messages import Notice
from modeling.progress import Progress, unwatched
from modeling.simulation.demand import Demand
from modeling.stations.station import Station
from modeling.storage.levels import LevelTable
from modeling.storage.rules import Rules
from modeling.storage.stretches import Stretches
from modeling.storage.tank import Tank
from modeling.storage.walk import Run


@dataclass(frozen=True, eq=False)
class Task:
    """A station with its storage, over a priced time series.

    `levels` are the scenario's own, where it gives any. `progress` is told the share of the work that is done, and can
    cancel it by raising an exception. A task that `is_trial` is one of many, on a few days and with varied inputs, from
    which a range is found: it may be solved roughly, and should do its best where the rules cannot be met.
    `effort` is the share of its usual work that a search for levels may take.
    """

    station: Station
    tank: Tank
    billing: Billing
    rules: Rules = Rules()
    levels: LevelTable = LevelTable()
    progress: Progress = unwatched
    is_trial: bool = False
    effort: float = 1.0

    @property
    def demand(self) -> Demand:
        """The draw from the tank, or the inflow to the well."""
        return self.billing.demand


@dataclass(frozen=True, eq=False)
class Reachable:
    """The period without foresight. `spare` is the share of the storage that was kept back against a wrong forecast,
    and `overrides` counts the steps in which a rule gave way to the levels, and the further days without a daily level.
    """

    run: Run
    spare: float
    overrides: int


@dataclass(frozen=True, eq=False)
class Plan:
    """What a control decided: `course` is its stretches, or the run itself where the control has walked it already.

    A plan that an operator can set has its `levels`. `notices` become the scenario's warnings. A schedule has
    its step, and what is `reachable` without foresight.
    """

    course: Stretches | Run
    levels: LevelTable | None = None
    notices: tuple[Notice, ...] = ()
    step_minutes: float | None = None
    reachable: Reachable | None = None


@dataclass(frozen=True)
class StorageControl:
    """A way to choose when and how fast to pump. `plan` raises `InputError` with a path within the scenario.

    `label` and `description` are marked for translation. A control that `knows_future` states a bound, which no
    operator reaches. A range plans `trial_days` days again for each trial, unless the plan has levels to keep.
    """

    name: str
    label: str
    description: str
    plan: Callable[[Task], Plan]
    knows_future: bool = False
    trial_days: int = 14
