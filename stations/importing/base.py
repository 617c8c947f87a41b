"""What every kind of import shares: it starts from guesses, shows a preview, and saves on request."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from typing import Any, ClassVar, get_args
from uuid import UUID

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import WorkspaceRequest
from accounts.forms import Form
from accounts.models import Workspace
from intake.document.base import MAX_NAME_LENGTH
from intake.document.files import Encoding, SheetOptions
from intake.tables.table import Table, open_tables
from intake.tables.units import UNIT_NAMED
from modeling.messages import InputError
from stations.importing.fields import ColumnField, OptionField, offer_columns
from stations.models import Upload

_PREVIEW_ROWS = 6
_SEPARATORS = {"comma": _("Comma"), "semicolon": _("Semicolon"), "tab": _("Tab"), "pipe": "|", "space": _("Spaces")}
_LAYOUT_FIELDS = ("sheet", "header_row", "separator", "encoding")


@dataclass(frozen=True)
class Saved:
    """`url` is where to go if not to the page of `subject`."""

    subject: Any
    text: str
    url: str | None = None


class ImportForm(Form):
    """Always bound: before the user has sent it, and when the file is read anew, to its own guesses."""

    label: ClassVar[Any]
    key: ClassVar[str]
    preview_template: ClassVar[str]
    error_fields: ClassVar[Mapping[str, str]] = {}
    rows: Any = None
    workspace: Workspace

    name = forms.CharField(
        label=_("Name"), max_length=MAX_NAME_LENGTH, help_text=_("How it appears in lists and reports.")
    )

    def __init__(self, request: WorkspaceRequest, upload: Upload) -> None:
        super().__init__(request.POST, workspace=request.workspace)
        self.request, self.upload, self.content = request, upload, upload.read()
        sent = request.POST.dict() if request.method == "POST" else None
        self.prepare(self.stored() if sent is None else sent)
        if sent is None:
            self.data = self._as_typed(self.stored() or self.guess())
        elif "reread" in sent:
            kept = {name: value for name, value in sent.items() if not self._depends_on_columns(name)}
            self.data = self._as_typed(self.guess()) | kept

    def _depends_on_columns(self, name: str) -> bool:
        return name not in self.fields or isinstance(self.fields[name], ColumnField)

    def _as_typed(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {
            name: self[name].field.prepare_value(value) if name in self.fields else value
            for name, value in values.items()
        }

    def from_query(self, parameter: str, model: Any) -> Any:
        """The workspace's object whose id is in the page's address, if there is one."""
        with suppress(ValueError):
            return model.objects.of(self.workspace).filter(pk=UUID(self.request.GET.get(parameter, ""))).first()
        return None

    def prepare(self, values: Mapping[str, Any]) -> None:
        """Fit the fields to the file."""

    def stored(self) -> dict[str, Any]:
        """The values of what is being edited; empty for a new import."""
        return {}

    def guess(self) -> dict[str, Any]:
        return {"name": self.upload.stem}

    def given(self, names: Iterable[str]) -> dict[str, Any]:
        return {
            name: value
            for name in names
            if (value := self.cleaned_data.get(name)) not in ("", None) and value is not False
        }

    def checking(self) -> AbstractContextManager[None]:
        return self.saving(self.error_fields)

    def preview(self) -> dict[str, Any]:
        raise NotImplementedError

    def save(self) -> Saved:
        """Store what `preview` showed."""
        raise NotImplementedError

    def main_fields(self) -> list[forms.BoundField]:
        return self.visible_fields()


class TableImportForm(ImportForm):
    """`unit_fields` gives, for a column's field, the field of its unit."""

    table: Table
    unit_fields: ClassVar[Mapping[str, str]]
    rare_field_names: ClassVar[tuple[str, ...]] = _LAYOUT_FIELDS[1:]

    sheet = OptionField(_("Sheet"), {}, _("Of the workbook."))
    decimal_mark = OptionField(
        _("Decimal mark"), {"point": _("Point: 1.5"), "comma": _("Comma: 1,5")}, _("Needed for numbers such as 1,250.")
    )
    header_row = forms.IntegerField(
        label=_("Header row"),
        required=False,
        min_value=0,
        max_value=1000,
        help_text=_("Its number; 0 if there is none."),
    )
    separator = OptionField(_("Separator"), _SEPARATORS, _("Between the cells of a text file."))
    encoding = OptionField(
        _("Encoding"), {name: name.upper() for name in get_args(Encoding)}, _("Change it if the headers are garbled.")
    )

    def prepare(self, values: Mapping[str, Any]) -> None:
        layout = {name: values[name] for name in _LAYOUT_FIELDS[1:] if values.get(name) not in ("", None)}
        try:
            tables = open_tables(self.content, SheetOptions.parse(layout))
        except InputError:
            tables = open_tables(self.content)
        joined = self.joined(tables)
        tables = {name: self.as_read(table) for name, table in tables.items()}
        self.table = tables.get(values.get("sheet", "")) or joined or self.likely_table(tables)
        sheet: Any = self.fields["sheet"]
        sheet.choices = [
            *([("", _("All sheets"))] if joined else self.sheet_choices()),
            *zip(tables, tables, strict=True),
        ]
        for name in _LAYOUT_FIELDS:
            self.fields[name].widget.attrs["data-rereads"] = True
        if len(tables) == 1:
            del self.fields["sheet"]
        offer_columns(self, self.table.names)

    def _as_typed(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """An audit file may name a column by its start, while a list of choices needs the whole name."""
        typed = super()._as_typed(values)
        for name, value in values.items():
            if value and isinstance(self.field_named(name), ColumnField):
                typed[name] = self.whole_name(value)
        return typed

    def whole_name(self, column: str) -> str:
        try:
            return self.table.names[self.table.column(column, "")]
        except InputError:
            return column

    def as_read(self, table: Table) -> Table:
        return table

    def joined(self, written: Mapping[str, Table]) -> Table | None:
        """The sheets as one table, where each is a part of it."""
        return None

    def field_named(self, name: str) -> forms.Field | None:
        return self.fields.get(name)

    def likely_table(self, tables: Mapping[str, Table]) -> Table:
        return max(tables.values(), key=lambda table: len(table.sample))

    def sheet_choices(self) -> list[tuple[str, Any]]:
        return []

    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in self.rare_field_names]

    def rare_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.rare_field_names]

    def column_roles(self) -> dict[str, str]:
        """What each chosen column is read as."""
        return {field.data: self.role_text(field) for field in self if isinstance(field.field, ColumnField)}

    def role_text(self, column: forms.BoundField) -> str:
        if column.name not in self.unit_fields or not column.data:
            return str(column.label)
        choice: Any = self[self.unit_fields[column.name]]
        unit = UNIT_NAMED.get(choice.data) or choice.field.quantity.unit_in(column.data)
        return f"{column.label}, {gettext(unit.label)}" if unit else str(column.label)

    def sample(self) -> dict[str, Any]:
        roles = self.column_roles()
        return {
            "columns": [(name, roles.get(name)) for name in self.table.names],
            "rows": self.table.head(_PREVIEW_ROWS),
        }
