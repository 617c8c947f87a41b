"""An audit: a station, what it has to deliver, what energy costs, and the scenarios to compare."""

from copy import deepcopy
from typing import Any, ClassVar, Self

from django.db import models, transaction
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import Field

from accounts.models import WorkspaceObject, WorkspaceQuerySet
from audits.models.run import Run
from audits.pump_references import pump_references, with_pumps_renamed
from intake.document import FORMAT, parse_document
from intake.document.audit import MAX_SCENARIOS
from intake.document.base import MAX_NAME_LENGTH, MAX_TEXT_LENGTH, Name, Spec, Text, require_distinct
from intake.document.bills import BillsSpec
from intake.document.classic import ClassicOverrides
from intake.document.retrofit import RetrofitSpec
from intake.document.scenarios import EconomicsSpec, ReportSpec, ScenarioSpec
from intake.document.uncertainty import UncertaintySpec
from modeling.messages import InputError, Problem, message
from pumps.models import Pump
from stations.models import DemandProfile, Log, Station, Tariff
from stations.models.station import pump_with_id


class OwnBlocks(Spec):
    """The part of the document that an audit holds itself. It can be checked before the rest has been chosen."""

    name: Name
    description: Text
    scenarios: list[ScenarioSpec] = Field(max_length=MAX_SCENARIOS)
    economics: EconomicsSpec
    uncertainty: UncertaintySpec
    classic: ClassicOverrides
    bills: BillsSpec | None
    retrofit: RetrofitSpec | None
    report: ReportSpec


class AuditQuerySet(WorkspaceQuerySet["Audit"]):
    def with_parts(self) -> Self:
        """With all that their documents need, and their latest runs, in a fixed number of queries."""
        latest = models.Prefetch("runs", Run.objects.defer("result")[:1], to_attr="_latest_runs")
        rows = self.select_related("station", "demand", "log", "tariff")
        rows = rows.defer("demand__profile", "log__profile", "tariff__profile")
        return rows.prefetch_related("station__units", "station__surveys", "other_pumps", latest)


