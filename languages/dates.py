"""Dates as the reader writes them."""

from datetime import datetime, timedelta

from languages.locale import Locale
from modeling.messages import gettext_noop

_MONTHS = gettext_noop("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")


def month_name(number: int, locale: Locale) -> str:
    return locale.gettext(_MONTHS).split()[number - 1]


def month_text(month: str, locale: Locale) -> str:
    """
    >>> month_text("2024-11", Locale()), month_text("03", Locale())
    ('Nov 2024', 'Mar')
    """
    year, _, number = month.rpartition("-")
    return f"{month_name(int(number), locale)} {year}".strip()


def date_text(iso: str, locale: Locale) -> str:
    """
    >>> date_text("2024-11-05T08:00", Locale()), date_text("2024-11-05", Locale("ru"))
    ('5 Nov 2024', '05.11.2024')
    """
    day = datetime.fromisoformat(iso)
    if locale.language == "ru":
        return f"{day:%d.%m.%Y}"
    return f"{day.day} {month_name(day.month, locale)} {day.year}"


def period_text(start: str | None, end: str | None, locale: Locale) -> str:
    """Empty without dates. A period that ends at midnight ends on the day before.

    >>> period_text("2022-01-01T00:00", "2023-01-01T00:00", Locale())
    '1 Jan 2022 – 31 Dec 2022'
    """
    if not (start and end):
        return ""
    last = max(datetime.fromisoformat(start), datetime.fromisoformat(end) - timedelta(seconds=1))
    return " – ".join(dict.fromkeys([date_text(start, locale), date_text(last.isoformat(), locale)]))
