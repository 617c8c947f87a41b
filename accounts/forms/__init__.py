"""The toolkit that every app's forms are built from."""

from accounts.forms.base import Form, WorkspaceForm, add_problems, rows_formset
from accounts.forms.numbers import NumberField, NumberListField, format_number, parse_number

__all__ = [
    "Form",
    "NumberField",
    "NumberListField",
    "WorkspaceForm",
    "add_problems",
    "format_number",
    "parse_number",
    "rows_formset",
]
