"""The catalog, and each pump's tests, calibration and duties."""

from typing import Any

from django.db.models import Case, When
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from accounts.api.views import WorkspaceModelViewSet
from accounts.context import current_locale
from accounts.models import Role
from intake.document.fluid import FluidSpec
from intake.document.low_flow import LowFlowSpec
from intake.document.pumps import DutyPointSpec
from intake.document.readings import ReadingsSpec
from languages.notes import Record
from pumps.api.serializers import (
    SERIES_EXAMPLE,
    AdoptionSerializer,
    DutyQuerySerializer,
    FromLibrarySerializer,
    LibraryPumpSerializer,
    LiquidQuerySerializer,
    PumpBlocksSerializer,
    PumpCopySerializer,
    PumpSerializer,
    PumpTestsSerializer,
    example,
)
from pumps.catalog import adopt_speed_model, exported, import_pumps, pumps_for_duty
from pumps.library import library
from pumps.models import Pump
from study.builders.fluid import fluid_density
from study.pumps.calibration_summary import summarise_calibration
from study.pumps.low_flow import study_low_flow
from study.pumps.workbench import joint_surface, study_duty, study_pump
from study.result.calibration import CalibrationResult
from study.result.low_flow import LowFlowResult
from study.result.pump_study import DutyResult, PumpStudy

_LOW_FLOW_EXAMPLE = {
    "series": [18, 18, 12, 12],
    "voltage_v": [18.3, 18.4, 12.8, 12.8],
    "current_a": [1.39, 1.32, 0.91, 0.89],
    "pressure_kpa": [20, 28, 11, 16.5],
    "flow_l_min": [1.72, 0, 1.23, 0],
}
_WHOLE_LIST: dict[str, Any] = {"pagination_class": None, "filter_backends": []}


def _checked(serializer: type[BaseSerializer], data: Any) -> dict[str, Any]:
    checking = serializer(data=data)
    checking.is_valid(raise_exception=True)
    return dict(checking.validated_data)


def _answer(record: Record) -> Response:
    return Response(record.model_dump(mode="json"))


