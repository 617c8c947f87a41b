"""What the operator asks of a station with storage, whatever it costs."""

from dataclasses import dataclass, fields

from modeling.messages import Message, gettext_noop

_RULE_WORDS = {
    "step_minutes": gettext_noop("steps of {number} min"),
    "min_run_minutes": gettext_noop("runs of at least {number} min"),
    "min_rest_minutes": gettext_noop("rests of at least {number} min"),
    "max_starts_per_hour": gettext_noop("starts of a unit in an hour: at most {number}"),
    "min_flow_m3h": gettext_noop("at least {flow_m3h} while pumping"),
    "never_stop": gettext_noop("a unit always runs"),
    "max_flow_m3h": gettext_noop("at most {flow_m3h}"),
    "max_flow_change_m3h": gettext_noop("changes of flow of at most {flow_m3h}"),
    "daily_level_m": gettext_noop("a level of {level_m} once a day"),
}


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
    def times_units(self) -> bool:
        """Whether a rule limits how soon or how often a unit may start or stop."""
        return bool(self.min_run_minutes or self.min_rest_minutes or self.max_starts_per_hour)

    @property
    def given(self) -> dict[str, float | bool]:
        """The rules that bind, by name."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if value is not None and value is not False}


def rule_words(name: str, value: float | bool) -> Message:
    """A rule, by its name and value, as a reader is told it."""
    template = _RULE_WORDS[name]
    return Message(template, {key: value for key in ("number", "flow_m3h", "level_m") if f"{{{key}}}" in template})
