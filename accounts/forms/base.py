"""Forms that know their workspace, show the engine's input errors on their fields, and never lose what was typed."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.context import current_locale
from accounts.models import VersionConflict, Workspace, WorkspaceQuerySet
from modeling.messages import InputError, Problem


def add_problems(
    form: forms.BaseForm,
    error: InputError,
    fields: Mapping[str, str] | None = None,
    formsets: Mapping[str, forms.BaseFormSet] | None = None,
) -> None:
    """Show each problem on the field that its path names, or else at the top of `form`. Call it after `is_valid`.

    A path goes to the field that `fields` gives for its start or its end, or else to the field that is named as one
    of its steps. `formsets={"units": rows}` sends `station.units[2].pump` to `pump` in the third row that was kept.
    """
    for problem in error.problems:
        target, path = _row_for(problem, formsets or {}) or (form, problem.field)
        name = _field_for(target, path, fields or {})
        text = current_locale().render(problem.message)
        if name and (position := re.search(r"\[(\d+)\]$", path)):
            text = _("Value %(number)d: %(problem)s") % {"number": int(position[1]) + 1, "problem": text}
        target.add_error(name, text)


def _row_for(problem: Problem, formsets: Mapping[str, Any]) -> tuple[forms.BaseForm, str] | None:
    for name, formset in formsets.items():
        match = re.search(rf"(?:^|\.){re.escape(name)}\[(\d+)\]\.?(.*)", problem.field)
        if match and int(match[1]) < len(rows := formset.kept_forms):
            return rows[int(match[1])], match[2]
    return None


def _field_for(form: forms.BaseForm, path: str, fields: Mapping[str, str]) -> str | None:
    bare = re.sub(r"\[\d+\]", "", path)
    mapped = [fields[key] for key in sorted(fields, key=len, reverse=True) if f".{key}." in f".{bare}."]
    steps = bare.split(".")
    joined = ["_".join(steps[start:]) for start in range(len(steps))]
    candidates = (*mapped, *joined, *reversed(steps))
    return next((name for name in candidates if name in form.fields and not form[name].is_hidden), None)


class Form(forms.Form):
    """Given a workspace, its choices of stored objects hold only that workspace's."""

    def __init__(self, *args: Any, workspace: Workspace | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.workspace = workspace
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField) and isinstance(field.queryset, WorkspaceQuerySet):
                field.queryset = field.queryset.of(workspace) if workspace else field.queryset.none()

    @contextmanager
    def saving(
        self, fields: Mapping[str, str] | None = None, formsets: Mapping[str, forms.BaseFormSet] | None = None
    ) -> Iterator[None]:
        """A transaction. An input error or a version conflict inside undoes it and is shown on the form."""
        try:
            with transaction.atomic():
                yield
        except InputError as error:
            add_problems(self, error, fields, formsets)
        except VersionConflict as conflict:
            self.show_conflict(conflict)

    def show_conflict(self, conflict: VersionConflict) -> None:
        self.add_error(None, str(conflict))


class WorkspaceForm(Form, forms.ModelForm):
    """For a `WorkspaceObject`: sets its workspace, and carries the version that the user saw."""

    seen_version = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1, max_value=2**31 - 2)

    def __init__(self, *args: Any, workspace: Workspace, **options: Any) -> None:
        super().__init__(*args, workspace=workspace, **options)
        self.instance.workspace = workspace
        self.initial["seen_version"] = self.stored_version = self.instance.version

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound and not self.instance._state.adding:
            self.instance.version = self.cleaned_data.get("seen_version") or self.instance.version

    def show_conflict(self, conflict: VersionConflict) -> None:
        advice = _("Look at their version in another tab. Saving again replaces it with yours.")
        self.add_error(None, f"{conflict} {advice}")
        self.data = copy(self.data)
        self.data[self.add_prefix("seen_version")] = str(self.stored_version)  # type: ignore[index]


class RowsFormSet(forms.BaseFormSet):
    """Rows that the user adds and removes on the page, with `partials/rows.html`."""

    deletion_widget = forms.HiddenInput

    @property
    def kept_forms(self) -> list[forms.BaseForm]:
        """The rows that were not removed."""
        return [form for form in self.forms if not form["DELETE"].data]

    def add_fields(self, form: forms.BaseForm, index: int | None) -> None:
        super().add_fields(form, index)
        # A row that is on the page counts even if all of it is left at its defaults.
        form.empty_permitted = False


def rows_formset(row_form: type[forms.BaseForm], max_rows: int, min_rows: int = 0) -> Any:
    return forms.formset_factory(
        row_form,
        RowsFormSet,
        extra=0,
        can_delete=True,
        min_num=min_rows,
        max_num=max_rows,
        absolute_max=10 * max_rows,
        validate_max=True,
    )
