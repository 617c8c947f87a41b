"""The forms of one scenario, and of the list of them."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form, NumberField, NumberListField, add_problems, rows_formset
from audits.forms.base import AuditForm, MoneyField
from audits.forms.levels import (
    BEST,
    LevelFields,
    LevelPeriodRows,
    RulesFields,
    level_fields_by_path,
    speed_as_shown,
    speed_as_stored,
)
from audits.models import Audit
from audits.pump_references import with_pumps_renamed
from audits.scenarios import CONTROL_LABELS, append_scenario
from intake.document.scenarios import AS_LOGGED, CONTROLS_TAKING, ScenarioSpec, UnitChangeSpec
from intake.document.station import MAX_UNITS, StationSpec
from intake.document.storage_rules import check_storage_scenario
from modeling.controls import CONTROLS
from modeling.messages import InputError, gettext_noop, message
from modeling.storage.best_levels import BEST_LEVELS
from modeling.storage.controls import STORAGE_CONTROLS
from stations.forms.blocks import block_of, flat
from stations.forms.station import BLOCK_FIELDS, EquipmentFields, UnitForm, pump_field, unit_initial
from stations.forms.system import SystemFields

_AS_LOGGED_DESCRIPTION = gettext_noop("Each unit runs as the log shows. This is the baseline of an audit from a log.")


class RoleFields(Form):
    """The part that a unit plays in a scenario."""

    has_drive = forms.BooleanField(label=_("On a drive"), required=False)
    place = forms.TypedChoiceField(label=_("Starts as number"), coerce=int, empty_value=None, required=False)

    def __init__(self, *args: Any, places: int, **options: Any) -> None:
        super().__init__(*args, **options)
        numbers = [(number, str(number)) for number in range(1, places + 1)]
        self.fields["place"].choices = [*numbers, ("", _("Does not run"))]  # type: ignore[attr-defined]


class UnitChangeForm(RoleFields, EquipmentFields):
    """One of the station's units, and what the scenario does to it."""

    pump = pump_field(
        label=_("Another pump"), empty_label=_("The same pump"), required=False, help_text=_("Replaces the unit's own.")
    )
    impeller_diameter_pct = NumberField(
        label=_("Trimmed impeller"), required=False, help_text=_("Its diameter as a share of today's, from 70 to 100.")
    )

    def __init__(self, *args: Any, name: str, **options: Any) -> None:
        super().__init__(*args, **options)
        self.name = name

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            try:
                UnitChangeSpec.parse(block_of(UnitChangeSpec, self.cleaned_data | {"pump": None}))
            except InputError as error:
                add_problems(self, error, BLOCK_FIELDS)
        return self.cleaned_data

    @property
    def is_changed(self) -> bool:
        return bool(self.initial.keys() - RoleFields.base_fields.keys())


class AddedUnitForm(RoleFields, UnitForm):
    standby = None  # type: ignore[assignment]
    running_hours = None  # type: ignore[assignment]

    def __init__(self, *args: Any, first_free_place: int, **options: Any) -> None:
        super().__init__(*args, places=MAX_UNITS, **options)
        self.fields["place"].initial = first_free_place


AddedUnitRows = rows_formset(AddedUnitForm, MAX_UNITS)


