"""A pump of a workspace's catalog."""

import json
from collections.abc import Sequence
from copy import deepcopy
from functools import lru_cache
from itertools import count
from typing import Any, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Workspace, WorkspaceObject
from intake.document.base import MAX_NAME_LENGTH
from intake.document.pumps import FluidSpec, PumpSpec
from modeling.messages import InputError, gettext_noop, message
from study.builders.pumps import BuiltPump, build_pump

SOURCE_LABELS = {
    "curve": gettext_noop("Data-sheet points"),
    "coefficients": gettext_noop("Coefficients"),
    "nameplate": gettext_noop("Nameplate (estimate)"),
    "tests": gettext_noop("Tests alone"),
}


@lru_cache(maxsize=256)
def _built(name: str, block: str, fluid: FluidSpec) -> BuiltPump:
    """Calibration takes a moment, and a pump's pages all need it. An edited block is another key."""
    return build_pump(name, PumpSpec.parse(json.loads(block)), fluid)


class Pump(WorkspaceObject):
    """`spec` is the pump's entry in an audit file. Saving checks it, and works out the columns that lists need."""

    name = models.CharField(_("name"), max_length=MAX_NAME_LENGTH)
    spec = models.JSONField(_("curve, limits and tests"))
    source = models.CharField(_("source of the curve"), max_length=16, editable=False)
    best_flow_m3h = models.FloatField(_("best flow"), editable=False)
    best_head_m = models.FloatField(_("head at the best point"), editable=False)
    best_efficiency_pct = models.FloatField(_("best efficiency"), editable=False)
    test_points = models.PositiveIntegerField(_("test points"), editable=False)
    # Bounds on the duties that it can meet, so that a search by duty fits only the curves of likely pumps.
    top_flow_m3h = models.FloatField(_("highest flow"), editable=False)
    top_head_m = models.FloatField(_("highest head"), editable=False)

    class Meta:
        verbose_name = _("pump")
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["workspace", "name"], name="pump_name_in_workspace")]

    def __str__(self) -> str:
        return self.name

    def save(self, **options: Any) -> None:
        """Raises `InputError`, with paths inside the block, where the pump cannot be built."""
        if Pump.objects.of(self.workspace).filter(name=self.name).exclude(pk=self.pk).exists():
            raise InputError("name", message("There is already a pump named “{name}”.", name=self.name), "unique")
        spec = self.parsed()
        self.spec, self.source = spec.as_data(), spec.source
        pump = self.build().pump
        self.best_flow_m3h = pump.curve.best_flow
        self.best_head_m = float(pump.curve.head(pump.curve.best_flow))
        self.best_efficiency_pct = 100 * pump.curve.best_efficiency
        self.test_points = sum(len(series.flow_m3h) for series in spec.series)
        self.top_flow_m3h = float(pump.moved(pump.max_flow, pump.max_speed)[0])
        self.top_head_m = float(pump.moved(pump.reference.peak_flow, pump.max_speed)[1])
        super().save(**options)

    def get_absolute_url(self) -> str:
        return reverse("pumps:detail", args=[self.pk])

    @classmethod
    def create_from_block(cls, workspace: Workspace, name: str, block: Any) -> Self:
        """Store an audit file's entry. A name that is taken gets a number."""
        pump = cls(workspace=workspace, name=cls.free_name(workspace, name), spec=block)
        pump.save()
        return pump

    @classmethod
    def free_name(cls, workspace: Workspace, wanted: str) -> str:
        stem = wanted[: MAX_NAME_LENGTH - 10]
        taken = set(cls.objects.of(workspace).filter(name__startswith=stem).values_list("name", flat=True))
        numbered = (f"{stem} ({number})" for number in count(2))
        return wanted if wanted not in taken else next(name for name in numbered if name not in taken)

    @property
    def is_estimate(self) -> bool:
        return self.source == "nameplate"

    @property
    def source_label(self) -> str:
        return SOURCE_LABELS[self.source]

    def block(self) -> dict[str, Any]:
        """The pump's entry under `pumps` in an audit document, tests included."""
        return deepcopy(self.spec)

    def parsed(self) -> PumpSpec:
        return PumpSpec.parse(self.spec)

    def build(self, fluid: FluidSpec | None = None) -> BuiltPump:
        """As an audit of that liquid would build it."""
        return _built(self.name, json.dumps(self.spec, sort_keys=True), fluid or FluidSpec())

    def build_on(self, fluid: FluidSpec) -> BuiltPump:
        """For looking at the pump on another liquid: unlike in an audit, tests that name none stay on water."""
        if fluid == FluidSpec() or not self.test_series:
            return self.build(fluid)
        block = self.spec | {"tests": [{"fluid": {}} | series for series in self.test_series]}
        return _built(self.name, json.dumps(block, sort_keys=True), fluid)

    @property
    def test_series(self) -> list[dict[str, Any]]:
        tests = self.block().get("tests", [])
        return tests if isinstance(tests, list) else [tests]

    def set_tests(self, series: Sequence[Any]) -> None:
        """Replace all series of readings, and save."""
        self.spec = {key: value for key, value in self.spec.items() if key != "tests"}
        if series:
            self.spec["tests"] = list(series)
        self.save()

    def add_tests(self, readings: Any) -> None:
        """Append one series, written as the audit file's `tests` block, and save."""
        self.set_tests([*self.test_series, readings])
