"""The baseline against the monthly bills."""

from collections.abc import Iterator

import numpy as np

from modeling.economics.reconciliation import BillComparison, compare_bills
from modeling.messages import Notice, message
from modeling.simulation.outcome import Outcome
from study.result.logs import BillCheck
from study.study import Study


def summarise_bills(study: Study, baseline: Outcome) -> tuple[list[BillCheck], list[Notice]]:
    if (spec := study.document.bills) is None:
        return [], []
    if study.demand.starts is None:
        text = message("The bills were not used: comparing them needs a time series, typical days or a log.")
        return [], [Notice("bills_unused", text)]
    months, billed = zip(*sorted(zip(spec.month, spec.energy_kwh, strict=True)), strict=True)
    found = compare_bills(
        study.billing, baseline, np.array(months, "datetime64[M]"), np.array(billed), study.document.is_dated
    )
    checks = [
        BillCheck(
            month=months[each],
            billed_kwh=billed[each],
            predicted_kwh=found.predicted_kwh[each],
            deviation_pct=100 * found.deviations[each],
            coverage_pct=100 * found.coverage[each],
        )
        for each in np.flatnonzero(found.coverage)
    ]
    return checks, list(_warnings(found, np.array(months)))


def _warnings(found: BillComparison, months: np.ndarray) -> Iterator[Notice]:
    if outside := months[found.coverage == 0].tolist():
        text = message("The bills for {months} lie outside the audit's period, and were not used.", months=outside)
        yield Notice("bills_unused", text)
    if partial := months[(found.coverage > 0) & ~found.whole].tolist():
        text = message(
            "The audit covers only a part of {months}. The model's energy there is scaled to the whole month, so "
            "it is only a rough check.",
            months=partial,
        )
        yield Notice("bills_partial", text)
    if not found.whole.any():
        return
    if not found.total_agrees:
        if found.nmbe < 0:
            text = message(
                "The baseline is {deviation_pct} under the bills. The pumps may be worn, the head or the flow "
                "understated, or the bills may include other loads. Find the cause before you rely on the savings.",
                deviation_pct=-100 * found.nmbe,
            )
        else:
            text = message(
                "The baseline is {deviation_pct} over the bills, so the savings are likely overstated. Check the "
                "flow, the head and how the station is really controlled.",
                deviation_pct=100 * found.nmbe,
            )
        yield Notice("bills_disagree", text, decisive=True)
    elif not found.months_agree:
        worst = int(np.abs(found.deviations * found.whole).argmax())
        text = message(
            "The baseline matches the bills in total but not month by month: {month} is off by {deviation_pct}. "
            "Check that the bills are for calendar months, and not estimated.",
            month=str(months[worst]),
            deviation_pct=100 * float(found.deviations[worst]),
        )
        yield Notice("bills_disagree", text)
