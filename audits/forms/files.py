"""The form that takes an audit file."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.api.parsers import check_storable
from accounts.forms import Form
from accounts.models import Workspace
from audits.bundles import unbundled
from audits.importing import import_audit
from audits.models import Audit
from intake.document.syntax import read_data


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class SeveralFilesField(forms.FileField):
    widget = SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, file, initial) for file in data or []]


class AuditFileForm(Form):
    audit_file = forms.FileField(
        label=_("Audit file"),
        widget=forms.FileInput({"accept": ".json,.yaml,.yml,.zip"}),
        help_text=_("JSON or YAML, or a ZIP archive of it with its data files."),
    )
    data_files = SeveralFilesField(
        label=_("Data files"),
        required=False,
        help_text=_("The tables that it names, unless they are uploaded already."),
    )

    def create_audit(self, workspace: Workspace) -> Audit:
        text, files = unbundled(self.cleaned_data["audit_file"].read())
        files |= {file.name: file.read() for file in self.cleaned_data["data_files"]}
        data = read_data(text)
        check_storable(data)
        return import_audit(workspace, data, files)
