"""One series of a pump's test readings."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import WorkspaceForm
from intake.document.base import MAX_NAME_LENGTH
from intake.document.fluid import FluidSpec
from intake.document.readings import LOAD_KEYS, READING_KEYS
from pumps.forms.fields import ColumnUnitFields, PointsField, optional_number, points_text, without_blanks
from pumps.forms.fluid import FluidFields
from pumps.forms.ratings import RatingFields
from pumps.models import Pump
from study.builders.fluid import fluid_density

# Each choice holds the keys of the columns that it stands for.
_COLUMNS = {
    "speed_columns": {
        "speed_rpm": _("Speed, rpm"),
        "frequency_hz": _("Frequency, Hz"),
        "none": _("None: all at rated speed"),
    },
    "head_columns": {
        "head_m": _("Head"),
        "pressure_rise_kpa": _("Pressure rise"),
        "inlet_pressure_kpa outlet_pressure_kpa": _("Suction pressure, discharge pressure"),
    },
    "power_columns": {
        "shaft_power_kw": _("Shaft power"),
        "electrical_power_kw": _("Electrical power"),
        "torque_nm": _("Torque, N·m"),
        "efficiency_pct": _("Efficiency, %"),
        "none": _("None"),
    },
}
_HEIGHTS = ("inlet_gauge_height_m", "outlet_gauge_height_m")


def _column_field(name: str, label: Any) -> forms.ChoiceField:
    choices = _COLUMNS[name]
    return forms.ChoiceField(label=label, choices=list(choices.items()), initial=next(iter(choices)))


class SeriesForm(ColumnUnitFields, RatingFields, FluidFields, WorkspaceForm):
    """Changes the series at `position` of the pump's tests or, with None, adds one."""

    series_name = forms.CharField(
        label=_("Name"), required=False, max_length=MAX_NAME_LENGTH, help_text=_("Such as the date and the unit.")
    )
    speed_columns = _column_field("speed_columns", _("First column"))
    head_columns = _column_field("head_columns", _("After the flow"))
    power_columns = _column_field("power_columns", _("Last column"))
    points = PointsField(
        _("Readings"),
        _(
            "One reading on each line: speed, flow, head or pressures, and power. Paste from a spreadsheet, with or "
            "without headings, or type with spaces. A dash stands for a power that was not read."
        ),
        required=True,
        placeholder="1450  790  55.1  146\n1180  610  37.2  79\n950   520  23.4  42",
    )
    inlet_gauge_height_m = optional_number(_("Height of the suction gauge"), _("Above the floor or any one level."))
    outlet_gauge_height_m = optional_number(_("Height of the discharge gauge"), _("Above the same level."))
    motor_efficiency_pct = optional_number(_("Motor efficiency"), _("Turns electrical power into shaft power."))
    motor_rated_power_kw = optional_number(
        _("Motor rating"), _("With it, the motor's losses at part load are not blamed on the pump.")
    )
    through_drive = forms.BooleanField(
        label=_("Read ahead of a drive"), required=False, help_text=_("The drive's losses are then in the reading.")
    )
    drive_efficiency_pct = optional_number(_("Drive efficiency"), _("If empty, typical for the motor."))

    PATHS = (
        RatingFields.RATING_PATHS
        | dict.fromkeys(READING_KEYS, "points")
        | {
            "motor.efficiency_pct": "motor_efficiency_pct",
            "drive.efficiency_pct": "drive_efficiency_pct",
            "motor": "motor_efficiency_pct",
            "motor.rated_power_kw": "motor_rated_power_kw",
        }
    )

    class Meta:
        model = Pump
        fields: list[str] = []

    def __init__(self, *args: Any, position: int | None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.position = position
        self.stored: dict[str, Any] = {} if position is None else self.instance.test_series[position]
        self.show_ratings(self.instance.spec)
        if self.stored:
            self._show(self.stored)

    def _show(self, series: dict[str, Any]) -> None:
        columns = {
            name: next((choice for choice in choices if series.keys() >= set(choice.split())), "none")
            for name, choices in _COLUMNS.items()
        }
        text = points_text([self.as_first_shown(key, series[key]) for key in _keys(columns)])
        self.initial.update(columns | series.get("fluid", {}), points=text, series_name=series.get("name"))
        self.initial.update({key: series.get(key) for key in _HEIGHTS}, through_drive="drive" in series)
        for part in ("motor", "drive"):
            self.initial.update({f"{part}_{key}": value for key, value in series.get(part, {}).items()})

    def _series(self) -> dict[str, Any]:
        typed, stored = self.cleaned_data, self.stored
        motor = {key: typed[f"motor_{key}"] for key in ("efficiency_pct", "rated_power_kw")}
        series = without_blanks(
            {"name": typed["series_name"], "motor": stored.get("motor", {}) | motor}
            | {key: typed[key] for key in _HEIGHTS}
        )
        if typed["through_drive"] or typed["drive_efficiency_pct"]:
            series["drive"] = without_blanks(
                stored.get("drive", {}) | {"efficiency_pct": typed["drive_efficiency_pct"]}
            )
        series["fluid"] = self.fluid_block()
        if stored and not self.points_changed(*_COLUMNS):
            return series | {key: stored[key] for key in READING_KEYS if key in stored}
        units = {key: self.unit_of(key) for key in READING_KEYS}
        keys = _keys(typed)
        pasted = self.pasted_points(keys, units, fluid_density(FluidSpec.parse(series["fluid"])))
        pasted.require(*(key for key in pasted.keys if key in READING_KEYS and key not in LOAD_KEYS))
        self.confirm_unused(pasted.unused(READING_KEYS))
        return series | {key: pasted.listed(key) for key in READING_KEYS if key in pasted.columns}

    def save(self, commit: bool = True) -> Pump:
        pump, ratings = self.instance, self.ratings_block()
        all_series = pump.test_series
        at = len(all_series) if self.position is None else self.position
        all_series[at : at + 1] = [self._series()]
        pump.spec = {key: value for key, value in pump.spec.items() if key not in ratings} | without_blanks(ratings)
        pump.set_tests(all_series)
        return pump


def _keys(columns: dict[str, Any]) -> list[str]:
    chosen = f"{columns['speed_columns']} flow_m3h {columns['head_columns']} {columns['power_columns']}"
    return [key for key in chosen.split() if key != "none"]