class ScenarioForm(LevelFields, RulesFields, SystemFields, AuditForm):
    """`position` counts from 0. One past the last scenario makes a new one."""

    no_system_label = _("The station's own system curve")
    controls_taking = {key: " ".join(controls) for key, controls in CONTROLS_TAKING.items()}

    name = forms.CharField(label=_("Scenario's name"), help_text=_("As it will stand in the report."))
    control = forms.ChoiceField(label=_("Control"), widget=forms.RadioSelect, initial="speed")
    investment = MoneyField(label=_("Investment"), help_text=_("Equipment and its installation."))
    yearly_upkeep = MoneyField(label=_("Upkeep a year"), help_text=_("Taken off the yearly saving."))
    head_reduction_m = NumberField(
        label=_("Lower the needed head by"), required=False, help_text=_("At every flow, as a lower set-point does.")
    )
    main_diameter_mm = NumberField(label=_("New main's bore"), required=False, help_text=_("The inside diameter."))
    main_roughness_mm = NumberField(label=_("Roughness"), required=False, help_text=_("As it will be in service."))
    main_hazen_williams = NumberField(
        label=_("Hazen-Williams C"), required=False, help_text=_("In place of the roughness, for water.")
    )
    staging_flows_m3h = NumberListField(
        label=_("Staging flows"),
        required=False,
        help_text=_("The flows above which the second unit starts, the third, and so on. Part them with semicolons."),
    )
    run_speed = NumberField(
        label=_("Running speed"),
        key="speed_pct",
        min_value=5,
        max_value=150,
        required=False,
        help_text=_("Of the drives under on-off or level control, as a share of rated."),
    )
    best_speed = forms.BooleanField(
        label=_("At the best speed"),
        required=False,
        help_text=_("The drives run at the speed that takes least energy."),
    )
    added_storage_m3 = NumberField(
        label=_("Added volume"), required=False, help_text=_("Between today's lowest and highest level.")
    )
    alternate = forms.BooleanField(
        label=_("Lead and lag alternate"),
        required=False,
        help_text=_("The units pass their levels on each time that the station stops."),
    )

    def __init__(self, data: Any, *, position: int, **options: Any) -> None:
        scenarios = options["instance"].scenarios
        self.position, self.scenario = position, scenarios[position] if position < len(scenarios) else {}
        super().__init__(data, **options)
        self.show_system(self.scenario.get("system"))
        self.fields["control"].choices = [(name, name) for name in self._descriptions()]  # type: ignore[attr-defined]
        added = self.scenario.get("added_units", [])
        order = self.scenario.get("order") or self._default_order(added)
        names = self.instance.unit_names

        def role(name: str) -> dict[str, Any]:
            place = order.index(name) + 1 if name in order else ""
            return {"has_drive": name in self.scenario.get("drives", []), "place": place}

        self.units = [
            UnitChangeForm(
                data,
                name=name,
                places=max(len(names) + len(added), len(order)),
                prefix=f"unit-{index}",
                initial=flat(self.scenario.get("changes", {}).get(name)) | role(name),
                workspace=self.workspace,
            )
            for index, name in enumerate(names)
        ]
        self.added_units = AddedUnitRows(
            data,
            initial=[unit_initial(unit) | role(unit["name"]) for unit in added],
            prefix="added",
            form_kwargs={"workspace": self.workspace, "first_free_place": min(len(order) + 1, MAX_UNITS)},
        )
        self.add_levels([*names, *(unit["name"] for unit in added)], self.scenario.get("levels", {}))
        # The rows of a control that is not chosen are hidden, so their faults must not stop the form.
        takes_periods = data and data.get("control") in CONTROLS_TAKING["level_periods"]
        self.level_periods = LevelPeriodRows(
            data if takes_periods else None,
            initial=self.scenario.get("level_periods", []),
            prefix="periods",
            form_kwargs={"units": self.level_units, "currency": self.instance.currency},
        )
        if not self.scenario and self.has_storage:
            self.initial["control"] = BEST_LEVELS.name

    @property
    def has_storage(self) -> bool:
        station = self.instance.station
        return bool(station and station.settings.get("storage")) or self.scenario.get("control") in STORAGE_CONTROLS

    def stored_values(self) -> dict[str, Any]:
        speed = self.scenario.get("run_speed")
        shown = {"best_speed": True, "run_speed": None} if speed == BEST else {"run_speed": speed_as_shown(speed)}
        return (
            self.scenario
            | flat(self.scenario.get("rules"), "rules_")
            | flat(self.scenario.get("main"), "main_")
            | shown
        )

    def _run_speed(self) -> float | str | None:
        percent, best = self.cleaned_data["run_speed"], self.cleaned_data["best_speed"]
        if best and percent is not None:
            raise InputError("run_speed", message("Give a running speed or choose the best one, but not both."))
        return BEST if best else speed_as_stored(percent)

    def _descriptions(self) -> dict[str, str]:
        descriptions = {name: each.description for name, each in STORAGE_CONTROLS.items() if self.has_storage}
        descriptions |= {name: each.description for name, each in CONTROLS.items()}
        return descriptions | ({AS_LOGGED: _AS_LOGGED_DESCRIPTION} if self.instance.log else {})

    def control_options(self) -> list[tuple[Any, str, str]]:
        """Each radio button with its label and its description."""
        described = zip(self["control"], self._descriptions().items(), strict=True)
        return [(button, CONTROL_LABELS[name], text) for button, (name, text) in described]

    def _default_order(self, added: Sequence[Mapping[str, Any]]) -> list[str]:
        units = [*self.instance.station.document_block()["units"], *added] if self.instance.station else added
        return [unit["name"] for unit in units if not unit.get("standby")]

    def _takes(self, key: str) -> bool:
        return self.cleaned_data.get("control") in CONTROLS_TAKING[key]

    def clean(self) -> dict[str, Any]:
        super().clean()
        for key, prefix in (("levels", "level_"), ("rules", "rules_"), ("added_storage_m3", "added_storage_m3")):
            for name in [name for name in self.errors if name.startswith(prefix) and not self._takes(key)]:
                del self.errors[name]
        return self.cleaned_data

    def is_valid(self) -> bool:
        parts = [self.added_units, *self.units, *([self.level_periods] if self.level_periods.is_bound else [])]
        return all([super().is_valid(), *(part.is_valid() for part in parts)])

    def _level_names(self) -> list[str | None]:
        """The units that have fields for levels, by the names that have just been typed; None for one removed."""
        rows, kept = self.added_units.forms, self.added_units.kept_forms
        added = [row.cleaned_data["name"] if row in kept else None for row in rows]
        return [*self.instance.unit_names, *added][: len(self.level_units)]

    def level_paths(self) -> dict[str, str]:
        return level_fields_by_path(self._level_names())

    def _storage_parts(self) -> dict[str, Any]:
        names = self._level_names()
        typed = {
            "levels": lambda: self.typed_levels(names),
            "level_periods": lambda: [row.block(names) for row in self.level_periods.kept_forms],
            "alternate": lambda: self.cleaned_data["alternate"] or None,
            "rules": self.typed_rules,
            "added_storage_m3": lambda: self.cleaned_data["added_storage_m3"],
        }
        return {key: value() if self._takes(key) else None for key, value in typed.items()}

    def apply(self) -> None:
        added = [row.block() for row in self.added_units.kept_forms]
        roles = {unit.name: unit.cleaned_data for unit in self.units}
        roles |= {row.cleaned_data["name"]: row.cleaned_data for row in self.added_units.kept_forms}
        order = sorted((name for name in roles if roles[name]["place"]), key=lambda name: roles[name]["place"])
        if not order:
            raise InputError("", message("At least one unit must run."))
        changes = {unit.name: block_of(UnitChangeSpec, unit.cleaned_data) for unit in self.units}
        parts = {
            "drives": [name for name in roles if roles[name]["has_drive"]],
            "order": [] if order == self._default_order(added) else order,
            "changes": {name: change for name, change in changes.items() if change},
            "added_units": added,
            "system": self.typed_system(),
            "run_speed": self._run_speed(),
        }
        blocks = {"scenarios": [block_of(ScenarioSpec, self.cleaned_data | parts | self._storage_parts())]}
        [scenario] = with_pumps_renamed(blocks, lambda pump: str(pump.pk))["scenarios"]
        if self.instance.station and scenario["control"] in STORAGE_CONTROLS:
            station = StationSpec.parse(self.instance.station.document_block())
            check_storage_scenario(station, ScenarioSpec.parse(scenario))
        scenarios = list(self.instance.scenarios)
        scenarios[self.position : self.position + 1] = [scenario]
        self.instance.scenarios = scenarios


