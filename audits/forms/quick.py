"""The quick audit: one page that makes a pump, a station, a demand, a tariff and an audit of them."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField
from accounts.models import Workspace
from audits.forms.steps import FlowRangeFields, PriceFields
from audits.importing import import_audit
from audits.models import Audit
from audits.scenarios import throttling_against_drives
from intake.document import FORMAT
from intake.document.curves import NameplateSpec
from intake.document.demand import InlineDemand
from intake.document.station import MAX_UNITS, MotorSpec
from intake.document.tariff import TariffSpec
from modeling.messages import within
from stations.forms.blocks import block_of
from stations.forms.station import TYPICAL_MOTOR_EFFICIENCY_PCT

# Where the document's paths differ from the form's names.
FIELD_OF_PATH = {
    "point.head_m": "static_head_m",
    "point.flow_m3h": "range_max_flow_m3h",
    "investment": "drive_price",
    "pumps": "nameplate_head_m",
    **{f"nameplate.{key}": f"nameplate_{key}" for key in ("flow_m3h", "head_m", "efficiency_pct")},
    "rated_speed_rpm": "rated_speed_rpm",
}


class QuickAuditForm(FlowRangeFields, PriceFields):
    name = forms.CharField(
        label=_("Station's name"), max_length=150, initial=_("Quick audit"), help_text=_("The title of the report.")
    )
    nameplate_flow_m3h = NumberField(label=_("Rated flow"), help_text=_("Of one pump, from its nameplate."))
    nameplate_head_m = NumberField(label=_("Rated head"), help_text=_("From the nameplate."))
    nameplate_efficiency_pct = NumberField(
        label=_("Pump efficiency"), required=False, help_text=_("Estimated from the pump's size if empty.")
    )
    rated_speed_rpm = NumberField(
        label=_("Rated speed"), required=False, help_text=_("Optional. Sharpens the estimate.")
    )
    motor_efficiency_pct = NumberField(
        label=_("Motor efficiency"),
        initial=TYPICAL_MOTOR_EFFICIENCY_PCT,
        help_text=_("At full load, from the motor's nameplate."),
    )
    unit_count = forms.IntegerField(
        label=_("Pumps on duty"),
        initial=1,
        min_value=1,
        max_value=MAX_UNITS,
        help_text=_("Alike and in parallel, without standby."),
    )
    static_head_m = NumberField(
        label=_("Static head"), help_text=_("The lift or the set-point: the head at zero flow.")
    )
    needed_head_m = NumberField(
        label=_("Head needed at the most flow"),
        required=False,
        help_text=_("If empty, the system is taken to need the rated head at all the pumps' rated flow."),
    )
    drive_price = NumberField(
        label=_("Price of one drive"),
        key="money",
        min_value=0,
        required=False,
        help_text=_("Installed. If empty, the drives count as free."),
    )

    def create_audit(self, workspace: Workspace) -> Audit:
        values = self.cleaned_data
        names = [f"P{number}" for number in range(1, values["unit_count"] + 1)]
        pump_name = gettext("%(station)s pump") % {"station": values["name"]}
        # Checked first, or a fault in either would be reported again for each place where it is used.
        with within("nameplate"):
            nameplate = NameplateSpec.parse(block_of(NameplateSpec, values, "nameplate_")).as_data()
        with within("motor"):
            motor = MotorSpec.parse(block_of(MotorSpec, values, "motor_")).as_data()
        baseline, drives = throttling_against_drives(names)
        document = {
            "format": FORMAT,
            "name": values["name"],
            "pumps": {
                pump_name: {
                    "nameplate": nameplate,
                    "rated_speed_rpm": values["rated_speed_rpm"],
                }
            },
            "station": {
                "system": {"static_head_m": values["static_head_m"], "point": self._known_duty()},
                "units": [{"name": name, "pump": pump_name, "motor": motor} for name in names],
            },
            "demand": block_of(InlineDemand, values),
            "tariff": block_of(TariffSpec, values),
            "scenarios": [baseline, drives | {"investment": (values["drive_price"] or 0) * len(names)}],
        }
        return import_audit(workspace, document, {})

    def _known_duty(self) -> dict[str, Any]:
        values = self.cleaned_data
        if values["needed_head_m"] is not None:
            return {"flow_m3h": values["range_max_flow_m3h"], "head_m": values["needed_head_m"]}
        return {"flow_m3h": values["unit_count"] * values["nameplate_flow_m3h"], "head_m": values["nameplate_head_m"]}
