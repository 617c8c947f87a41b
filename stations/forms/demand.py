"""A demand that is typed: regimes, typical days, or just its least and most flow."""

import re
from typing import Any

from django import forms
from django.utils.functional import lazy
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import NumberField, WorkspaceForm, format_number, parse_number, rows_formset
from intake.document.base import MAX_NAME_LENGTH
from intake.document.demand import FlowRangeSpec, TypicalDaySpec
from modeling.physics import HOURS_PER_YEAR
from stations.forms.blocks import KindForm, block_of
from stations.forms.columns import ColumnsField
from stations.forms.seasons import SeasonForm
from stations.models import DemandProfile

_REGIME_COLUMNS = {"flow_m3h": pgettext_lazy("demand", "Flow"), "hours": _("Duration")}
_KINDS = {
    "regimes": _("Regimes: flows and their hours"),
    "regimes_with_heads": _("Regimes, each with its own head"),
    "typical_days": _("Typical days by season"),
    "range": _("Only the least and the most flow"),
}


class DayFlowsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return "  ".join(format_number(current_locale().shown("flow_m3h", flow)) for flow in value)

    def clean(self, value: Any) -> list[float]:
        cells = re.split(r"[;\t\r\n]+" if re.search(r"[;\t]", value or "") else r",?\s+", super().clean(value))
        return [current_locale().stored("flow_m3h", parse_number(cell)) for cell in cells if cell.strip()]


def _day_help() -> str:
    text = gettext("In %(unit)s, at equal steps from midnight: 24 for hourly flows. Type with spaces, or paste cells.")
    return text % {"unit": current_locale().symbol("flow_m3h")}


class TypicalDayForm(SeasonForm):
    field_order = ["name", "days", "months", "flow_m3h"]

    name = forms.CharField(
        label=_("Name"), required=False, max_length=MAX_NAME_LENGTH, help_text=_("Such as “summer weekday”.")
    )
    flow_m3h = DayFlowsField(
        label=_("Flows through the day"),
        max_length=5000,
        widget=forms.Textarea({"rows": 2}),
        help_text=lazy(_day_help, str)(),
    )


class DemandForm(KindForm, WorkspaceForm):
    rows_kind = "typical_days"
    rows_class = rows_formset(TypicalDayForm, max_rows=24, min_rows=1)
    add_row_label = _("Add a typical day")
    fields_of_kind = {
        "regimes": ("regimes",),
        "regimes_with_heads": ("regimes_with_heads",),
        "range": ("min_flow_m3h", "max_flow_m3h", "hours"),
    }

    kind = forms.ChoiceField(label=_("What is known"), choices=_KINDS, initial="regimes", widget=forms.RadioSelect)
    regimes = ColumnsField(label=_("Regimes"), columns=_REGIME_COLUMNS)
    regimes_with_heads = ColumnsField(label=_("Regimes"), columns=_REGIME_COLUMNS | {"head_m": _("Head")})
    min_flow_m3h = NumberField(label=_("Least flow"), help_text=_("At night, for example."))
    max_flow_m3h = NumberField(label=_("Peak flow"), help_text=_("Every flow in between counts as equally frequent."))
    hours = NumberField(label=_("Duration"), initial=HOURS_PER_YEAR, help_text=_("A year has 8,760 hours."))

    class Meta:
        model = DemandProfile
        fields = ["name"]
        help_texts = {"name": _("How it appears in lists and reports.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if block := self.instance.block:
            kind = "regimes_with_heads" if "head_m" in block.get("regimes", ()) else self.instance.kind
            self.initial.update({"kind": kind, kind: block[self.instance.kind], **block.get("range", {})})

    def initial_rows(self) -> list[dict[str, Any]]:
        return (self.instance.block or {}).get("typical_days", [])

    def error_fields(self) -> dict[str, str]:
        return {"regimes": self.cleaned_data["kind"], "typical_days": "kind"}

    def block(self, rows: list[dict[str, Any]]) -> dict[str, Any]:
        kind = self.cleaned_data["kind"]
        if kind == "typical_days":
            return {kind: [block_of(TypicalDaySpec, row) for row in rows]}
        if kind == "range":
            return {kind: block_of(FlowRangeSpec, self.cleaned_data)}
        return {"regimes": self.cleaned_data[kind]}


class SeriesNameForm(WorkspaceForm):
    """A series that came inside an audit file has nothing else to edit here."""

    class Meta:
        model = DemandProfile
        fields = ["name"]
