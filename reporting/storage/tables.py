"""What each scenario does with the storage, where its saving comes from, and the levels to set."""

from collections.abc import Iterator, Mapping, Sequence

from intake.document.levels import LevelPeriodSpec, SwitchSpec
from intake.document.scenarios import ScenarioSpec
from languages.tariffs import clock_text, hours_text
from modeling.messages import Message, message
from modeling.simulation.calendar import Season
from reporting.scope import Scope
from reporting.tables import Cell, Column, Table
from study.result import ScenarioResult
from study.result.storage import StorageResult

Stored = Sequence[tuple[ScenarioResult, StorageResult]]
_HELD_BY_TIMERS = {"min_run_minutes", "min_rest_minutes", "max_starts_per_hour", "never_stop"}


def levels_reached(scope: Scope, stored: Stored) -> Table:
    _, days = scope.locale.gettext, scope.result.demand.hours / 24
    levels = (_("Lowest level"), _("Mean level"), _("Highest level"), _("Level at the end"))
    columns = [
        *(Column(label, "m", decimals=2) for label in levels),
        Column(_("Overflow"), "m3", usual=0),
        Column(_("Starts a day, all units"), "", decimals=1),
    ]
    rows = (
        (
            each,
            [
                *(storage.lowest_level_m, storage.mean_level_m, storage.highest_level_m, storage.end_level_m),
                storage.overflow_m3,
                sum(unit.starts or 0 for unit in each.units) / days,
            ],
        )
        for each, storage in stored
    )
    return scope.scenario_table(_("Levels reached"), columns, rows)


def saving_split(scope: Scope, stored: Stored) -> Table:
    _ = scope.locale.gettext
    parts = {
        "cheaper_hours_cost": _("Cheaper hours"),
        "less_head_cost": _("Less head"),
        "better_efficiency_cost": _("Better efficiency"),
        "demand_charge_cost": _("Demand charges"),
        "less_volume_cost": _("Less pumped"),
    }
    total = max(abs(each.saving_cost) for each, _storage in stored)

    def part(cost: float) -> float:
        return cost if abs(cost) > 1e-5 * total else 0.0

    columns = [scope.money_column(label, total=total, usual=0) for label in [*parts.values(), _("Saving")]]
    rows = (
        (each, [*(part(getattr(storage.saving_split, key)) for key in parts), each.saving_cost])
        for each, storage in stored
        if storage.saving_split
    )
    caption = _("Over the period studied, against the baseline. A part below zero is a loss.")
    return scope.scenario_table(_("Where the saving comes from"), columns, rows, caption)


def _period_words(scope: Scope, period: LevelPeriodSpec) -> Iterator[str]:
    low, high = period.from_price_per_kwh, period.to_price_per_kwh
    if period.season != Season():
        yield hours_text([period], scope.locale)
    elif (period.from_hour, period.to_hour) != (0, 24) or (low is None and high is None):
        yield f"{clock_text(period.from_hour)}–{clock_text(period.to_hour)}"
    unit = f"{scope.result.currency}/{scope.locale.symbol('kwh')}"
    if low is not None and high is not None:
        yield scope.say(message("at prices from {low} to below {high} {unit}", low=low, high=high, unit=unit))
    elif low is not None:
        yield scope.say(message("at prices from {low} {unit}", low=low, unit=unit))
    elif high is not None:
        yield scope.say(message("at prices below {high} {unit}", high=high, unit=unit))


def _share_words(scope: Scope, storage: StorageResult | None) -> str:
    if storage is None or (storage.schedule_share_pct or 0) <= 0:
        return ""
    text = message(
        "These levels get {share_pct} of the saving of “{name}”, and need no forecast.",
        share_pct=storage.schedule_share_pct,
        name=storage.schedule_name,
    )
    beyond = scope.locale.gettext(
        "They can pass a schedule, since they switch between its steps and need not end at the start level."
    )
    return " ".join([scope.abridged(scope.say(text)), *([beyond] if (storage.schedule_share_pct or 0) > 100 else [])])


def level_settings(scope: Scope, spec: ScenarioSpec, title: Message, storage: StorageResult | None = None) -> Table:
    """The table that an operator sets. `spec` is a `level` scenario."""
    _ = scope.locale.gettext
    periods: list[tuple[str, Mapping[str, SwitchSpec]]] = [
        (", ".join(_period_words(scope, each)), each.levels) for each in spec.level_periods
    ]
    periods.append((_("At all other times") if periods else _("At all times"), spec.levels))

    def speed(name: str, switch: SwitchSpec) -> Cell:
        if name not in spec.drives and not (spec.alternate and spec.drives):
            return None
        share = switch.run_speed or spec.run_speed or 1.0
        return _("best") if share == "best" else 100 * share

    order = spec.order or [unit.name for unit in (*scope.document.station.units, *spec.added_units)]
    rows: list[list[Cell]] = []
    for label, levels in periods:
        running = [(name, levels[name]) for name in order if name in levels]
        rows += [
            [label if scope.complete or not at else "", scope.units(name), each.start_m, each.stop_m, speed(name, each)]
            for at, (name, each) in enumerate(running)
        ] or [[label, _("none runs"), None, None, None]]
    columns = [
        Column(_("When")),
        Column(_("Pump unit")),
        Column(_("Starts at"), "m", decimals=2),
        Column(_("Stops at"), "m", decimals=2),
        Column(_("Speed on a drive"), "pct", decimals=1),
    ]
    remarks = [
        _("The first period that fits holds. A unit that it leaves out does not run.") if spec.level_periods else "",
        _("The units pass their levels on each time that the station stops.") if spec.alternate else "",
        _("Set the rules on runs, rests, starts and never stopping in the controller too: they overrule these levels.")
        if spec.rules and spec.rules.build().given.keys() & _HELD_BY_TIMERS
        else "",
        _share_words(scope, storage),
    ]
    return Table(scope.say(title), columns, rows, " ".join(filter(None, remarks)))
