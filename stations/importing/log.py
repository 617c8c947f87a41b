"""Importing a station's log."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.access import WorkspaceRequest
from accounts.forms import Form, NumberField, rows_formset
from intake.document.base import MAX_NAME_LENGTH, require_distinct
from intake.document.files import MAX_LOGGED_UNITS, LogSpec, UnitColumns
from intake.log_columns import guess_log_columns, match_units
from intake.log_file import STATION_QUANTITIES, UNIT_QUANTITIES, UNIT_SIGNALS, named_columns
from intake.tables.columns import FLOW, HEAD, LEVEL, POWER, SPEED, Quantity, multiples_in
from intake.tables.time_columns import signal_columns
from modeling.messages import InputError, Problem
from stations.importing.fields import ColumnField, OptionField, UnitField, offer_columns
from stations.importing.series import VOLUME_KINDS, SeriesImport
from stations.models import Log, Station, Upload

_UNIT_FIELDS = {FLOW: "flow_unit", POWER: "power_unit", SPEED: "speed_unit", LEVEL: "level_unit", HEAD: "head_unit"}
_ALL_COLUMNS = _("For such columns with no clear unit in the header. If all have one, for all.")


class UnitColumnsForm(Form):
    name = forms.CharField(label=_("Unit's name"), max_length=MAX_NAME_LENGTH, help_text=_("As in the station."))
    flow = ColumnField(_("Flow"))
    power = ColumnField(_("Electrical power"))
    frequency = ColumnField(_("Frequency or speed"))
    rated_speed_rpm = NumberField(label=_("Rated speed"), required=False, help_text=_("If the log is in rpm."))
    current = ColumnField(_("Line current"), _("In amperes, if the power is not logged."))
    running = ColumnField(_("Run signal"), _("1 and 0, or ON and OFF, if the unit's flow is not logged."))

    def __init__(self, *args: Any, columns: Sequence[str], unit_names: Sequence[str], **options: Any) -> None:
        super().__init__(*args, **options)
        offer_columns(self, columns)
        if unit_names:
            choices = [("", "—"), *zip(unit_names, unit_names, strict=True)]
            self.fields["name"] = forms.ChoiceField(label=self.fields["name"].label, choices=choices)


class LogImport(SeriesImport):
    label = _("Station log: flows, power and frequency")
    key = "log"
    model = Log
    unit_fields = {key: _UNIT_FIELDS[quantity] for key, quantity in (STATION_QUANTITIES | UNIT_QUANTITIES).items()}
    rare_field_names = (*_UNIT_FIELDS.values(), "volume_is", *SeriesImport.rare_field_names)

    calibrate_until = forms.DateField(
        label=_("Calibrate until"),
        required=False,
        widget=forms.DateInput({"type": "date"}),
        help_text=_("Later rows test the model. Leave empty for an automatic split."),
    )
    rated_frequency_hz = NumberField(label=_("Rated frequency"), required=False, help_text=_("50 Hz if left empty."))
    total_flow = ColumnField(_("Total flow"), _("Needed if the units' own flows are not logged."))
    total_power = ColumnField(_("Total power"), _("Needed if the units' own power is not logged."))
    suction_level = ColumnField(_("Suction level"), _("It lowers the static head row by row."))
    discharge_level = ColumnField(_("Level in the tank"), _("It raises the static head row by row."))
    well_area_m2 = NumberField(
        label=_("Area of the wet well"), required=False, help_text=_("If no flow is logged, the level gives it.")
    )
    head = ColumnField(_("Head"), _("Across the pumps, if it is logged."))
    suction_pressure = ColumnField(_("Suction pressure"), _("If head is not logged."))
    discharge_pressure = ColumnField(_("Discharge pressure"), _("If head is not logged."))
    gauge_height_m = NumberField(
        label=_("Height of the discharge gauge"),
        required=False,
        help_text=_("Above the suction gauge, or above the level's zero."),
    )
    flow_unit = UnitField(_("Unit of flow"), FLOW, _ALL_COLUMNS)
    power_unit = UnitField(_("Unit of power"), POWER, _ALL_COLUMNS)
    speed_unit = UnitField(_("Unit of speed"), SPEED, _ALL_COLUMNS)
    level_unit = UnitField(_("Unit of level"), LEVEL, _ALL_COLUMNS)
    head_unit = UnitField(_("Unit of head"), HEAD, _ALL_COLUMNS)
    volume_is = OptionField(_("Volumes and energies are"), VOLUME_KINDS, _("For columns that leave it unclear."))

    def __init__(self, request: WorkspaceRequest, upload: Upload) -> None:
        super().__init__(request, upload)
        choices = {"columns": self.table.names, "unit_names": self._unit_names}
        self.rows = rows_formset(UnitColumnsForm, MAX_LOGGED_UNITS)(self.data, prefix="units", form_kwargs=choices)

    @cached_property
    def _unit_names(self) -> list[str]:
        station = self.from_query("station", Station)
        return [unit.name for unit in station.units.all()] if station else []

    def guess(self) -> dict[str, Any]:
        columns = sorted({*self.readings, *signal_columns(self.table)})
        station, units = guess_log_columns([self.table.names[column] for column in columns])
        numbers = list(units)[:MAX_LOGGED_UNITS]
        names = match_units(numbers, self._unit_names) if self._unit_names else {each: f"P{each}" for each in numbers}
        return super().guess() | station | _as_rows([units[number] | {"name": names[number]} for number in numbers])

    def stored(self) -> dict[str, Any]:
        values = super().stored()
        if values:
            spec = LogSpec.parse(self.source.block)
            for column, quantity in named_columns(spec).values():
                if field := _UNIT_FIELDS.get(quantity):
                    values[field] = values.get(field) or spec.column_units.get(column)
            values["calibrate_until"] = values.get("calibrate_until", "")[:10]
            values |= _as_rows([columns | {"name": name} for name, columns in values.get("units", {}).items()])
        return values

    def field_named(self, name: str) -> forms.Field | None:
        return super().field_named(name) or UnitColumnsForm.base_fields.get(name.rpartition("-")[2])

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.rows.is_valid()])

    def column_roles(self) -> dict[str, str]:
        of_units = {
            row[key].data: f"{row['name'].data or ''} · {self.role_text(row[key])}"
            for row in self.rows.kept_forms
            for key in UNIT_QUANTITIES | UNIT_SIGNALS
        }
        return super().column_roles() | of_units

    def block(self) -> dict[str, Any]:
        rows = [row.cleaned_data for row in self.rows.kept_forms]
        require_distinct("units[{}].name", [row["name"] for row in rows])
        block = {"file": self.upload.name} | self.given(LogSpec.model_fields)
        block["units"] = {row["name"]: {key: row[key] for key in UnitColumns.model_fields if row[key]} for row in rows}
        self._quantities = dict(named_columns(LogSpec.parse(block)).values())
        units = {column: unit for quantity in _UNIT_FIELDS for column, unit in self._units_given(quantity).items()}
        return block | {"column_units": units}

    def _units_given(self, quantity: Quantity) -> dict[str, str]:
        """One field stands for several columns. Left as it was, it keeps the unit that each was stored with."""
        field, stored = _UNIT_FIELDS[quantity], self.stored()
        if not (unit := self.cleaned_data[field]):
            return {}
        columns = [column for column, each in self._quantities.items() if each is quantity]
        unclear = [column for column in columns if not quantity.unit_in(column)]
        with_factor = [column for column in unclear if unit in [each.name for each in multiples_in(column)]]
        kept = {}
        if unit == self.fields[field].prepare_value(stored.get(field)):
            whole = {self.whole_name(column): each for column, each in stored["column_units"].items()}
            kept = {column: whole[column] for column in columns if column in whole}
        return dict.fromkeys(with_factor or unclear or kept or columns, unit) | kept

    @contextmanager
    def checking(self) -> Iterator[None]:
        with self.saving(formsets={"units": self.rows}):
            try:
                yield
            except InputError as error:
                raise InputError.of([self._on_this_form(problem) for problem in error.problems]) from None

    def _on_this_form(self, problem: Problem) -> Problem:
        """The block knows units by name, and a unit of measure by its column; the form has rows and quantities."""
        if problem.field.startswith("column_units."):
            return replace(problem, field=_UNIT_FIELDS[self._quantities[problem.field.removeprefix("column_units.")]])
        for position, row in enumerate(self.rows.kept_forms):
            unit, key = f"units.{row.cleaned_data['name']}", problem.field.rpartition(".")[2]
            if problem.field in (unit, f"{unit}.{key}"):
                return replace(problem, field=f"units[{position}].{key}")
        return problem


def _as_rows(units: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    cells = {f"units-{position}-{key}": value for position, unit in enumerate(units) for key, value in unit.items()}
    return cells | {"units-TOTAL_FORMS": len(units), "units-INITIAL_FORMS": 0}
