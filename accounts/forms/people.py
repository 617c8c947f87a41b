"""Forms for a user's own account and for a workspace's team."""

from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.utils.translation import gettext_lazy as _

from accounts.forms.base import Form, WorkspaceForm
from accounts.models import Invitation, Role, Token, User, Workspace
from languages.catalogs import LANGUAGES

EMAIL_HELP = _("Optional. Used only to reset a forgotten password.")
ROLE_HELP = _("A viewer reads. An engineer also edits and runs audits. An admin also manages the team.")


class SettingsForm(forms.ModelForm):
    language = forms.ChoiceField(
        label=_("Language"),
        choices=[("", _("As in the browser")), *LANGUAGES.items()],
        required=False,
        help_text=_("For pages, messages and reports."),
    )

    class Meta:
        model = User
        fields = ["language", "units", "email"]
        help_texts = {"units": _("Changes what you see and type, not what is stored."), "email": EMAIL_HELP}


class SignUpForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username", "email"]
        help_texts = {"email": EMAIL_HELP}


class WorkspaceNameForm(forms.ModelForm):
    class Meta:
        model = Workspace
        fields = ["name"]
        help_texts = {"name": _("Your company, a department or a client.")}


class RoleForm(Form):
    role = forms.ChoiceField(choices=Role)


class InvitationForm(WorkspaceForm):
    class Meta:
        model = Invitation
        fields = ["name", "role"]
        help_texts = {"name": _("A note for you, shown in the list of open invitations."), "role": ROLE_HELP}


class TokenForm(WorkspaceForm):
    class Meta:
        model = Token
        fields = ["name", "read_only"]
        help_texts = {
            "name": _("The system that will use it, such as “SCADA”."),
            "read_only": _("It can fetch data and reports, but change nothing."),
        }
