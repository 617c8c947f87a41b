"""A pump station and its units."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import Any
from uuid import UUID

from django.db import models, transaction
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Workspace, WorkspaceObject
from intake.document.base import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from intake.document.fluid import FluidSpec
from intake.document.station import StationSpec
from modeling.messages import InputError, message, within
from pumps.models import Pump


def pump_with_id(workspace: Workspace, text: str) -> Pump:
    try:
        return Pump.objects.of(workspace).get(pk=UUID(text))
    except (ValueError, Pump.DoesNotExist):
        problem = message("This workspace has no pump with the id “{id}”.", id=text)
        raise InputError("", problem, "does_not_exist") from None


class Station(WorkspaceObject):
    """`settings` is the audit file's `station` block without its units, and `fluid` its `fluid` block."""

    name = models.CharField(_("name"), max_length=MAX_NAME_LENGTH)
    description = models.TextField(_("description"), max_length=MAX_TEXT_LENGTH, blank=True)
    fluid = models.JSONField(_("liquid"), default=dict, blank=True)
    settings = models.JSONField(_("system curve and arrangement"), default=dict, blank=True)

    class Meta:
        verbose_name = _("station")
        ordering = ["name", "created_at"]

    def __str__(self) -> str:
        return self.name

    def save(self, **options: Any) -> None:
        with within("fluid"):
            self.fluid = FluidSpec.parse(self.fluid).as_data()
        super().save(**options)

    def get_absolute_url(self) -> str:
        return reverse("stations:detail", args=[self.pk])

    @transaction.atomic
    def store(self, block: Mapping[str, Any]) -> None:
        """Check and save a `station` block in which each unit's `pump` is a stored `Pump`."""
        pumps = [unit["pump"] for unit in block["units"]]
        named = [unit | {"pump": unit["pump"].name} for unit in block["units"]]
        spec = StationSpec.parse({**block, "units": named})
        if spec.system and spec.system.pipes:
            with within("fluid"):
                fluid = FluidSpec.parse(self.fluid)
            with within("system"):
                spec.system.build(fluid)
        self.settings = spec.as_data()
        units = self.settings.pop("units")
        self.save()
        self.units.all().delete()
        Unit.objects.bulk_create(
            Unit(station=self, position=position, name=unit["name"], pump=pump, settings=_without_names(unit))
            for position, (unit, pump) in enumerate(zip(units, pumps, strict=True))
        )
        getattr(self, "_prefetched_objects_cache", {}).clear()

    def stored_block(self) -> dict[str, Any]:
        """What `store` takes."""
        return deepcopy(self.settings) | {"units": [unit.stored_block() for unit in self.units.all()]}

    def document_block(self) -> dict[str, Any]:
        """Each unit has the readings of the latest survey that took any of it."""
        block = self.stored_block()
        units = {unit["name"]: unit | {"pump": unit["pump"].name} for unit in block["units"]}
        unread = set(units)
        for survey in self.surveys.all():
            for blocks in survey.unit_blocks():
                if (name := blocks.unit["name"]) in unread and blocks.series:
                    units[name] = blocks.surveyed(units[name])
                    unread.remove(name)
        return block | {"units": list(units.values())}

    @property
    def pumps(self) -> Sequence[Pump]:
        return list(dict.fromkeys(unit.pump for unit in self.units.all()))

    @property
    def in_series(self) -> bool:
        return self.settings.get("arrangement") == "series"


def _without_names(unit: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in unit.items() if key not in {"name", "pump"}}


class UnitManager(models.Manager["Unit"]):
    def get_queryset(self) -> models.QuerySet["Unit"]:
        return super().get_queryset().select_related("pump")


class Unit(models.Model):
    """`settings` holds the rest of the unit's entry: its motor, drive, wear factor and standby flag."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="units")
    position = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    pump = models.ForeignKey(Pump, models.PROTECT, related_name="units")
    settings = models.JSONField(default=dict)

    objects = UnitManager()

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.station} ({self.name})"

    def stored_block(self) -> dict[str, Any]:
        return {"name": self.name, "pump": self.pump, **deepcopy(self.settings)}
