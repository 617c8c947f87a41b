"""What a full audit needs beyond a survey: the system, the demand, and how the station is run."""

from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField
from audits.forms.base import MoneyField, show_currency
from audits.forms.steps import FlowRangeFields, PriceFields
from audits.from_survey import audit_from_survey, driven_units, scenarios_from_today
from audits.models import Audit
from audits.scenarios import CONTROL_LABELS
from intake.document.demand import InlineDemand
from intake.document.tariff import TariffSpec
from modeling.physics import HOURS_PER_YEAR
from stations.forms.blocks import block_of
from stations.models import DemandProfile, Survey, Tariff

FIELD_OF_PATH = {
    "point.head_m": "needed_head_m",
    "point.flow_m3h": "range_max_flow_m3h",
    "overhaul": "overhaul_price",
}


_RANGE_STEPS = 40


def _whole_year(demand: dict[str, Any]) -> dict[str, Any]:
    """A range of flows for part of the year, with the rest as a standstill: a shorter period is scaled up to a year."""
    span = InlineDemand.parse(demand).range
    if not span or span.hours >= HOURS_PER_YEAR:
        return demand
    flows = np.linspace(span.min_flow_m3h, span.max_flow_m3h, _RANGE_STEPS + 1)
    hours = span.hours / _RANGE_STEPS * np.array([0.5, *[1] * (_RANGE_STEPS - 1), 0.5])
    return {"regimes": {"flow_m3h": [0, *flows.tolist()], "hours": [HOURS_PER_YEAR - span.hours, *hours.tolist()]}}


class SurveyAuditForm(FlowRangeFields, PriceFields):
    """Asks only for what the survey and its station do not have."""

    static_head_m = NumberField(
        label=_("Static head"), help_text=_("The lift or the set-point: the head at zero flow.")
    )
    needed_head_m = NumberField(
        label=_("Head needed at the most flow"), help_text=_("Behind any valve that throttles the pumps.")
    )
    control = forms.ChoiceField(label=_("How the flow is set today"))
    overhaul_price = MoneyField(
        label=_("Price of one overhaul"), min_value=0, help_text=_("Optional. With it, overhauls are ranked.")
    )

    def __init__(self, *args: Any, survey: Survey, **options: Any) -> None:
        super().__init__(*args, **options)
        self.survey, self.driven = survey, driven_units(survey)
        control: Any = self.fields["control"]
        controls = [*(["speed"] if self.driven else []), "throttle", "cycle", "bypass"]
        control.choices = [(name, gettext(CONTROL_LABELS[name])) for name in controls]
        self.fields["range_hours"].label = _("Hours a year with these flows")
        self.fields["range_hours"].help_text = _("Count the pauses between starts too. In the rest, nothing flows.")
        self.initial["currency"] = currency = survey.sheet.get("currency", "")
        self.fields["currency"].required = False
        show_currency(self, currency)
        if survey.tariff_block:
            del self.fields["price_per_kwh"], self.fields["currency"]
        if survey.station and "system" in survey.station.settings:
            del self.fields["static_head_m"], self.fields["needed_head_m"]

    def create_audit(self) -> Audit:
        values, workspace, system = self.cleaned_data, self.survey.workspace, None
        if "static_head_m" in values:
            point = {"flow_m3h": values["range_max_flow_m3h"], "head_m": values["needed_head_m"]}
            system = {"static_head_m": values["static_head_m"], "point": point}
        audit = audit_from_survey(self.survey, system)
        audit.demand = DemandProfile.create_from(workspace, audit.name, _whole_year(block_of(InlineDemand, values)))
        audit.tariff = audit.tariff or Tariff.create_from(workspace, audit.name, block_of(TariffSpec, values))
        audit.scenarios = scenarios_from_today(audit, values["control"], self.driven)
        if values["overhaul_price"] is not None:
            audit.retrofit = {"overhaul": {"fixed": values["overhaul_price"]}}
        audit.save()
        return audit
