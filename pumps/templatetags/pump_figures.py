"""Filters for the pump pages."""

from collections.abc import Sequence

from django import template

from accounts.forms import format_number

register = template.Library()


@register.filter
def percent(share: float | None) -> float | None:
    return 100 * share if isinstance(share, int | float) else None


@register.filter
def coefficients(values: Sequence[float]) -> str:
    """To five digits, and as the pump's form takes them. What is only rounding noise shows as zero."""
    return "; ".join(format_number(float(f"{round(value, 15):.5g}")).replace("-", "−") for value in values)