@extend_schema_view(list=extend_schema(parameters=[DutyQuerySerializer]))
class PumpViewSet(WorkspaceModelViewSet):
    """The workspace's pumps. Listed for a duty, they are those that meet it, the most efficient first."""

    queryset = Pump.objects.all()
    serializer_class = PumpSerializer
    filterset_fields = {
        "name": ["exact"],
        "best_flow_m3h": ["gte", "lte"],
        "best_head_m": ["gte", "lte"],
        "source": ["exact"],
    }
    search_fields = ["name", "spec__description"]
    ordering_fields = ["name", "best_flow_m3h", "best_head_m", "best_efficiency_pct", "created_at", "updated_at"]

    def filter_queryset(self, queryset: Any) -> Any:
        pumps = super().filter_queryset(queryset)
        if self.action != "list" or not (asked := _checked(DutyQuerySerializer, self.request.query_params)):
            return pumps
        duty = DutyPointSpec.parse(asked)
        ids = [pump.pk for pump, _ in pumps_for_duty(pumps, duty.flow_m3h, duty.head_m)]
        ranks = Case(*(When(pk=pk, then=rank) for rank, pk in enumerate(ids)), default=len(ids))
        return pumps.filter(pk__in=ids).annotate(rank=ranks).order_by("rank")

    def _created(self, pumps: Pump | list[Pump]) -> Response:
        return Response(PumpSerializer(pumps, many=isinstance(pumps, list)).data, status.HTTP_201_CREATED)

    def _liquid(self) -> FluidSpec:
        return FluidSpec.parse(_checked(LiquidQuerySerializer, self.request.query_params))

    @extend_schema(parameters=[LiquidQuerySerializer], responses=PumpStudy)
    @action(detail=True)
    def study(self, request: Request, pk: str) -> Response:
        """Curves by speed, the head surface, the efficiency shape, the loss split, and each reading worked out."""
        pump, fluid = self.get_object(), self._liquid()
        return _answer(study_pump(pump.build_on(fluid), pump.parsed(), fluid_density(fluid)))

    @extend_schema(parameters=[DutyQuerySerializer, LiquidQuerySerializer], responses=DutyResult)
    @action(detail=True)
    def duty(self, request: Request, pk: str) -> Response:
        """The speed, power, efficiency and zone for a flow and a head; at the best point if neither is given."""
        pump, fluid = self.get_object(), self._liquid()
        built = pump.build_on(fluid)
        running = built.pump
        best = {"flow_m3h": running.curve.best_flow, "head_m": float(running.head(running.curve.best_flow))}
        duty = DutyPointSpec.parse(_checked(DutyQuerySerializer, request.query_params) or best)
        return _answer(study_duty(running, duty.flow_m3h, duty.head_m, fluid_density(fluid), joint_surface(built)))

    @extend_schema(responses=PumpTestsSerializer)
    @action(detail=True)
    def tests(self, request: Request, pk: str) -> Response:
        """Every series of readings, as it was given."""
        return Response(PumpTestsSerializer(self.get_object()).data)

    @extend_schema(request=ReadingsSpec, responses={201: PumpTestsSerializer}, examples=example(SERIES_EXAMPLE))
    @tests.mapping.post
    def add_tests(self, request: Request, pk: str) -> Response:
        """Add one series. An impossible reading is kept, flagged in `study`, and left out of every fit."""
        pump = self.get_object()
        pump.add_tests(ReadingsSpec.parse(request.data).as_data())
        return Response(PumpTestsSerializer(pump).data, status.HTTP_201_CREATED)

    @extend_schema(request=PumpTestsSerializer, responses=PumpTestsSerializer)
    @tests.mapping.put
    def replace_tests(self, request: Request, pk: str) -> Response:
        """Replace all series; an empty list removes them."""
        pump, asked = self.get_object(), _checked(PumpTestsSerializer, request.data)
        pump.version = asked["version"]
        pump.set_tests(asked["test_series"])
        return Response(PumpTestsSerializer(pump).data)

    @extend_schema(responses=CalibrationResult)
    @action(detail=True)
    def calibration(self, request: Request, pk: str) -> Response:
        """Every speed model fitted to the tests, the choice of `auto`, wear, and the next point to test."""
        return _answer(summarise_calibration(self.get_object().build()))

    @extend_schema(request=AdoptionSerializer, responses=PumpSerializer)
    @calibration.mapping.post
    def adopt(self, request: Request, pk: str) -> Response:
        """Make `auto`, or one of the fitted models, the pump's speed model."""
        pump, asked = self.get_object(), _checked(AdoptionSerializer, request.data)
        pump.version = asked["version"]
        adopt_speed_model(pump, asked["speed_model"])
        return Response(PumpSerializer(pump).data)

    @extend_schema(request=PumpCopySerializer, responses={201: PumpSerializer})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        """A new pump with the same curve and tests."""
        pump = self.get_object()
        name = _checked(PumpCopySerializer, request.data).get("name", pump.name)
        return self._created(Pump.create_from_block(self.workspace, name, pump.block()))

    @extend_schema(responses=PumpBlocksSerializer)
    @action(detail=False, **_WHOLE_LIST)
    def export(self, request: Request) -> Response:
        """All pumps, as the `pumps` block of an audit file."""
        return Response(exported(self.get_queryset()))

    @extend_schema(request=PumpBlocksSerializer, responses={201: PumpSerializer(many=True)})
    @action(detail=False, methods=["post"], url_path="import", url_name="import", **_WHOLE_LIST)
    def import_blocks(self, request: Request) -> Response:
        """Add all of these pumps, or none. A name that is taken gets a number."""
        return self._created(import_pumps(self.workspace, _checked(PumpBlocksSerializer, request.data)))

    @extend_schema(responses=LibraryPumpSerializer(many=True))
    @action(detail=False, url_path="library", url_name="library", **_WHOLE_LIST)
    def library_list(self, request: Request) -> Response:
        """The pumps that ship with the product."""
        return Response(LibraryPumpSerializer(list(library().values()), many=True).data)

    @extend_schema(request=FromLibrarySerializer, responses={201: PumpSerializer})
    @library_list.mapping.post
    def add_from_library(self, request: Request) -> Response:
        """Copy one of them into the workspace."""
        figures, locale = _checked(FromLibrarySerializer, request.data), current_locale()
        entry = library()[figures.pop("key")]
        name = figures.pop("name", locale.gettext(entry.name))
        return self._created(Pump.create_from_block(self.workspace, name, entry.block(locale, **figures)))

    @extend_schema(request=LowFlowSpec, responses=LowFlowResult, examples=example(_LOW_FLOW_EXAMPLE))
    @action(detail=False, methods=["post"], url_path="low-flow", change_role=Role.VIEWER)
    def low_flow(self, request: Request) -> Response:
        """Head lines, best points, speed, torque and the law M = α·H₀^β from a low-flow test. Nothing is stored."""
        return _answer(study_low_flow(LowFlowSpec.parse(request.data)))