class ScenarioListForm(AuditForm):
    """Every scenario's investment. The button that sends it may also copy, remove or move one scenario."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for position, scenario in enumerate(self.instance.scenarios):
            self.fields[f"investment_{position}"] = MoneyField(
                label=_("Investment"),
                initial=scenario.get("investment"),
                unit=self.instance.currency,
                help_text=_("Equipment and its installation.") if position else _("Usually none for the baseline."),
            )
        self.shown_scenarios = list(self.instance.scenarios)

    def rows(self) -> list[tuple[dict[str, Any], forms.BoundField]]:
        return [(scenario, self[f"investment_{position}"]) for position, scenario in enumerate(self.shown_scenarios)]

    def pressed(self, button: str) -> int | None:
        """The position of the scenario whose button of that name was pressed."""
        numbers = [str(number) for number in range(1, len(self.shown_scenarios) + 1)]
        return numbers.index(self.data[button]) if self.data.get(button) in numbers else None

    def apply(self) -> None:
        audit = self.instance
        audit.scenarios = [
            {key: value for key, value in (scenario | {"investment": self.cleaned_data[field.name]}).items() if value}
            for scenario, field in self.rows()
        ]
        if (position := self.pressed("copy")) is not None:
            append_scenario(audit, audit.scenarios[position])
        elif (position := self.pressed("remove")) is not None:
            del audit.scenarios[position]
        elif (position := self.pressed("baseline")) is not None:
            audit.scenarios.insert(0, audit.scenarios.pop(position))

    def store(self) -> Audit:
        """Most presses here only lead elsewhere, which is no change for the history."""
        is_rearranged = self.data.keys() & {"copy", "remove", "baseline"}
        return super().store() if is_rearranged or self.has_changed() else self.instance
