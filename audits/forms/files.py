"""The form that takes an audit file."""

from functools import cached_property
from typing import Any

from django import forms
from django.utils.html import escape
from django.utils.translation import gettext_lazy as _

from accounts.api.parsers import check_storable
from accounts.forms import Form
from accounts.models import Workspace
from audits.bundles import unbundled
from audits.importing import import_audit
from audits.models import Audit
from intake.document.syntax import read_data
from intake.file_kinds import file_kind, refuse_other_kinds
from stations.importing.routing import DOCUMENT, DOCUMENT_KINDS, Destination, import_kind
from stations.models import Upload


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class SeveralFilesField(forms.FileField):
    widget = SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, file, initial) for file in data or []]


class AuditFileForm(Form):
    audit_file = forms.FileField(
        label=_("Audit file"),
        help_text=_("JSON or YAML, or a ZIP archive of it with its data files."),
    )
    data_files = SeveralFilesField(
        label=_("Data files"),
        required=False,
        help_text=_("The tables that it names, unless they are uploaded already."),
    )

    def __init__(self, *args: Any, kept: Upload | None = None, **options: Any) -> None:
        """`kept` is a file that another import page has sent here."""
        super().__init__(*args, **options)
        self.kept = kept
        if kept:
            text = _("“%(name)s” belongs on this page and is already uploaded. Press Import, or choose another file.")
            self.fields["audit_file"].required = False
            self.fields["audit_file"].help_text = text % {"name": escape(kept.name)}

    @property
    def given(self) -> Any:
        return self.cleaned_data["audit_file"] or self.kept

    @cached_property
    def content(self) -> bytes:
        return self.given.read()

    def destination(self, workspace: Workspace) -> Destination | None:
        """Where the file goes if it is meant for the importer of data."""
        if file_kind(self.content) not in {"epanet", "table", "urdb"}:
            return None
        name = self.given.name
        kind = import_kind(name, self.content, DOCUMENT)
        return Destination.of(Upload.store(workspace, name, self.content), kind, DOCUMENT, {})

    def create_audit(self, workspace: Workspace) -> Audit:
        refuse_other_kinds(self.content, DOCUMENT_KINDS, "")
        text, files = unbundled(self.content)
        files |= {file.name: file.read() for file in self.cleaned_data["data_files"]}
        data = read_data(text)
        check_storable(data)
        return import_audit(workspace, data, files)
