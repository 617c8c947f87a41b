"""The pages of site surveys."""

from copy import deepcopy
from pathlib import Path
from typing import Any
from uuid import UUID

from django.contrib.staticfiles import finders
from django.db import transaction
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.forms import format_number
from accounts.models import Role
from accounts.pages import confirm_delete, paginate, search_text
from intake.document.station import MAX_UNITS
from modeling.messages import InputError, message
from pumps.models import Pump
from reporting.page import page_of
from reporting.survey_report import build_survey_report
from stations.forms.survey import NewSurveyForm
from stations.models import Station, Survey, SurveyPhoto
from stations.surveys import fields
from stations.surveys.assessing import assess_units, assess_whole, left_out
from stations.surveys.live import page_state
from stations.surveys.pictures import MAX_PHOTO_BYTES, MAX_PHOTOS, check_photo_size
from stations.surveys.sheet import MAX_SURVEY_READINGS, SheetUnit
from stations.surveys.typed import enter

_GROUPS = {
    "pump": fields.PUMP,
    "motor": fields.MOTOR,
    "train": fields.TRAIN,
    "running": fields.RUNNING,
    "gauges": fields.GAUGES,
    "well": fields.WELL,
    "usual": fields.USUAL_READINGS,
    "other": fields.OTHER_READINGS,
    "drawdown": fields.DRAWDOWN,
}
_PRINTED_READINGS = 4


@requires(Role.VIEWER)
def survey_list(request: WorkspaceRequest) -> HttpResponse:
    search = search_text(request)
    surveys = Survey.objects.of(request.workspace).filter(name__icontains=search).select_related("station")
    return render(request, "stations/surveys/list.html", {"page": paginate(request, surveys), "search": search})


@requires(Role.ENGINEER)
def create(request: WorkspaceRequest) -> HttpResponse:
    initial = {"station": request.GET.get("station")}
    form = NewSurveyForm(request.POST or None, initial=initial, workspace=request.workspace)
    if form.is_valid():
        with form.saving():
            return redirect(form.store())
    details = {"form": form, "has_stations": Station.objects.of(request.workspace).exists()}
    return render(request, "stations/surveys/new.html", details)


@requires(Role.VIEWER)
@never_cache
def detail(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    survey = get_or_404(request, Survey, pk)

    def units_of(entry: fields.Entry) -> dict[str, str]:
        units = fields.MEASURES[entry.measure].units if entry.measure else {}
        return {name: symbol for name, (symbol, _size) in units.items()}

    setup = {
        "state": page_state(survey, request.locale),
        "store": f"survey:{request.user.pk}:{survey.pk}",
        "canEdit": request.can_edit,
        "usualUnits": fields.usual_units(request.locale.units),
        "plateKeys": ["pump", "supply", *(each.key for each in (*fields.PUMP, *fields.MOTOR, *fields.TRAIN))],
        "maxUnits": MAX_UNITS,
        "maxReadings": MAX_SURVEY_READINGS,
        "maxPhotoBytes": MAX_PHOTO_BYTES,
        "entriesUrl": reverse("stations:survey-entries", args=[pk]),
        "photosUrl": reverse("stations:survey-add-photo", args=[pk]),
        "workerUrl": reverse("stations:survey-worker"),
    }
    details = {
        "survey": survey,
        "setup": setup,
        "groups": {name: [(each, units_of(each)) for each in entries] for name, entries in _GROUPS.items()},
        "pumps": Pump.objects.of(request.workspace).values_list("pk", "name"),
        "max_photos": MAX_PHOTOS,
        "max_photo_mb": MAX_PHOTO_BYTES // 2**20,
    }
    return render(request, "stations/surveys/survey.html", details)


@requires(Role.ENGINEER)
@require_POST
def entries(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    """Takes the fields that changed, and answers with the whole survey, worked out."""
    with transaction.atomic():
        survey = get_object_or_404(Survey.objects.of(request.workspace).select_for_update(), pk=pk)
        before = survey.name, survey.date, survey.notes, deepcopy(survey.sheet)
        refused = enter(survey, {key: str(request.POST[key]) for key in request.POST})
        if before != (survey.name, survey.date, survey.notes, survey.sheet):
            survey.save_typing()
    return JsonResponse({"state": page_state(survey, request.locale), "refused": refused})


@requires(Role.ENGINEER)
@require_POST
def add_photo(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    survey, unit, refused = get_or_404(request, Survey, pk), request.POST.get("unit", ""), ""
    try:
        if not (file := request.FILES.get("file")):
            raise InputError("file", message("The file is empty."))
        check_photo_size(file.size or 0)
        SheetUnit.parse({"name": "-", "id": unit or None})
        survey.add_photo(file.name or "", file.read(), unit)
    except InputError as error:
        refused = request.locale.render(error.problems[0].message)
    return JsonResponse({"refused": refused})


@requires(Role.VIEWER)
@require_safe
def photo(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    return photo_response(get_or_404(request, SurveyPhoto, pk))


def photo_response(stored: SurveyPhoto) -> HttpResponse:
    return HttpResponse(bytes(stored.jpeg), "image/jpeg", headers={"Cache-Control": "private, max-age=3600"})


@requires(Role.ENGINEER)
def delete_photo(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    stored = get_or_404(request, SurveyPhoto, pk)
    back = stored.survey.get_absolute_url()
    return confirm_delete(request, stored, done_url=back, cancel_url=back)


@requires(Role.VIEWER)
def assessment(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    survey = get_or_404(request, Survey, pk)
    units = assess_units(survey)
    details: dict[str, Any] = {"survey": survey, "photos": survey.photos.all()}
    try:
        report = build_survey_report(*assess_whole(survey, units), request.locale)
    except InputError as error:
        details["problems"] = [*(each.message for each in error.problems), *left_out(units)]
    else:
        details["report"] = page_of(report, request.locale)
    return render(request, "stations/surveys/assessment.html", details)


@requires(Role.VIEWER)
def sheet(request: WorkspaceRequest, pk: UUID | None = None) -> HttpResponse:
    """To print and fill in by hand: a page for each unit of a survey, or one page for any unit."""
    survey = get_or_404(request, Survey, pk) if pk else None

    def page(unit: dict[str, Any]) -> dict[str, Any]:
        def row(entry: fields.Entry) -> tuple[fields.Entry, str, str]:
            value = unit.get(entry.key)
            text = "" if value is None else entry.choices.get(value) or format_number(value)
            return entry, entry.unit_in(unit.get("read_in", {}))[0], text

        return {"name": unit.get("name", "")} | {name: list(map(row, group)) for name, group in _GROUPS.items()}

    units = (survey and survey.units) or [{"read_in": fields.usual_units(request.locale.units)}]
    details = {"survey": survey, "pages": list(map(page, units)), "columns": range(1, _PRINTED_READINGS + 1)}
    return render(request, "stations/surveys/sheet.html", details)


@requires(Role.ENGINEER)
def delete(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    survey = get_or_404(request, Survey, pk)
    note = _("Its photos go with it, and its readings leave the station's audits. Reports that were issued stay.")
    return confirm_delete(
        request, survey, done_url=reverse("stations:surveys"), cancel_url=survey.get_absolute_url(), note=note
    )


@requires(Role.VIEWER)
@require_safe
def worker(request: WorkspaceRequest) -> HttpResponse:
    """A service worker serves only the folder that it comes from, so this one cannot come from `/static/`."""
    script = Path(str(finders.find("js/survey/worker.js"))).read_bytes()
    return HttpResponse(script, "text/javascript", headers={"Cache-Control": "no-cache"})
