"""The page that takes a survey on to a full audit."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.models import Role
from audits.forms.survey import FIELD_OF_PATH, SurveyAuditForm
from audits.from_survey import audit_from_survey, plate_problems
from audits.running import run_audit, search_retrofits
from stations.models import Survey
from stations.surveys.assessing import assess_units, left_out


@requires(Role.ENGINEER)
def audit_survey(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    survey = get_or_404(request, Survey, pk)
    units = assess_units(survey)
    problems = [each.message for each in plate_problems(units)]
    if "stepwise" in request.POST and not problems:
        return redirect(audit_from_survey(survey))
    form = SurveyAuditForm(request.POST or None, survey=survey)
    if not problems and form.is_valid():
        with form.saving(FIELD_OF_PATH):
            audit = form.create_audit()
            return redirect("audits:run", (search_retrofits if audit.retrofit else run_audit)(audit).pk)
    details = {"survey": survey, "form": form, "problems": problems, "left_out": left_out(units)}
    details["audits"] = survey.station.audits.only("name", "station") if survey.station else []
    return render(request, "audits/from_survey.html", details)
