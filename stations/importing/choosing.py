"""The importer's first step: a new file, pasted cells, or an earlier upload."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form
from accounts.models import Workspace
from intake.tables.limits import check_bytes
from stations.importing import IMPORTS
from stations.importing.routing import DOCUMENT, Destination, import_kind
from stations.models import Upload

_EARLIER_UPLOADS = 200


class ChooseFileForm(Form):
    workspace: Workspace

    kind = forms.ChoiceField(
        label=_("What the file holds"),
        choices={kind: form.label for kind, form in IMPORTS.items()},
        widget=forms.RadioSelect,
    )
    file = forms.FileField(
        label=_("File"),
        required=False,
        help_text=_("CSV, TSV, xlsx, xls, ods, EPANET's inp or URDB's JSON, just as it was exported; up to 256 MB."),
    )
    upload = forms.ModelChoiceField(
        Upload.objects.order_by("-created_at"),
        label=_("Or a file uploaded earlier"),
        required=False,
        help_text=_("One file can give several things, such as a log and its prices."),
    )
    pasted = forms.CharField(
        label=_("Or cells pasted from a spreadsheet"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5}),
        help_text=_("Copy the header row too."),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        earlier: Any = self.fields["upload"]
        earlier.widget.choices = [("", "—"), *earlier.queryset.values_list("pk", "name")[:_EARLIER_UPLOADS]]

    @property
    def given_field(self) -> str:
        return next((name for name in ("file", "pasted", "upload") if self.cleaned_data.get(name)), "")

    def clean(self) -> None:
        if not self.given_field and not self.errors:
            self.add_error("file", gettext("Choose a file, or paste cells below."))

    def destination(self, query: Mapping[str, str]) -> Destination:
        given = self.cleaned_data[self.given_field]
        if self.given_field == "pasted":
            name, content = gettext("Pasted cells") + ".txt", given.encode(errors="replace")
        else:
            check_bytes(given.size)
            name, content = given.name, given.read()
        kind = import_kind(name, content, self.cleaned_data["kind"])
        if isinstance(given, Upload) and {kind, self.cleaned_data["kind"]}.isdisjoint({DOCUMENT, "epanet", "urdb"}):
            kind = self.cleaned_data["kind"]  # The way to overrule what a table was taken for.
        upload = given if isinstance(given, Upload) else Upload.store(self.workspace, name, content)
        return Destination.of(upload, kind, self.cleaned_data["kind"], query)
