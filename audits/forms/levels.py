"""The fields of a scenario with storage: start and stop levels, their periods, and the operator's rules."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField, rows_formset
from audits.forms.base import MoneyField, show_currency
from intake.document.levels import MAX_LEVEL_PERIODS, LevelPeriodSpec, RulesSpec, SwitchSpec
from modeling.messages import join_path
from stations.forms.blocks import block_of, default_of
from stations.forms.charges import HourField
from stations.forms.seasons import SeasonForm

BEST = "best"


def speed_as_shown(run_speed: float | str | None) -> float | str | None:
    return 100 * run_speed if isinstance(run_speed, int | float) else run_speed


def speed_as_stored(percent: float | str | None) -> float | str | None:
    return round(percent / 100, 12) if isinstance(percent, float) else percent


class RunSpeedField(NumberField):
    """A percentage of rated speed, or the word “best”."""

    def __init__(self, **options: Any) -> None:
        super().__init__(key="speed_pct", min_value=5, max_value=150, required=False, **options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, str]:
        return {"autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return gettext("best") if value == BEST else super().prepare_value(value)

    def clean(self, value: Any) -> Any:
        return BEST if str(value).strip().lower() in (BEST, gettext("best")) else super().clean(value)


class LevelFields(forms.Form):
    """A row of fields for each unit. They go by the unit's position, since a name can hold any character."""

    def add_levels(self, units: Sequence[str], levels: Mapping[str, Mapping[str, Any]]) -> None:
        self.level_units = units
        for position, name in enumerate(units):
            switch = levels.get(name, {})
            self.fields[f"level_{position}_start_m"] = NumberField(
                label=_("Starts at"), required=False, initial=switch.get("start_m")
            )
            self.fields[f"level_{position}_stop_m"] = NumberField(
                label=_("Stops at"), required=False, initial=switch.get("stop_m")
            )
            self.fields[f"level_{position}_run_speed"] = RunSpeedField(
                label=_("Speed on a drive"), initial=speed_as_shown(switch.get("run_speed"))
            )

    def level_rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (name, [self[f"level_{position}_{key}"] for key in SwitchSpec.model_fields])
            for position, name in enumerate(self.level_units)
        ]

    def typed_levels(self, names: Sequence[str | None]) -> dict[str, dict[str, Any]]:
        """`names` are the units' names as they are now, with None for one that has been removed."""
        levels = {}
        for position, name in enumerate(names):
            speed = f"level_{position}_run_speed"
            values = self.cleaned_data | {speed: speed_as_stored(self.cleaned_data[speed])}
            if name and (switch := block_of(SwitchSpec, values, f"level_{position}_")):
                levels[name] = switch
        return levels


def level_fields_by_path(names: Sequence[str | None]) -> dict[str, str]:
    """Where the errors of a table of levels are shown."""
    return {
        join_path("levels", name, key): f"level_{position}_{key or 'start_m'}"
        for position, name in enumerate(names)
        for key in ("", *SwitchSpec.model_fields)
        if name
    }


class LevelPeriodForm(LevelFields, SeasonForm):
    from_hour = HourField(label=_("From"), initial=0, help_text=_("On the station's clock."))
    to_hour = HourField(label=_("Until"), initial=24, help_text=_("May be past midnight."))
    from_price_per_kwh = MoneyField(label=_("At prices from"), per=_("kWh"), help_text=_("Optional."))
    to_price_per_kwh = MoneyField(label=_("At prices below"), per=_("kWh"), help_text=_("Optional."))

    def __init__(self, *args: Any, units: Sequence[str], currency: str, **options: Any) -> None:
        super().__init__(*args, **options)
        self.add_levels(units, self.initial.get("levels", {}))
        show_currency(self, currency)

    def block(self, names: Sequence[str | None]) -> dict[str, Any]:
        """Its `levels` stay even if empty: no unit runs then."""
        typed = block_of(LevelPeriodSpec, self.cleaned_data)
        given = {key: value for key, value in typed.items() if value != default_of(LevelPeriodSpec, key)}
        return given | {"levels": self.typed_levels(names)}


LevelPeriodRows = rows_formset(LevelPeriodForm, MAX_LEVEL_PERIODS)


def _rule(label: Any, help_text: Any, **options: Any) -> NumberField:
    return NumberField(label=label, help_text=help_text, required=False, **options)


class RulesFields(forms.Form):
    rules_max_starts_per_hour = _rule(_("Most starts an hour"), _("Of each unit."))
    rules_min_run_minutes = _rule(_("Shortest run"), _("From a unit's start to its stop."), unit=_("min"))
    rules_min_rest_minutes = _rule(_("Shortest rest"), _("From a unit's stop to its next start."), unit=_("min"))
    rules_min_flow_m3h = _rule(_("Lowest flow while pumping"), _("Such as the flow that scours a rising main."))
    rules_max_flow_m3h = _rule(_("Highest flow"), _("Such as what the source or the works can take."))
    rules_max_flow_change_m3h = _rule(_("Largest change of flow"), _("From one step to the next."))
    rules_daily_level_m = _rule(_("Level to reach each day"), _("For turnover or cleaning, where the demand allows."))
    rules_step_minutes = _rule(_("Step of a schedule"), _("How often it may change. Chosen if empty."), unit=_("min"))
    rules_never_stop = forms.BooleanField(label=_("Never stop"), required=False, help_text=_("Some unit always runs."))

    def rule_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in RulesFields.base_fields]

    def typed_rules(self) -> dict[str, Any]:
        never_stop = {"rules_never_stop": self.cleaned_data["rules_never_stop"] or None}
        return block_of(RulesSpec, self.cleaned_data | never_stop, "rules_")
