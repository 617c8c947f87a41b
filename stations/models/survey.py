"""A visit to a station: its nameplates, readings, notes and photos."""

import hashlib
import re
from collections.abc import Iterator
from datetime import timedelta
from itertools import count
from typing import Any, ClassVar

from django.db import models, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts import context
from accounts.models import Change, WorkspaceObject, WorkspaceQuerySet
from intake.document.base import MAX_NAME_LENGTH, MAX_TEXT_LENGTH, Name, Spec, Text
from modeling.messages import InputError, message
from stations.models.station import Station
from stations.surveys.blocks import UnitBlocks
from stations.surveys.pictures import MAX_PHOTOS, clean_photo
from stations.surveys.sheet import SurveySheet, unit_from_station

# Typing is saved every few seconds, and one line of the history stands for this much of it.
_ONE_SITTING = timedelta(minutes=30)


class SurveyParts(Spec):
    name: Name
    notes: Text = ""
    sheet: SurveySheet = SurveySheet()


class Survey(WorkspaceObject):
    """`sheet` is a `SurveySheet` as data. Its readings reach a station's audits through `Station.document_block`."""

    name = models.CharField(_("name"), max_length=MAX_NAME_LENGTH)
    date = models.DateField(_("date"), default=timezone.localdate)
    notes = models.TextField(_("notes"), max_length=MAX_TEXT_LENGTH, blank=True)
    station = models.ForeignKey(Station, models.SET_NULL, "surveys", null=True, blank=True, verbose_name=_("station"))
    sheet = models.JSONField(_("nameplates and readings"), default=dict, blank=True)

    class Meta:
        verbose_name = _("site survey")
        ordering = ["-date", "-created_at"]

    def __str__(self) -> str:
        return self.name

    def save(self, **options: Any) -> None:
        """A new survey of a station starts with the station's units, unless it brings its own."""
        if self._state.adding and self.station and not self.units:
            blocks = self.station.stored_block()["units"]
            self.sheet = self.sheet | {"units": [unit_from_station(each, context.units.get()) for each in blocks]}
        self._check()
        super().save(**options)

    def get_absolute_url(self) -> str:
        return reverse("stations:survey", args=[self.pk])

    def save_typing(self) -> None:
        """Save a row that the caller has locked."""
        self._check()
        self.version, self.updated_at = self.version + 1, timezone.now()
        changed = ("name", "date", "notes", "sheet", "version", "updated_at")
        Survey.objects.filter(pk=self.pk).update(**{name: getattr(self, name) for name in changed})
        lines = Change.objects.filter(object_id=self.pk, actor=context.actor.get(), action=Change.Action.CHANGED)
        if not lines.filter(at__gt=self.updated_at - _ONE_SITTING).exists():
            Change.record(self, Change.Action.CHANGED)

    def _check(self) -> None:
        self.sheet = SurveyParts.parse({"name": self.name, "notes": self.notes, "sheet": self.sheet}).sheet.as_data()
        taken = {unit.get("id") for unit in self.units}
        free = (name for number in count(1) if (name := f"u{number}") not in taken)
        for unit in self.units:
            unit["id"] = unit.get("id") or next(free)

    @property
    def units(self) -> list[dict[str, Any]]:
        return self.sheet.get("units", [])

    @property
    def tariff_block(self) -> dict[str, Any] | None:
        block = {key: self.sheet[key] for key in ("price_per_kwh", "currency") if self.sheet.get(key, "") != ""}
        return block if "price_per_kwh" in block else None

    def unit_blocks(self) -> Iterator[UnitBlocks]:
        stored = {unit.name: unit.stored_block() for unit in self.station.units.all()} if self.station else {}
        return (UnitBlocks(unit, self.date, stored.get(unit["name"])) for unit in self.units)

    @property
    def unmatched_names(self) -> list[str]:
        """The units with readings that the station does not have, and so no audit."""
        names = {unit.name for unit in self.station.units.all()} if self.station else set()
        return [unit["name"] for unit in self.units if unit["name"] not in names and any(unit.get("readings", []))]

    def add_photo(self, name: str, content: bytes, unit: str = "") -> "SurveyPhoto":
        """`unit` is the id of the unit that it shows. The same picture sent again is the same photo."""
        jpeg = clean_photo(content)
        same = {"sha256": hashlib.sha256(jpeg).hexdigest(), "unit": unit}
        with transaction.atomic():
            Survey.objects.select_for_update().filter(pk=self.pk).first()
            if photo := self.photos.filter(**same).first():
                return photo
            if self.photos.count() >= MAX_PHOTOS:
                text = message("A survey can have up to {limit} photos.", limit=MAX_PHOTOS)
                raise InputError("file", text, "too_large")
            name = re.sub(r"[\x00-\x1f\ud800-\udfff]", "", name)[:MAX_NAME_LENGTH].strip() or "photo.jpg"
            return self.photos.create(workspace=self.workspace, name=name, jpeg=jpeg, size=len(jpeg), **same)


class PhotoManager(models.Manager.from_queryset(WorkspaceQuerySet)):  # type: ignore[misc]
    def get_queryset(self) -> Any:
        return super().get_queryset().defer("jpeg")


class SurveyPhoto(WorkspaceObject):
    """Never changed once stored. With no `unit`, or one that has been removed, it is of the whole station."""

    survey = models.ForeignKey(Survey, models.CASCADE, "photos", verbose_name=_("site survey"))
    unit = models.CharField(max_length=16, blank=True)
    name = models.CharField(_("name"), max_length=MAX_NAME_LENGTH)
    size = models.PositiveIntegerField(_("size"), editable=False)
    sha256 = models.CharField(max_length=64, editable=False)
    jpeg = models.BinaryField()

    objects: ClassVar[Any] = PhotoManager()

    class Meta:
        verbose_name = _("photo")
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("stations:survey-photo", args=[self.pk])
