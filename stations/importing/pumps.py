"""Importing pumps' curves, their tests, and EPANET files."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField
from intake.document.scenarios import ScenarioSpec
from intake.document.storage import StorageSpec
from intake.epanet import read_epanet
from intake.epanet.station import as_reason, read_station
from intake.pump_file import load_pump_file, load_tests_file
from intake.pump_tables.choice import candidates, guess_columns
from intake.pump_tables.layouts import layout_of
from intake.pump_tables.options import ROLES, PumpTableOptions
from intake.pump_tables.turning import upright
from intake.tables.table import Table
from modeling.messages import InputError, Message, message
from pumps.models import Pump
from reporting.storage.terms import scenario_terms, storage_facts
from stations.forms.charges import ChargeFields
from stations.importing.base import ImportForm, Saved, TableImportForm
from stations.importing.catalog import pump_name, store_epanet, store_pumps
from stations.importing.fields import ColumnField, OptionField, UnitField
from stations.importing.pump_previews import preview_pump, pumps_chart, tests_chart

_UNIT_FIELDS = {
    "flow_unit": ("flow",),
    "head_unit": ("head", "npshr"),
    "power_unit": ("power", "shaft_power", "electrical_power"),
    "pressure_unit": ("suction_pressure", "discharge_pressure"),
    "speed_unit": ("speed",),
    "torque_unit": ("torque",),
    "density_unit": ("density",),
}
_NAME_HELP = _("Used where the file gives a pump no name, or only a number.")


def _saved_pumps(pumps: list[Pump]) -> Saved:
    text = gettext("Pumps added to the catalog: %(count)d.") % {"count": len(pumps)}
    return Saved(pumps[0], text, reverse("pumps:list") if len(pumps) > 1 else None)


class PointsImport(TableImportForm):
    key = "pump"
    preview_template = "stations/data/pumps_preview.html"
    unit_fields = {role: field for field, roles in _UNIT_FIELDS.items() for role in roles}
    error_fields = {f"units.{role}": field for role, field in unit_fields.items()}
    rare_field_names = (*list(_UNIT_FIELDS)[3:], "decimal_mark", *TableImportForm.rare_field_names)

    flow = ColumnField(_("Flow"))
    head = ColumnField(_("Head or pressure rise"))
    efficiency = ColumnField(_("Efficiency"), _("In percent or as a fraction."))
    shaft_power = ColumnField(_("Shaft power"))
    electrical_power = ColumnField(_("Electrical power"))
    power = ColumnField(_("Power of unstated kind"))
    npshr = ColumnField(_("NPSH required"))
    speed = ColumnField(_("Frequency or speed"), _("A sheet's name or title can give it too."))
    suction_pressure = ColumnField(_("Suction pressure"))
    discharge_pressure = ColumnField(_("Discharge pressure"))
    torque = ColumnField(_("Torque"))
    density = ColumnField(_("Density"))
    flow_unit = UnitField(_("Unit of flow"), ROLES["flow"], _("Overrides the header."))
    head_unit = UnitField(_("Unit of head"), ROLES["head"], _("Overrides the header."))
    power_unit = UnitField(_("Unit of power"), ROLES["power"], _("Overrides the header."))
    pressure_unit = UnitField(_("Unit of pressure"), ROLES["head"], _("Overrides the header."))
    speed_unit = UnitField(_("Unit of speed"), ROLES["speed"], _("Overrides the header."))
    torque_unit = UnitField(_("Unit of torque"), ROLES["torque"], _("Overrides the header."))
    density_unit = UnitField(_("Unit of density"), ROLES["density"], _("Overrides the header."))
    power_is = OptionField(
        _("Kind of power"),
        {"shaft": _("Shaft power"), "electrical": _("Electrical power")},
        _("Electrical power holds the motor's losses."),
        _("As in the header"),
    )
    density_kg_m3 = NumberField(label=_("Density of the liquid"), required=False, help_text=_("Water if left empty."))

    def prepare(self, values: Mapping[str, Any]) -> None:
        super().prepare(values)
        self.has_columns = layout_of(self.table) == "wide"
        if not self.has_columns:
            for role in ROLES:
                del self.fields[role]

    def as_read(self, table: Table) -> Table:
        return upright(table)

    def likely_table(self, tables: Mapping[str, Table]) -> Table:
        return max(tables.values(), key=lambda table: "flow" in candidates(table))

    def sheet_choices(self) -> list[tuple[str, Any]]:
        return [("", _("All sheets"))]

    def guess(self) -> dict[str, Any]:
        return super().guess() | (guess_columns(self.table) if self.has_columns else {})

    def options(self) -> PumpTableOptions:
        options = self.given(PumpTableOptions.model_fields)
        options["units"] = {
            role: unit for field, unit in self.given(_UNIT_FIELDS).items() for role in _UNIT_FIELDS[field]
        }
        # Left as guessed, each sheet keeps its own guess, since their headers may differ a little.
        if self.has_columns and self.given(ROLES) != guess_columns(self.table):
            options["columns"] = self.given(ROLES)
        return PumpTableOptions.parse(options)


class PumpsImport(PointsImport):
    label = _("Pump curves")
    field_order = ["name", "sheet", "rated_speed_rpm"]

    rated_speed_rpm = NumberField(
        label=_("Rated speed"), required=False, help_text=_("Of several speeds in the file, the highest if left empty.")
    )

    def prepare(self, values: Mapping[str, Any]) -> None:
        super().prepare(values)
        self.fields["name"].help_text = _NAME_HELP

    def guess(self) -> dict[str, Any]:
        speed = re.search(r"(\d{3,5}) ?(rpm|об)", self.upload.name.lower())
        return super().guess() | ({"rated_speed_rpm": int(speed[1])} if speed else {})

    def preview(self) -> dict[str, Any]:
        notes: list[Message] = []
        locale, blocks = self.request.locale, load_pump_file(self.options(), self.content, notes)
        pumps = [
            preview_pump(key, pump_name(self.cleaned_data["name"], key), each, locale) for key, each in blocks.items()
        ]
        left_out = self.request.POST.getlist("leave_out")
        self.chosen = {pump.key: pump.block for pump in pumps if pump.curve and pump.key not in left_out}
        chart = pumps_chart([pump for pump in pumps if pump.key not in left_out], locale)
        choices = {"left_out": left_out, "can_leave_out": len(pumps) > 1}
        return {"pumps": pumps, "chart": chart, "notes": list(map(locale.render, notes))} | choices

    def save(self) -> Saved:
        if not self.chosen:
            raise InputError("", message("There is no pump to save."))
        return _saved_pumps(store_pumps(self.workspace, self.chosen, self.cleaned_data["name"]))


class TestsImport(PointsImport):
    label = _("Test readings of a pump")
    error_fields = PointsImport.error_fields | {"motor": "motor_efficiency_pct", "rated_speed_rpm": "pump"}
    field_order = ["pump", "name", "sheet"]

    pump = forms.ModelChoiceField(Pump.objects.order_by("name"), label=_("Pump"), help_text=_("That was tested."))
    motor_efficiency_pct = NumberField(
        label=_("Motor efficiency"), required=False, help_text=_("Needed with electrical power.")
    )

    def guess(self) -> dict[str, Any]:
        return super().guess() | {"pump": self.from_query("pump", Pump)}

    def preview(self) -> dict[str, Any]:
        notes: list[Message] = []
        self.readings = load_tests_file(self.options(), self.content, self.cleaned_data["pump"].parsed(), notes)
        return {
            "chart": tests_chart(self.readings, self.request.locale),
            "readings": len(self.readings["flow_m3h"]),
            "notes": list(map(self.request.locale.render, notes)),
        }

    def save(self) -> Saved:
        pump, readings = self.cleaned_data["pump"], self.readings | {"name": self.cleaned_data["name"]}
        if efficiency := self.cleaned_data["motor_efficiency_pct"]:
            readings["motor"] = {"efficiency_pct": efficiency}
        if density := self.cleaned_data["density_kg_m3"]:
            readings["fluid"] = {"density_kg_m3": density}
        pump.add_tests(readings)
        return Saved(pump, gettext("The readings have been added."), reverse("pumps:tests", args=[pump.pk]))


class EpanetImport(ImportForm):
    label = _("EPANET network: pumps and prices")
    key = "pump"
    preview_template = "stations/data/epanet_preview.html"

    currency = ChargeFields.base_fields["currency"]

    def prepare(self, values: Mapping[str, Any]) -> None:
        self.imported = read_epanet(self.content, self.request.locale)
        self.fields["name"].help_text = _NAME_HELP
        if not self.imported.tariffs:
            del self.fields["currency"]

    def preview(self) -> dict[str, Any]:
        locale, prefix = self.request.locale, self.cleaned_data["name"]
        pumps = [preview_pump(key, pump_name(prefix, key), each, locale) for key, each in self.imported.pumps.items()]
        notes = [locale.render(note) for note in self.imported.notes]
        details = {
            "pumps": pumps,
            "chart": pumps_chart(pumps, locale),
            "notes": notes,
            "tariffs": self.imported.tariffs,
        }
        return details | ({} if "save" in self.data else self._whole_station())

    def _whole_station(self) -> dict[str, Any]:
        locale = self.request.locale
        try:
            station = read_station(self.content, "", locale)
        except InputError as error:
            return {"why_not_whole": as_reason(error)}
        storage = StorageSpec.parse(station.document["station"]["storage"])
        terms = scenario_terms(ScenarioSpec.parse(station.document["scenarios"][0]), locale)
        facts = [*storage_facts(storage, locale), (gettext("Control"), "; ".join(terms))]
        return {"station_facts": facts, "station_notes": station.notes}

    def save(self) -> Saved:
        currency = self.cleaned_data.get("currency", "")
        return _saved_pumps(store_epanet(self.workspace, self.imported, self.cleaned_data["name"], currency)[0])
