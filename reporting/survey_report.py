"""The report of a first assessment, which has readings and no demand yet."""

from intake.document.survey import SurveyDocument
from languages.figures import Figures
from languages.locale import NO_BREAK_SPACE, Locale
from modeling.messages import message
from reporting.blocks import Block, Facts, KeyFigure, KeyFigures, Notes, Paragraph, Report, Section, has_content
from reporting.outline import imprint_of, logo_of
from reporting.sections import survey
from reporting.sections.remarks import paragraphs
from reporting.summary import aligned, bulleted
from study.result.surveys import SurveyResult


def build_survey_report(
    document: SurveyDocument, result: SurveyResult, locale: Locale, complete: bool = False
) -> Report:
    """A `complete` one, for a spreadsheet, has every reading."""
    _, scope = locale.gettext, _scope(document, result, locale, complete)
    logo, complaints = logo_of(document.report, locale)
    decisive, others = ([each.text(locale) for each in result.warnings if each.decisive == kind] for kind in (1, 0))
    unknown = [each.finding.text(locale) for each in result.surveys if each.gap and each.finding.code == "not_measured"]
    lead: list[Block] = [
        *_headline(scope),
        survey.worn_units(result.surveys, locale),
        Notes([*decisive, *unknown[:3]], "warning", _("Read this before you decide")),
        *([survey.gap_chart(scope)] if scope.gaps else []),
        *complaints,
    ]
    body: dict[str, tuple[str, list[Block]]] = {
        "remarks": (_("Auditor's remarks"), [*paragraphs(document.description), *paragraphs(document.report.remarks)]),
        "survey": (_("Site survey"), [*survey.condition_blocks(scope), survey.gap_table(scope)]),
        "readings": (_("Readings"), [survey.motors_table(scope.units, locale), *survey.reading_blocks(scope)]),
        "warnings": (_("Further warnings"), [Notes(others)]),
        "assumptions": (_("Assumptions"), [Notes([each.text(locale) for each in result.assumptions])]),
    }
    kept = [(key, title, filled) for key, (title, blocks) in body.items() if (filled := [*filter(has_content, blocks)])]
    dates = sorted({str(each.date) for each in result.surveys if each.date})
    parties = [
        (_("Client"), document.report.client),
        (_("Auditor"), document.report.auditor),
        (_("Date of the survey"), ", ".join(dates)),
    ]
    return Report(
        title=result.name,
        parties=Facts([(label, text) for label, text in parties if text]),
        logo_png=logo,
        decision=Section("decision", "", _("First assessment"), list(filter(has_content, lead))),
        sections=[Section(key, str(number), title, blocks) for number, (key, title, blocks) in enumerate(kept, 1)],
        imprint=imprint_of(result.version, result.fingerprint, locale),
    )


def render_survey_summary(document: SurveyDocument, result: SurveyResult, locale: Locale) -> str:
    """As plain text for a terminal."""
    _, scope = locale.gettext, _scope(document, result, locale)
    tables = [survey.readings_table(scope), survey.condition_table(scope), survey.gap_table(scope)]
    notes = (note for each in result.surveys for note in each.notes)
    parts = [
        bulleted(f"{result.name}\n{_('First assessment')}", [each.finding.text(locale) for each in result.surveys]),
        *(aligned(table, locale) for table in tables if table.rows),
        bulleted(_("Warnings"), [each.text(locale) for each in result.warnings]),
        bulleted(_("Assumptions"), [*dict.fromkeys(each.text(locale) for each in (*notes, *result.assumptions))]),
    ]
    return "\n\n".join(filter(None, parts)).replace(NO_BREAK_SPACE, " ")


def _scope(
    document: SurveyDocument, result: SurveyResult, locale: Locale, complete: bool = False
) -> survey.SurveyScope:
    return survey.SurveyScope(result.surveys, document.station.units, locale, result.currency, complete)


def _headline(scope: survey.SurveyScope) -> list[Block]:
    _, figures, gaps = scope.locale.gettext, Figures(scope.locale, scope.currency), scope.gaps.values()
    if not gaps:
        text = _("The waste in a year needs the running hours, and a reading with flow, head and power.")
        return [Paragraph(text, "lead")]
    energy, lost = sum(gap.yearly_energy_kwh for gap in gaps), sum(gap.yearly_kwh for gap in gaps)
    by_cause = {cause: sum(gap.parts[at].yearly_kwh for gap in gaps) for at, cause in enumerate(survey.CAUSES)}
    lead = message(
        "The best available sets would take {share_pct} less energy than {units}. The largest cause: {cause}.",
        share_pct=round(100 * lost / energy),
        units=list(scope.gaps),
        cause=_(survey.CAUSES[max(by_cause, key=by_cause.__getitem__)][0]).lower(),
    )
    items = [
        KeyFigure(_("Energy a year"), figures.amount("kwh", energy)),
        KeyFigure(_("Gap a year"), figures.amount("kwh", lost)),
    ]
    if scope.is_priced:
        cost = sum(gap.yearly_cost or 0.0 for gap in gaps)
        items.append(KeyFigure(_("Gap a year"), figures.amount("", cost, scope.currency)))
    basis = _(
        "This rests on the readings and the running hours alone, and shows where to look. What a measure would save "
        "takes a full audit, with the demand and the system curve."
    )
    matches = _("The units are as good as the best available for their duties.")
    headline = scope.locale.render(lead) if lost > 0.005 * energy else matches
    return [Paragraph(headline, "lead"), KeyFigures(items), Paragraph(basis, "muted")]
