"""A record's tables of months by hours, as the spans of hours of an audit file."""

from typing import Any

import numpy as np

from modeling.physics import Index, Mask

Schedule = list[list[int]] | None


def periods_by_hour(weekday: Schedule, weekend: Schedule) -> Index:
    """Months, by weekdays and weekends, by hours. A record with one period may have no tables."""
    return np.stack([np.array(each or np.zeros((12, 24)), dtype=np.intp) for each in (weekday, weekend)], axis=1)


def windows_of(held: Mask) -> list[dict[str, Any]]:
    """Few windows that together cover these hours, each with `from_hour`, `to_hour`, `days` and `months`."""
    months_of: dict[tuple[int, int, str], list[int]] = {}
    for month, (weekday, weekend) in enumerate(held, 1):
        on_weekdays, on_weekends = _runs(weekday), _runs(weekend)
        for run in dict.fromkeys(on_weekdays + on_weekends):
            days = "weekends" if run not in on_weekdays else "all" if run in on_weekends else "weekdays"
            months_of.setdefault((*run, days), []).append(month)
    return [
        {"from_hour": first, "to_hour": last}
        | ({} if days == "all" else {"days": days})
        | ({} if len(months) == 12 else {"months": months})
        for (first, last, days), months in months_of.items()
    ]


def _runs(hours: Mask) -> list[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(hours, prepend=False, append=False)).tolist()
    runs = list(zip(edges[::2], edges[1::2], strict=True))
    if len(runs) > 1 and hours[0] and hours[-1]:
        return [*runs[1:-1], (runs[-1][0], runs[0][1])]
    return runs
