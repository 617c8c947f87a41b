"""What the operator asks of a station with storage, whatever it costs."""

from dataclasses import dataclass, fields


@dataclass(frozen=True)
class Rules:
    """The operator's rules, named as in the audit file. None binds unless it is given.

    `step_minutes` is how often a schedule may change. `min_run_minutes`, `min_rest_minutes` and `max_starts_per_hour`
    hold for each unit. The flows [m³/h] are the station's: `min_flow_m3h` holds while any unit runs, and
    `max_flow_change_m3h` from one step to the next. With `never_stop`, some unit always runs. `daily_level_m` is a
    level [m] to reach once on each calendar day, and is waived where the demand forbids it.
    """

    step_minutes: float | None = None
    min_run_minutes: float | None = None
    min_rest_minutes: float | None = None
    max_starts_per_hour: float | None = None
    min_flow_m3h: float | None = None
    never_stop: bool = False
    max_flow_m3h: float | None = None
    max_flow_change_m3h: float | None = None
    daily_level_m: float | None = None

    @property
    def given(self) -> dict[str, float | bool]:
        """The rules that bind, by name."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if value is not None and value is not False}
