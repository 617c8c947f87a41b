"""The readings of a low-flow pump, and the constants of its motor."""

from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import Form, NumberField
from intake.document.low_flow import DcMotorSpec, LowFlowSpec
from intake.pasted_points import read_pasted
from modeling.pumps.low_flow import DcMotor
from pumps.forms.fields import PointsField

COLUMNS = ("series", "voltage_v", "current_a", "pressure_kpa", "flow_l_min")


class LowFlowForm(Form):
    points = PointsField(
        _("Readings"),
        _(
            "One reading on each line: the series (such as the voltage that was set), volts, amps, the pump's "
            "pressure in kPa, and flow in l/min."
        ),
        required=True,
    )
    kpa_per_m = NumberField(
        label=_("Pressure of a metre of head"),
        key="liquid",
        unit=_("kPa"),
        initial=LowFlowSpec.model_fields["kpa_per_m"].default,
        help_text=_("9.789 for water. The method's authors round it to 10."),
    )
    rpm_per_volt = NumberField(
        label="a", unit=_("rpm/V"), initial=DcMotor.rpm_per_volt, help_text=_("Speed gained by volts.")
    )
    rpm_per_amp = NumberField(
        label="b", unit=_("rpm/A"), initial=DcMotor.rpm_per_amp, help_text=_("Speed lost by amps.")
    )
    offset_rpm = NumberField(label="c", initial=DcMotor.offset_rpm, help_text=_("Allows for the idle current."))
    rpm_per_nm = NumberField(
        label="d", key="motor", unit=_("rpm/(N·m)"), initial=DcMotor.rpm_per_nm, help_text=_("Speed lost by torque.")
    )

    PATHS = dict.fromkeys(COLUMNS, "points")

    def spec(self) -> LowFlowSpec:
        typed = self.cleaned_data
        by_comma = current_locale().groups_by_comma
        pasted = read_pasted(typed["points"], COLUMNS, {}, by_heading=False, groups_by_comma=by_comma)
        pasted.require(*COLUMNS)
        motor = {key: typed[key] for key in DcMotorSpec.model_fields}
        return LowFlowSpec.parse(
            {key: pasted.listed(key) for key in COLUMNS} | {"kpa_per_m": typed["kpa_per_m"], "motor": motor}
        )
