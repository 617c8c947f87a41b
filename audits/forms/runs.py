"""The small forms about runs."""

from typing import Any

from django import forms
from django.utils import formats, timezone
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form
from audits.models import Run

OFFERED_RUNS = 200


class OptionForm(Form):
    rank = forms.IntegerField()


def _done_run(label: Any) -> forms.ModelChoiceField:
    runs = Run.objects.filter(status=Run.Status.DONE).defer("document", "result")
    return forms.ModelChoiceField(runs, label=label, required=False)


class ComparisonForm(Form):
    """By default the second run is the newest, and the first is the one before it of the same audit."""

    first = _done_run(_("First run"))
    second = _done_run(_("Second run"))

    def chosen(self) -> tuple[Run, Run] | None:
        """The two runs, which the form then shows as chosen; None where the workspace has fewer."""
        self.is_valid()
        done = self.fields["first"].queryset  # type: ignore[attr-defined]
        offered = list(done[:OFFERED_RUNS])
        if len(offered) < 2:
            return None
        second = self.cleaned_data.get("second") or offered[0]
        earlier = done.filter(audit=second.audit_id, created_at__lt=second.created_at)
        first = self.cleaned_data.get("first") or earlier.first() or next(run for run in offered if run != second)
        self.data = {"first": first.pk, "second": second.pk}
        for field in self.fields.values():
            field.widget.choices = [(run.pk, _label(run)) for run in dict.fromkeys([*offered, first, second])]
        return first, second


def _label(run: Run) -> str:
    return f"{formats.date_format(timezone.localtime(run.created_at), 'j M Y, H:i:s')} · {run}"


class WeekForm(forms.Form):
    """The first day of a week in the period, and a scenario's position. Both count from zero."""

    day = forms.IntegerField(required=False)
    scenario = forms.IntegerField(required=False)
