"""What the forms of an audit share."""

from typing import Any

from django import forms

from accounts.forms import NumberField, WorkspaceForm
from audits.models import Audit


class MoneyField(NumberField):
    """An amount in the audit's currency, which `show_currency` puts beside it."""

    def __init__(self, *, per: Any = "", required: bool = False, **options: Any) -> None:
        super().__init__(key="money", required=required, **options)
        self.per = per


def show_currency(form: forms.BaseForm, currency: str) -> None:
    for field in form.fields.values():
        if isinstance(field, MoneyField):
            field.fixed_unit = f"{currency}/{field.per}" if field.per else currency


class AuditForm(WorkspaceForm):
    """Edits some part of an audit. `apply` puts what was typed on the audit, and `store` saves it."""

    instance: Audit

    class Meta:
        model = Audit
        fields: list[str] = []

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial.update(self.stored_values())
        show_currency(self, self.instance.currency)

    def stored_values(self) -> dict[str, Any]:
        return {}

    def apply(self) -> None:
        raise NotImplementedError

    def store(self) -> Audit:
        self.apply()
        self.instance.save()
        return self.instance
