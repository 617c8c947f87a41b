"""The order of the report, which the page, the PDF and the spreadsheet share."""

import base64
import binascii
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from intake.document.scenarios import ReportSpec
from languages.locale import Locale
from modeling.messages import InputError, gettext_noop, message
from reporting.blocks import Block, Notes, Report, Section, has_content
from reporting.logo import clean_logo
from reporting.scope import Scope
from reporting.sections import (
    baseline,
    bill,
    cash_flow,
    classic,
    data,
    decision,
    dispatch,
    fields,
    formulas,
    inputs,
    limits,
    losses,
    ranges,
    regimes,
    remarks,
    retrofits,
    scenarios,
    station,
    storage,
    survey,
)


@dataclass(frozen=True)
class _Entry:
    anchor: str
    title: str
    blocks: Callable[[Scope], Iterable[Block]]
    folded: bool = False


_BODY = (
    _Entry("remarks", gettext_noop("Auditor's remarks"), remarks.auditor_blocks),
    _Entry("warnings", gettext_noop("Further warnings"), remarks.warning_blocks),
    _Entry("station", gettext_noop("Station and scope"), station.blocks, folded=True),
    _Entry("data", gettext_noop("Data and their quality"), data.quality_blocks),
    _Entry("baseline", gettext_noop("The station today"), baseline.blocks),
    _Entry("survey", gettext_noop("Site survey"), survey.blocks),
    _Entry("losses", gettext_noop("Where the energy goes"), losses.blocks),
    _Entry("fields", gettext_noop("Characteristic fields"), fields.blocks),
    _Entry("demand", gettext_noop("Demand over the period"), data.demand_blocks),
    _Entry("scenarios", gettext_noop("Scenarios side by side"), scenarios.blocks),
    _Entry("storage", gettext_noop("Levels and pumping times"), storage.blocks),
    _Entry("bill", gettext_noop("Tariff and bill"), bill.blocks),
    _Entry("ranges", gettext_noop("How sure the saving is"), ranges.blocks),
    _Entry("retrofits", gettext_noop("Retrofit options"), retrofits.blocks),
    _Entry("dispatch", gettext_noop("Which units to run"), dispatch.blocks),
    _Entry("limits", gettext_noop("Operating limits"), limits.blocks, folded=True),
    _Entry("cash-flow", gettext_noop("Cash flow"), cash_flow.blocks, folded=True),
    _Entry("classic", gettext_noop("Classic estimates"), classic.blocks, folded=True),
)
_APPENDICES = (
    _Entry("regimes", gettext_noop("Regimes"), regimes.blocks, folded=True),
    _Entry("inputs", gettext_noop("Inputs"), inputs.blocks, folded=True),
    _Entry("formulas", gettext_noop("Formulas and sources"), formulas.blocks, folded=True),
    _Entry("assumptions", gettext_noop("Assumptions"), remarks.assumption_blocks, folded=True),
)
_APPENDIX_LETTERS = gettext_noop("A B C D")


def build_report(scope: Scope) -> Report:
    _, result = scope.locale.gettext, scope.result
    lead = list(filter(has_content, decision.blocks(scope)))
    logo, complaints = logo_of(scope.document.report, scope.locale)
    return Report(
        title=result.name,
        parties=decision.parties(scope),
        logo_png=logo,
        decision=Section("decision", "", _("Recommendation"), [*lead, *complaints]),
        sections=[
            *_sections(scope, _BODY, [str(number + 1) for number in range(len(_BODY))], appendix=False),
            *_sections(scope, _APPENDICES, _(_APPENDIX_LETTERS).split(), appendix=True),
        ],
        imprint=imprint_of(result.version, result.fingerprint, scope.locale),
    )


def logo_of(report: ReportSpec, locale: Locale) -> tuple[bytes, list[Notes]]:
    """The picture, or else a note that it was left out."""
    encoded = report.logo_base64.encode("ascii", "ignore")
    try:
        return clean_logo(base64.b64decode(encoded)) if report.logo_base64 else b"", []
    except (InputError, binascii.Error):
        return b"", [Notes([locale.gettext("The logo is not a readable PNG or JPEG picture, and was left out.")])]


def imprint_of(version: str, fingerprint: str, locale: Locale) -> str:
    text = message("Computed by PumpAudit {version}. Fingerprint of the inputs (SHA-256):", version=version)
    return f"{locale.render(text)}\n{fingerprint}"


def _sections(scope: Scope, entries: Sequence[_Entry], numbers: Sequence[str], appendix: bool) -> list[Section]:
    filled = [(entry, blocks) for entry in entries if (blocks := list(filter(has_content, entry.blocks(scope))))]
    return [
        Section(entry.anchor, number, scope.locale.gettext(entry.title), blocks, entry.folded, appendix)
        for number, (entry, blocks) in zip(numbers, filled, strict=False)
    ]
