"""The steps that choose an audit's station, demand and price. A simple demand or price is typed on the spot."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form, NumberField
from audits.forms.base import AuditForm
from audits.models import Audit
from audits.scenarios import scenarios_following
from intake.document.demand import InlineDemand
from intake.document.tariff import TariffSpec
from modeling.physics import HOURS_PER_YEAR
from stations.forms.blocks import KindForm, block_of, flat
from stations.forms.columns import ColumnsField
from stations.models import DemandProfile, Log, Station, Tariff
from stations.models.source import Source


class SourceField(forms.ModelChoiceField):
    def __init__(self, model: type[Source], **options: Any) -> None:
        rows = model.objects.only("name", "block", "figures").order_by("name")
        errors = {"required": _("There is none to choose yet. Add one with a button below.")}
        super().__init__(rows, empty_label=None, error_messages=errors, **options)

    def label_from_instance(self, source: Any) -> str:
        return f"{source.name} — {source.summary}"


def _is_private(source: Any) -> bool:
    """Whether changing it in place would change no other audit."""
    return source is not None and source.audits.count() == 1


def _typed_source(audit: Audit, model: type[Source], shown: Source | None, block: dict[str, Any]) -> Any:
    """Keep what was typed in the source whose values the form showed, or else in a new one."""
    if shown is None:
        return model.create_from(audit.workspace, audit.name, block)
    if block != shown.block:
        shown.set_block(block)
        shown.save()
    return shown


class StationStepForm(AuditForm):
    station = forms.ModelChoiceField(
        Station.objects.only("name"), label=_("Station"), empty_label=None, help_text=_("Audits can share a station.")
    )

    def stored_values(self) -> dict[str, Any]:
        return {"station": self.instance.station_id}

    def apply(self) -> None:
        with scenarios_following(self.instance):
            self.instance.station = self.cleaned_data["station"]


class NewAuditForm(StationStepForm):
    class Meta(AuditForm.Meta):
        fields = ["name"]
        labels = {"name": _("Audit's name")}
        help_texts = {"name": _("The title of the report, such as “Riverside booster, 2025”.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        station: Any = self.fields["station"]
        station.required, station.empty_label = False, _("A new station")


class FlowRangeFields(Form):
    range_min_flow_m3h = NumberField(label=_("Least flow"), help_text=_("Of the whole station, such as at night."))
    range_max_flow_m3h = NumberField(
        label=_("Most flow"), help_text=_("Every flow between counts as equally frequent.")
    )
    range_hours = NumberField(label=_("Hours"), initial=HOURS_PER_YEAR, help_text=_("A whole year has 8760."))


class DemandStepForm(KindForm, FlowRangeFields, AuditForm):
    fields_of_kind = {
        "demand": ("demand",),
        "log": ("log",),
        "range": tuple(FlowRangeFields.base_fields),
        "regimes": ("regimes",),
    }

    kind = forms.ChoiceField(
        label=_("What is known of the demand"),
        widget=forms.RadioSelect,
        choices={
            "demand": _("A flow export, or another stored demand profile"),
            "log": _("The station's log of flow and power"),
            "range": _("Only the least and the most flow"),
            "regimes": _("A few flows, and the hours at each"),
        },
    )
    demand = SourceField(DemandProfile, label=_("Demand profile"), help_text=_("Those of this workspace."))
    log = SourceField(Log, label=_("Station log"), help_text=_("Its units must be named as the station's are."))
    regimes = ColumnsField(label=_("Regimes"), columns={"flow_m3h": _("flow"), "hours": _("hours")})

    def stored_values(self) -> dict[str, Any]:
        audit, demand = self.instance, self.instance.demand
        is_simple = demand and demand.kind in self.fields_of_kind and "head_m" not in demand.block[demand.kind]
        self.typed = demand if is_simple and _is_private(demand) else None
        values = {"demand": audit.demand_id, "log": audit.log_id, "kind": "log" if audit.log else "demand"}
        return values | (flat(self.typed.block) | {"kind": self.typed.kind} if self.typed else {})

    def apply(self) -> None:
        audit, values = self.instance, self.cleaned_data
        with scenarios_following(audit):
            audit.demand, audit.log = values.get("demand"), values.get("log")
            if block := block_of(InlineDemand, values):
                audit.demand = _typed_source(audit, DemandProfile, self.typed, block)


class PriceFields(Form):
    price_per_kwh = NumberField(
        label=_("Price of electricity"), key="price", unit=_("per kWh"), help_text=_("The mean, with network charges.")
    )
    currency = forms.CharField(label=_("Currency"), initial=_("EUR"), help_text=_("A code or a sign, for the report."))


class TariffStepForm(KindForm, PriceFields, AuditForm):
    fields_of_kind = {"flat": (*PriceFields.base_fields, "co2_kg_per_kwh"), "tariff": ("tariff",)}
    optional_fields = ("currency", "co2_kg_per_kwh")

    kind = forms.ChoiceField(
        label=_("What electricity costs"),
        widget=forms.RadioSelect,
        choices={"flat": _("One price"), "tariff": _("A stored tariff: time of use, hourly prices, a demand charge")},
    )
    co2_kg_per_kwh = NumberField(
        label=_("CO₂ of electricity"), key="co2", unit=_("kg/kWh"), help_text=_("Optional. Your supplier states it.")
    )
    tariff = SourceField(Tariff, label=_("Tariff"), help_text=_("Those of this workspace."))

    def stored_values(self) -> dict[str, Any]:
        tariff = self.instance.tariff
        is_simple = tariff and {key for key, value in tariff.block.items() if value} <= set(self.fields_of_kind["flat"])
        self.typed = tariff if is_simple and _is_private(tariff) else None
        values = {"tariff": self.instance.tariff_id, "kind": "tariff" if tariff and not self.typed else "flat"}
        return values | ({"currency": ""} | self.typed.block if self.typed else {})

    def apply(self) -> None:
        audit, values = self.instance, self.cleaned_data
        audit.tariff = values.get("tariff") or _typed_source(audit, Tariff, self.typed, block_of(TariffSpec, values))
