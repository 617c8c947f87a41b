"""The whole of a pump but its tests."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import WorkspaceForm
from intake.document.base import MAX_TEXT_LENGTH
from intake.document.pumps import CURVE_SOURCES
from modeling.pumps.pump import DEFAULT_MIN_SPEED
from modeling.survey.achievable import PUMP_TYPES
from pumps.forms.curve import CurveFields
from pumps.forms.fields import NumberListField, optional_number, without_blanks
from pumps.forms.ratings import RatingFields
from pumps.forms.speed_model import SpeedModelFields
from pumps.models import Pump

_SOURCES = {"curve": _("Data-sheet points"), "nameplate": _("Nameplate alone"), "coefficients": _("Coefficients")}
_SPEED_LIMITS = ("min_speed", "max_speed")


class PumpForm(CurveFields, RatingFields, SpeedModelFields, WorkspaceForm):
    """A field named `limits_min_flow_m3h` holds `limits.min_flow_m3h` of the pump's block."""

    description = forms.CharField(
        label=_("Notes"),
        required=False,
        max_length=MAX_TEXT_LENGTH,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("The maker, the impeller, or where the data come from."),
    )
    source = forms.ChoiceField(label=_("What you have"), widget=forms.RadioSelect, initial="curve", required=False)
    type = forms.ChoiceField(
        label=_("Type of pump"),
        choices={"": _("Not known")} | {name: _(each.label) for name, each in PUMP_TYPES.items()},
        required=False,
        help_text=_("Gives the best available efficiency, and a usual one where the nameplate has none."),
    )
    achievable_efficiency_pct = optional_number(
        _("Best available"), _("If empty, the efficiency for its type and duty.")
    )
    stages = forms.IntegerField(label=_("Stages"), initial=1, required=False, help_text=_("Impellers in series."))
    double_suction = forms.BooleanField(
        label=_("Double suction"), required=False, help_text=_("The impeller takes in liquid on both sides.")
    )
    limits_min_flow_m3h = optional_number(_("Least pump flow"), _("At rated speed. If empty, no limit."))
    limits_max_flow_m3h = optional_number(
        _("Most pump flow"), _("At rated speed. If empty, the end of the maker's curve.")
    )
    min_speed_pct = optional_number(
        _("Lowest speed"),
        _("Of rated speed. If empty, 50 %."),
        initial=100 * DEFAULT_MIN_SPEED,
        min_value=5,
        max_value=150,
    )
    max_speed_pct = optional_number(
        _("Highest speed"), _("Of rated speed. If empty, 100 %."), initial=100.0, min_value=5, max_value=150
    )
    limits_min_flow_parabola = optional_number(_("Or least flow as k₁"), _("Of H = k₁·Q², in m and m³/h."))
    limits_max_flow_parabola = optional_number(_("Or most flow as k₂"), _("Of H = k₂·Q², in m and m³/h."))
    limits_limited_time_head_m = NumberListField(
        _("Limited-time zone: b₀; b₁; b₂"), _("It lies above H = b₀ + b₁·Q + b₂·Q², in m and m³/h.")
    )

    PATHS = RatingFields.RATING_PATHS | {
        "curve": "points",
        "curve.density_kg_m3": "curve_density_kg_m3",
        **{f"limits.{key}": f"{key}_pct" for key in _SPEED_LIMITS},
    }

    class Meta:
        model = Pump
        fields = ["name"]
        help_texts = {"name": _("Such as the model and its impeller.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.stored: dict[str, Any] = self.instance.spec or {}
        from_tests = {"tests": _("Its tests alone")} if "tests" in self.stored else {}
        self.fields["source"].choices = list((_SOURCES | from_tests).items())  # type: ignore[attr-defined]
        if self.stored:
            self._show(self.stored)

    def _show(self, block: dict[str, Any]) -> None:
        plain: dict[str, Any] = {
            key: block[key]
            for key in ("description", "type", "achievable_efficiency_pct", "stages", "double_suction", "fit")
            if key in block
        }
        self.initial.update(plain, source=self.instance.source)
        for group in ("coefficients", "nameplate", "limits"):
            self.initial.update({f"{group}_{key}": value for key, value in block.get(group, {}).items()})
        for key in _SPEED_LIMITS:
            if speed := block.get("limits", {}).get(key):
                self.initial[f"{key}_pct"] = 100 * speed
        self.show_ratings(block)
        self.show_speed_model(block.get("speed_model"))
        if "curve" in block:
            self.show_points(block["curve"])

    @property
    def chosen_source(self) -> str:
        return self.cleaned_data.get("source") or "curve"

    def clean(self) -> dict[str, Any] | None:
        """What is typed in a part that is out of use is kept on the page, but not judged."""
        idle = tuple(f"{source}_" for source in CURVE_SOURCES if source != self.chosen_source)
        for name in list(self.errors):
            if name.startswith(idle) or name in self.idle_parameters():
                del self.errors[name]
        return super().clean()

    def _group(self, group: str) -> dict[str, Any]:
        prefix = f"{group}_"
        return {
            name.removeprefix(prefix): value for name, value in self.cleaned_data.items() if name.startswith(prefix)
        }

    def block(self) -> dict[str, Any]:
        typed, source = self.cleaned_data, self.chosen_source
        speeds = {key: (percent := typed[f"{key}_pct"]) and round(percent / 100, 9) for key in _SPEED_LIMITS}
        block = without_blanks(
            {
                "description": typed["description"],
                "type": typed["type"],
                "achievable_efficiency_pct": typed["achievable_efficiency_pct"],
                **self.ratings_block(),
                "stages": None if typed["stages"] == 1 else typed["stages"],
                "double_suction": typed["double_suction"] or None,
                "fit": None if typed["fit"] == "polynomial" else typed["fit"],
                "speed_model": self.speed_model_block(),
                "limits": self._group("limits") | speeds,
            }
        )
        if source == "curve":
            block[source] = without_blanks(self.curve_block(self.stored.get("curve")))
        elif source in CURVE_SOURCES:
            block[source] = without_blanks(self._group(source))
        return block | ({"tests": self.stored["tests"]} if "tests" in self.stored else {})

    def save(self, commit: bool = True) -> Pump:
        self.instance.spec = self.block()
        return super().save(commit)
