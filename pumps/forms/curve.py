"""The curve's fields: pasted points, coefficients, or the nameplate."""

from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from intake.document.curves import POWER_KEYS, CurveSpec, own_flow_key
from modeling.messages import InputError, message
from modeling.physics import WATER_DENSITY_KG_M3
from modeling.pumps.readings import pressure_head
from pumps.forms.fields import ColumnUnitFields, NumberListField, PointsField, optional_number, points_text


class CurveFields(ColumnUnitFields):
    points = PointsField(
        _("Points"),
        _(
            "One point on each line: flow, head, the third column, and NPSH required if you have it. Paste from a "
            "spreadsheet, with or without headings, or type with spaces. A dash stands for a missing value."
        ),
        placeholder="0     70    0\n400   66.5  62\n800   56    83\n1200  38.5  62",
    )
    third_column = forms.ChoiceField(
        label=_("Third column"),
        required=False,
        initial=POWER_KEYS[0],
        choices=list(zip(POWER_KEYS, (_("Efficiency, %"), _("Shaft power"), _("Electrical power")), strict=True)),
    )
    fit = forms.ChoiceField(
        label=_("Line through the points"),
        required=False,
        initial="polynomial",
        choices=[
            ("polynomial", _("Smooth (polynomial)")),
            ("piecewise-linear", _("Straight lines")),
            ("power-law", _("Power law, as in EPANET")),
        ],
        help_text=_("Smooth suits a data sheet."),
    )
    curve_density_kg_m3 = optional_number(
        _("Density that the powers are for"), _("If empty, cold water, as in most data sheets.")
    )
    efficiency_includes_motor = forms.BooleanField(
        label=_("The efficiency includes the motor"),
        required=False,
        help_text=_("An overall efficiency, as the data sheets of submersible pumps often give."),
    )
    coefficients_head_m = NumberListField(
        _("Head: a₀; a₁; a₂"), _("H = a₀ + a₁·Q + a₂·Q² + …, always in m and m³/h. For example: 70; 0; −2.2e-5")
    )
    coefficients_best_efficiency_pct = optional_number(_("Best efficiency"), _("The peak of the efficiency curve."))
    coefficients_best_flow_m3h = optional_number(_("Best flow"), _("The flow at that peak."))
    coefficients_shape_exponent = optional_number(_("Shape exponent m"), _("Larger for a broad peak. If empty, 2.3."))
    coefficients_efficiency_pct = NumberListField(_("Or efficiency: c₀; c₁; c₂"), _("In %, against flow in m³/h."))
    coefficients_shaft_power_kw = NumberListField(_("Or shaft power: d₀; d₁; d₂"), _("In kW, against flow in m³/h."))
    nameplate_flow_m3h = optional_number(_("Rated flow"), _("Taken as the flow of best efficiency."))
    nameplate_head_m = optional_number(_("Rated head"), _("The head at the rated flow."))
    nameplate_efficiency_pct = optional_number(_("Best efficiency"), _("If empty, estimated from specific speed."))
    nameplate_shaft_power_kw = optional_number(_("Or shaft power"), _("At the rated duty; not the motor's rating."))
    nameplate_shutoff_head_m = optional_number(_("Head at zero flow"), _("If empty, a typical value."))

    def show_points(self, block: dict[str, Any]) -> None:
        """Lists with flows of their own share one table, with dashes where they have no value."""
        curve = CurveSpec.parse(block)
        keys = ["head_m", curve.power_key, *curve.given("npshr_m")]
        pairs = [dict(zip(getattr(curve, curve.flow_key(key)), getattr(curve, key), strict=True)) for key in keys]
        flows = sorted(set().union(*pairs))
        columns = {"flow_m3h": flows} | {key: list(map(each.get, flows)) for key, each in zip(keys, pairs, strict=True)}
        text = points_text([self.as_first_shown(key, values) for key, values in columns.items()])
        self.initial.update(points=text, third_column=curve.power_key, curve_density_kg_m3=curve.density_kg_m3)
        self.initial["efficiency_includes_motor"] = curve.efficiency_includes_motor

    def curve_block(self, stored: dict[str, Any] | None) -> dict[str, Any]:
        lists = stored if stored and not self.points_changed("third_column") else self._typed_lists()
        return lists | {
            "density_kg_m3": self.cleaned_data["curve_density_kg_m3"],
            "efficiency_includes_motor": self.cleaned_data["efficiency_includes_motor"] or None,
        }

    def _typed_lists(self) -> dict[str, Any]:
        keys = ("flow_m3h", "head_m", self.cleaned_data["third_column"] or POWER_KEYS[0], "npshr_m")
        density = self.cleaned_data["curve_density_kg_m3"] or WATER_DENSITY_KG_M3
        units = {key: self.unit_of(key) for key in (*keys, *POWER_KEYS)}
        pasted = self.pasted_points(keys, units, density)
        pasted.require("flow_m3h")
        columns = pasted.columns
        if "pressure_rise_kpa" in columns:
            columns["head_m"] = pressure_head(columns["pressure_rise_kpa"], density)
        if "head_m" not in columns:
            raise InputError("points", message("Give a head after each flow."))
        flows, has_head = np.array(pasted.listed("flow_m3h")), np.isfinite(columns["head_m"])
        lists = {"flow_m3h": flows[has_head].tolist()}
        chosen = [key for key in (keys[2], *POWER_KEYS) if key in columns][:1]
        for key in ("head_m", *chosen, *columns.keys() & {"npshr_m"}):
            known = np.isfinite(columns[key])
            lists[key] = np.array(pasted.listed(key))[known].tolist()
            if (known != has_head).any():
                lists[own_flow_key(key)] = flows[known].tolist()
        # The live drawing has no name field, and is not held up.
        if "name" in self.fields:
            self.confirm_unused(pasted.unused({*lists, "pressure_rise_kpa"}))
        return lists
