"""The fields of a unit's drive train and its own pipes."""

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form, NumberField

_NOT_GIVEN = {"": "—"}


class TrainFields(Form):
    fixed_speed = NumberField(
        label=_("Speed with no drive"),
        required=False,
        help_text=_("As a share of the curve's: 1.2 for a 50 Hz curve on 60 Hz, or the ratio of the pulleys."),
    )
    belt = forms.ChoiceField(
        label=_("Belt"),
        choices=_NOT_GIVEN
        | {"v": _("V-belt"), "notched": _("Notched V-belt"), "toothed": _("Toothed belt"), "none": _("No belt")},
        required=False,
        help_text=_("With the typical loss of its kind."),
    )
    transmission_pct = NumberField(
        label=_("Transmission efficiency"), required=False, help_text=_("Of a gear, or of a belt whose loss is known.")
    )
    coupling_kind = forms.ChoiceField(
        label=_("Slip coupling"),
        choices=_NOT_GIVEN
        | {"fluid": _("Fluid coupling"), "eddy-current": _("Eddy-current coupling"), "none": _("No slip coupling")},
        required=False,
        help_text=_("It takes the converter's place wherever a scenario puts this unit on a drive."),
    )
    coupling_fixed_loss_pct = NumberField(
        label=_("Coupling's fixed loss"), required=False, help_text=_("Of the motor's rated power; 1 if empty.")
    )
    recirculation_m3h = NumberField(
        label=_("Recirculation valve"), required=False, help_text=_("It keeps the pump's flow at this or more.")
    )
    pipe_loss_head_m = NumberField(
        label=_("Loss in its own pipes"), required=False, help_text=_("With its check valve, up to the header.")
    )
    pipe_loss_flow_m3h = NumberField(
        label=_("Flow at that loss"), required=False, help_text=_("The loss goes as the square of the flow.")
    )
    cable_length_m = NumberField(
        label=_("Cable length"), required=False, help_text=_("Down to a borehole motor. Needs its rated voltage.")
    )
    cable_area_mm2 = NumberField(
        label=_("Cable's cross-section"),
        required=False,
        help_text=_("Of one copper core. AWG 6 is 13.3 mm², AWG 2 is 33.6, and AWG 4/0 is 107."),
    )
