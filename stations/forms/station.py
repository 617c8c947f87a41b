"""The forms of a station and of its units."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form, NumberField, WorkspaceForm, rows_formset
from intake.document.station import MAX_UNITS, StationSpec, UnitSpec
from modeling.messages import InputError, message
from modeling.survey.motor_classes import MOTOR_CLASSES, POLES
from pumps.forms.fluid import FluidFields
from pumps.models import Pump
from stations.forms.blocks import block_of, default_of, flat
from stations.forms.columns import ColumnsField
from stations.forms.storage import StorageFields
from stations.forms.system import SystemFields
from stations.forms.trains import TrainFields
from stations.models import Station

TYPICAL_MOTOR_EFFICIENCY_PCT = 94
_BY_LOAD = {"load_pct": _("load"), "efficiency_pct": _("efficiency")}
# The fields that hold a whole block, for the errors whose path goes on inside it.
BLOCK_FIELDS = {
    "motor.by_load": "motor_by_load",
    "drive.by_load": "drive_by_load",
    "system.points": "system_points",
    "storage.volumes": "storage_volumes",
}


def pump_field(**options: Any) -> forms.ModelChoiceField:
    usual: dict[str, Any] = {"label": _("Pump"), "empty_label": _("Choose a pump")}
    return forms.ModelChoiceField(Pump.objects.only("name"), **usual | options)


class MotorFields(Form):
    motor_efficiency_pct = NumberField(
        label=_("Motor efficiency"), required=False, help_text=_("At full load, from the motor's nameplate.")
    )
    motor_rated_power_kw = NumberField(
        label=_("Motor's rated power"),
        required=False,
        help_text=_("Optional. Adds part-load losses and overload checks."),
    )
    motor_by_load = ColumnsField(label=_("Motor efficiency by load"), columns=_BY_LOAD, required=False)
    motor_efficiency_class = forms.ChoiceField(
        label=_("Efficiency class"),
        choices={"": _("Not known")} | {name: name for name in MOTOR_CLASSES},
        required=False,
        help_text=_("Gives the efficiency, if that is left empty. Needs the rated power."),
    )
    motor_poles = forms.TypedChoiceField(
        label=_("Poles"),
        choices={"": _("Not known")} | {poles: str(poles) for poles in POLES},
        coerce=int,
        empty_value=None,
        required=False,
        help_text=_("For the class: 2 near 3,000 rpm, 4 near 1,500. If not known, 4."),
    )
    motor_voltage_v = NumberField(
        label=_("Rated voltage"), required=False, help_text=_("Between lines, as the motor is connected.")
    )
    motor_current_a = NumberField(
        label=_("Rated current"), required=False, help_text=_("At that voltage. Turns a clamp meter's amps into power.")
    )
    motor_power_factor = NumberField(label=_("Power factor"), required=False, help_text=_("cos φ at full load."))


class EquipmentFields(MotorFields, TrainFields):
    drive_efficiency_pct = NumberField(
        label=_("Drive efficiency"),
        required=False,
        help_text=_("Counts only in scenarios that give this unit a drive. Typical losses if empty."),
    )
    drive_by_load = ColumnsField(label=_("Drive efficiency by load"), columns=_BY_LOAD, required=False)
    wear_factor = NumberField(
        label=_("Wear factor"),
        required=False,
        help_text=_("Efficiency as a share of the data sheet's: 1 as new, 0.9 if worn by a tenth."),
    )
    head_factor = NumberField(
        label=_("Head factor"),
        required=False,
        help_text=_("Head as a share of the data sheet's, at the same flow and power."),
    )


class UnitForm(EquipmentFields):
    name = forms.CharField(label=_("Unit's name"), help_text=_("As at the station, such as P1."))
    pump = pump_field(help_text=_("From this workspace's catalog."))
    standby = forms.BooleanField(
        label=_("On standby"), required=False, help_text=_("Runs only in scenarios that give it a place in the order.")
    )
    running_hours = NumberField(
        label=_("Running time a year"), required=False, help_text=_("By its hour counter. For the site survey.")
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.initial:
            self.initial = new_unit()

    def block(self) -> dict[str, Any]:
        """The unit's readings are not on this form, and stay as they are."""
        return block_of(UnitSpec, self.cleaned_data | {"tests": self.initial.get("tests")})


UnitRows = rows_formset(UnitForm, MAX_UNITS)


def new_unit(**values: Any) -> dict[str, Any]:
    return {
        "motor_efficiency_pct": TYPICAL_MOTOR_EFFICIENCY_PCT,
        "wear_factor": default_of(UnitSpec, "wear_factor"),
    } | values


def unit_initial(block: dict[str, Any]) -> dict[str, Any]:
    return {"wear_factor": default_of(UnitSpec, "wear_factor")} | flat(block)


class StationForm(StorageFields, SystemFields, FluidFields, WorkspaceForm):
    no_system_label = _("The head in the demand profile or the log")

    arrangement = forms.ChoiceField(
        label=_("The units work"),
        choices={"parallel": _("In parallel"), "series": _("In series")},
        help_text=_("In parallel their flows add up; in series, as on oil lines, their heads."),
    )
    npsh_available_m = NumberField(
        label=_("NPSH available"),
        required=False,
        help_text=_("Checked against the NPSH that each pump requires. With a well, give it at the lowest level."),
    )
    storage_m3 = NumberField(
        label=_("Storage volume"),
        required=False,
        help_text=_("Between the start and stop levels of a wet well or tank. Gives the starts of on-off control."),
    )
    stopped_below_m3h = NumberField(
        label=_("Stopped at flows up to"),
        required=False,
        help_text=_("What the flow meter reads while the pumps stand. If empty, it is found in the demand series."),
    )
    no_gravity_flow = forms.BooleanField(
        label=_("No flow by gravity"),
        required=False,
        help_text=_("The liquid cannot pass the stopped pumps, so one runs even where no head is needed."),
    )

    class Meta:
        model = Station
        fields = ["name", "description"]
        labels = {"name": _("Station's name")}
        help_texts = {"name": _("As the client knows it."), "description": _("Optional notes for your team.")}
        widgets = {"description": forms.Textarea({"rows": 2})}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial.update(self.instance.fluid | self.instance.settings)
        self.initial["no_gravity_flow"] = not self.instance.settings.get("gravity_flow", True)
        if not self.instance._state.adding:
            self.show_system(self.instance.settings.get("system"))
            self.show_storage(self.instance.settings.get("storage"))

    def store(self, units: Sequence[UnitForm]) -> Station:
        if not units:
            raise InputError("", message("Add at least one unit."))
        self.instance.fluid = self.fluid_block()
        parts = {"system": self.typed_system(), "gravity_flow": False if self.cleaned_data["no_gravity_flow"] else None}
        block = block_of(StationSpec, self.cleaned_data | parts | {"storage": self.typed_storage()})
        self.instance.store(block | {"units": [unit.block() for unit in units]})
        return self.instance
