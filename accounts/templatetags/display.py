"""Filters that show numbers in the reader's language and units. Every template has them without `load`."""

from django import template

from accounts.context import current_locale
from modeling.messages import Message

register = template.Library()

MISSING = "—"


@register.filter
def number(value: float | str | None, decimals: int | None = None) -> str:
    """Three significant digits, or the given number of decimals."""
    return current_locale().number(value, decimals=decimals) if isinstance(value, int | float) else MISSING


@register.filter
def quantity(value: float | str | None, key: str) -> str:
    """`{{ flow|quantity:"flow_m3h" }}` is the converted number with its unit."""
    return current_locale().quantity(key, value) if isinstance(value, int | float) else MISSING


@register.filter
def shown(value: float | str | None, key: str) -> str:
    """The converted number alone, for a column whose heading has the unit."""
    return number(current_locale().shown(key, value)) if isinstance(value, int | float) else MISSING


@register.filter
def unit(key: str) -> str:
    return current_locale().symbol(key)


@register.filter
def words(text: Message | str) -> str:
    """A message of the engine, or one of its labels, translated."""
    locale = current_locale()
    return locale.render(text) if isinstance(text, Message) else locale.gettext(text)
