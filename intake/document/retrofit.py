"""The `retrofit` block: what each measure costs. Its keys come from the registry of measures."""

from dataclasses import MISSING, fields
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, create_model, model_validator

from intake.document.base import Money, Name, Number, Spec
from intake.document.station import MAX_UNITS, Efficiency, MotorSpec
from modeling.messages import within
from modeling.retrofit.measures import MEASURES, RetrofitMeasure, UnitMeasure
from modeling.retrofit.offer import Price
from modeling.speed_models import Parameter


class EquipmentPriceSpec(Spec):
    """The installed price for one unit: a fixed part, and a part for each kW of its motor."""

    fixed: Money = 0.0
    per_kw: Money = 0.0

    def build(self) -> Price:
        return Price(self.fixed, self.per_kw)


class StationPriceSpec(Spec):
    """One price for the whole station."""

    price: Money = 0.0

    def build(self) -> Price:
        return Price(self.price)


def _number(parameter: Parameter) -> Any:
    if parameter.key.endswith("efficiency_pct"):
        return Efficiency
    return Annotated[Number, Field(ge=parameter.low, le=parameter.high)]


def _spec_of(measure: type[RetrofitMeasure]) -> type[Spec]:
    """The measure's price, with its parameters beside it."""
    base = EquipmentPriceSpec if issubclass(measure, UnitMeasure) else StationPriceSpec
    defaults = {each.name: ... if each.default is MISSING else each.default for each in fields(measure)}
    keys: dict[str, Any] = {
        each.key: (_number(each), Field(defaults[each.key], description=each.help)) for each in measure.parameters
    }
    name = f"{measure.__name__}Spec"
    return create_model(name, __base__=base, __module__=__name__, **keys) if keys else base


MEASURE_SPECS = {name: _spec_of(measure) for name, measure in MEASURES.items()}
# By their own names too, for programs and for pickle.
globals().update({spec.__name__: spec for spec in MEASURE_SPECS.values()})


class CandidatePumpSpec(Spec):
    pump: Name = Field(description="A key of `pumps`.")
    price: Money
    motor: MotorSpec | None = Field(None, description="Comes with the pump; if absent, the unit keeps its own.")


class _RetrofitBlock(Spec):
    pumps: list[CandidatePumpSpec] = Field([], max_length=MAX_UNITS)
    restaging_price: Money = 0.0
    budget: Annotated[Number, Field(gt=0, le=1e15)] | None = None

    def measures(self) -> dict[str, RetrofitMeasure]:
        """Those that have a price, with their parameters. No other is tried."""
        return {name: self._measure(name) for name in self.given(*MEASURES)}

    def _measure(self, name: str) -> RetrofitMeasure:
        kind = MEASURES[name]
        with within(name):
            return kind(**{each.key: getattr(getattr(self, name), each.key) for each in kind.parameters})

    @model_validator(mode="after")
    def _measures_usable(self) -> Self:
        self.measures()
        return self

    def prices(self) -> dict[str, Price]:
        return {name: getattr(self, name).build() for name in self.given(*MEASURES)}


if TYPE_CHECKING:
    RetrofitSpec = _RetrofitBlock
else:
    RetrofitSpec = create_model(
        "RetrofitSpec", __base__=_RetrofitBlock, **{name: (spec | None, None) for name, spec in MEASURE_SPECS.items()}
    )