class Audit(WorkspaceObject):
    """Blocks are stored as an audit file has them, except that a `pump` is the id of a stored pump."""

    name = models.CharField(_("name"), max_length=MAX_NAME_LENGTH)
    description = models.TextField(_("description"), max_length=MAX_TEXT_LENGTH, blank=True)
    station = models.ForeignKey(Station, models.PROTECT, "audits", null=True, blank=True, verbose_name=_("station"))
    demand = models.ForeignKey(
        DemandProfile, models.PROTECT, "audits", null=True, blank=True, verbose_name=_("demand profile")
    )
    log = models.ForeignKey(Log, models.PROTECT, "audits", null=True, blank=True, verbose_name=_("station log"))
    tariff = models.ForeignKey(Tariff, models.PROTECT, "audits", null=True, blank=True, verbose_name=_("tariff"))
    scenarios = models.JSONField(_("scenarios"), default=list, blank=True)
    economics = models.JSONField(_("economics"), default=dict, blank=True)
    uncertainty = models.JSONField(_("tolerances"), default=dict, blank=True)
    classic = models.JSONField(_("coefficients of the classic estimates"), default=dict, blank=True)
    bills = models.JSONField(_("monthly bills"), null=True, blank=True)
    retrofit = models.JSONField(_("retrofit prices"), null=True, blank=True)
    report = models.JSONField(_("report"), default=dict, blank=True)
    other_pumps = models.ManyToManyField(Pump, through="AuditPump", related_name="+", editable=False)

    objects: ClassVar[Any] = AuditQuerySet.as_manager()

    class Meta:
        verbose_name = _("audit")
        ordering = ["-updated_at"]

    def __str__(self) -> str:
        return self.name

    @transaction.atomic
    def save(self, **options: Any) -> None:
        """Raises `InputError` with paths as in an audit file."""
        if self.demand_id and self.log_id:
            raise InputError("log", message("An audit takes a demand profile or a log, but not both."))
        checked = OwnBlocks.parse(self._own_blocks())
        require_distinct("scenarios[{}].name", [scenario.name for scenario in checked.scenarios])
        blocks = with_pumps_renamed(checked.as_data(), lambda text: str(pump_with_id(self.workspace, text).pk))
        for key in OwnBlocks.model_fields:
            setattr(self, key, blocks.get(key))
        super().save(**options)
        self.other_pumps.set({entry["pump"] for _path, entry in pump_references(blocks)})

    def get_absolute_url(self) -> str:
        return reverse("audits:detail", args=[self.pk])

    def _own_blocks(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in OwnBlocks.model_fields}

    @property
    def currency(self) -> str:
        return self.tariff.currency if self.tariff else ""

    @property
    def unit_names(self) -> list[str]:
        return [unit.name for unit in self.station.units.all()] if self.station else []

    @property
    def pumps(self) -> list[Pump]:
        return list(dict.fromkeys([*(self.station.pumps if self.station else []), *self.other_pumps.all()]))

    @property
    def latest_run(self) -> Run | None:
        runs = getattr(self, "_latest_runs", None)
        return next(iter(self.runs.defer("result")[:1] if runs is None else runs), None)

    def missing(self) -> list[Problem]:
        """What has yet to be chosen before the audit can run."""
        parts = [
            ("station", self.station_id, message("Choose the station.")),
            ("demand", self.demand_id or self.log_id, message("Give the demand, or the station's log.")),
            ("tariff", self.tariff_id, message("Give the price of electricity.")),
            ("scenarios", self.scenarios, message("Add a scenario.")),
        ]
        return [Problem(field, text, "required") for field, given, text in parts if not given]

    def document(self, with_retrofit: bool = True) -> dict[str, Any]:
        """The audit file, as data."""
        if problems := self.missing():
            raise InputError.of(problems)
        assert self.station and self.tariff
        names = {str(pump.pk): pump.name for pump in self.other_pumps.all()}
        own = self._own_blocks() | ({} if with_retrofit else {"retrofit": None})
        own = with_pumps_renamed(own, names.__getitem__)
        named = {entry["pump"] for _path, entry in pump_references(own)} | {pump.name for pump in self.station.pumps}
        document = {
            "format": FORMAT,
            "name": self.name,
            "description": self.description,
            "fluid": deepcopy(self.station.fluid),
            "pumps": {pump.name: pump.block() for pump in self.pumps if pump.name in named},
            "station": self.station.document_block(),
            "demand": self.demand and self.demand.document_block(),
            "log": self.log and self.log.document_block(),
            "tariff": self.tariff.document_block(),
        }
        # An empty `retrofit` block still means something: search among the measures that cost nothing.
        return {key: block for key, block in (document | own).items() if block or (key == "retrofit" and block == {})}

    def files(self) -> dict[str, bytes]:
        """The data files that the document names."""
        sources = filter(None, [self.demand, self.log, self.tariff])
        return {name: content for source in sources for name, content in source.files().items()}

    def has_changed_since(self, run: Run) -> bool:
        """Whether a new run would be given anything different. A file's name stands for its content."""
        try:
            document = self.document(with_retrofit="retrofit" in run.document)
            return document != run.document and _in_full(document) != _in_full(run.document)
        except InputError:
            return True

    def copy(self) -> "Audit":
        """A new audit of the same station, demand and tariff, without the runs."""
        name = gettext("%(name)s (copy)") % {"name": self.name[: MAX_NAME_LENGTH - 20]}
        parts = {key: getattr(self, key) for key in ("workspace", "station", "demand", "log", "tariff")}
        return Audit.objects.create(**parts, **self._own_blocks() | {"name": name})


def _in_full(document: dict[str, Any]) -> dict[str, Any]:
    """With every default written out, so that leaving one out or in makes no difference."""
    return parse_document(document).model_dump()


class AuditPump(models.Model):
    """Keeps a pump that a scenario or a retrofit price names from being deleted."""

    audit = models.ForeignKey(Audit, models.CASCADE, related_name="+")
    pump = models.ForeignKey(Pump, models.PROTECT, related_name="audit_links")

    def __str__(self) -> str:
        return str(self.audit)
