"""The fields of a system curve, for a station and for a scenario that changes it."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField
from intake.document.station import SystemSpec
from modeling.messages import InputError, message
from stations.forms.blocks import KindForm, block_of, flat
from stations.forms.columns import ColumnsField
from stations.forms.pipes import PipeRows

SYSTEM_KINDS = {
    "pipeline": _("Static head and friction"),
    "pipes": _("Pipes and fittings"),
    "constant": _("A constant set-point"),
    "proportional": _("A set-point proportional to flow"),
    "measured": _("A curve through measured points"),
}
_THROUGH_A_POINT = ("system_static_head_m", "system_point_flow_m3h", "system_point_head_m")


def system_kind(system: Mapping[str, Any] | None) -> str:
    if not system:
        return "none"
    if "pipes" in system:
        return "pipes"
    if "points" in system:
        return "measured"
    if "point" not in system:
        return "constant"
    return "proportional" if system.get("rise") == "linear" else "pipeline"


class SystemFields(KindForm):
    kind_field = "system_kind"
    fields_of_kind = {
        "pipeline": _THROUGH_A_POINT,
        "pipes": _THROUGH_A_POINT,
        "constant": ("system_static_head_m",),
        "proportional": _THROUGH_A_POINT,
        "measured": ("system_static_head_m", "system_points", "system_rise"),
    }
    optional_fields = ("system_static_head_m", "system_rise")
    no_system_label: Any = ""

    system_kind = forms.ChoiceField(label=_("The needed head follows"), widget=forms.RadioSelect, initial="pipeline")
    system_static_head_m = NumberField(
        label=_("Static head"),
        help_text=_("The head at zero flow: the lift, or the set-point. Measured points can do without it."),
    )
    system_point_flow_m3h = NumberField(
        label=_("Flow at a known duty"), help_text=_("Any flow at which the needed head is known; a high one is best.")
    )
    system_point_head_m = NumberField(
        label=_("Head needed at that flow"), help_text=_("With the valves open, and the static head included.")
    )
    system_rise = forms.ChoiceField(
        label=_("Shape of the curve"),
        choices={"quadratic": _("A parabola"), "linear": _("A straight line")},
        help_text=_("Friction in pipes makes a parabola."),
    )
    system_points = ColumnsField(label=_("Measured points"), columns={"flow_m3h": _("flow"), "head_m": _("head")})

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["system_kind"].choices = SYSTEM_KINDS | {"none": self.no_system_label}  # type: ignore[attr-defined]
        self._show_pipes([])
        if self.pipes.is_bound:
            self.fields["system_point_flow_m3h"].required = self.fields["system_point_head_m"].required = False

    def _show_pipes(self, pipes: Sequence[Mapping[str, Any]]) -> None:
        data = self.data if self.data.get(self.add_prefix(self.kind_field)) == "pipes" else None
        self.pipes = PipeRows(data, initial=[flat(pipe) for pipe in pipes], prefix="pipes")

    def is_valid(self) -> bool:
        return all([super().is_valid(), not self.pipes.is_bound or self.pipes.is_valid()])

    def show_system(self, system: Mapping[str, Any] | None) -> None:
        self._show_pipes((system or {}).get("pipes", []))
        self.initial.update(flat(system, "system_"), system_kind=system_kind(system))

    def typed_system(self) -> dict[str, Any] | None:
        kind = self.cleaned_data["system_kind"]
        if kind == "none":
            return None
        pipes = [row.block() for row in self.pipes.kept_forms] if kind == "pipes" else None
        if pipes == []:
            raise InputError("system_kind", message("Add at least one pipe."))
        return block_of(SystemSpec, self.cleaned_data | {"system_pipes": pipes}, "system_") | (
            {"rise": "linear"} if kind == "proportional" else {}
        )
