"""What every speed model provides."""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, fields
from typing import Any, ClassVar, Literal, Self

from modeling.messages import InputError, message
from modeling.physics import Values
from modeling.pumps.curve import Curve

LOWEST_SPEED = 0.05  # no model is used below this share of rated speed


@dataclass(frozen=True)
class Parameter:
    """A model's field as forms and files see it. `fitted` ones are found by calibration, between their bounds."""

    key: str
    label: str
    help: str
    low: float = 0.0
    high: float = 1.0
    kind: Literal["number", "flag", "list"] = "number"
    fitted: bool = False


@dataclass(frozen=True)
class SpeedModel:
    """Moves a point (Q₀, H₀, η₀) of the rated-speed curve to relative speed x.

    Flow becomes Q₀·x^flow_exponent and head H₀·x^head_exponent. A subclass overrides what differs from the
    affinity laws. `label`, and the texts of its parameters, are marked for translation.
    """

    name: ClassVar[str]
    label: ClassVar[str]
    equation: ClassVar[str]
    source: ClassVar[str]
    parameters: ClassVar[tuple[Parameter, ...]] = ()

    @property
    def flow_exponent(self) -> float:
        """The power of speed by which a point's flow moves: 1 under the affinity laws."""
        return 1.0

    @property
    def head_exponent(self) -> float:
        """The power of speed by which a point's head moves: 2 under the affinity laws."""
        return 2.0

    @property
    def speed_range(self) -> tuple[float, float]:
        """The lowest and the highest speed [share of rated] at which the model holds."""
        return LOWEST_SPEED, 1.5

    def efficiency(self, rated_efficiency: Values, speed: Values) -> Values:
        """A point's efficiency [fraction] at `speed` [share of rated], from its efficiency at rated speed."""
        return rated_efficiency

    def reference_curve(self, curve: Curve) -> Curve:
        """The curve whose points are moved, for a model that does not take the data sheet's as it is."""
        return curve

    def at_fixed_speed(self) -> Self:
        """The model for a unit without a VFD."""
        return self

    @classmethod
    def published(cls) -> Self | None:
        """The model with its authors' parameters; None where it has none that suit any pump."""
        return None if any(field.default is MISSING for field in fields(cls)) else cls()

    @classmethod
    def fit_bounds(cls) -> list[tuple[float, float]]:
        """The range of each unknown that calibration finds."""
        return [(parameter.low, parameter.high) for parameter in cls.parameters if parameter.fitted]

    @classmethod
    def from_fit(cls, unknowns: Sequence[float], curve: Curve, speeds: tuple[float, float]) -> Self:
        """The model with these unknowns, for a pump of this curve that runs between these speeds."""
        keys = [parameter.key for parameter in cls.parameters if parameter.fitted]
        return cls(**dict(zip(keys, unknowns, strict=True)))

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        """Build the model from a user's parameters, or raise `InputError`."""
        parameters = {parameter.key: parameter for parameter in cls.parameters}
        for key, value in values.items():
            if key not in parameters:
                raise InputError(key, message("The model “{name}” has no such parameter.", name=cls.name))
            _check_bounds(parameters[key], value)
        for field in fields(cls):
            if field.default is MISSING and field.name not in values:
                raise InputError(field.name, message("The model “{name}” needs this.", name=cls.name), "required")
        return cls(**{key: tuple(value) if isinstance(value, list) else value for key, value in values.items()})

    def as_data(self) -> dict[str, Any]:
        """The model as the audit file writes it."""
        values = {parameter.key: getattr(self, parameter.key) for parameter in self.parameters}
        given = {key: value for key, value in values.items() if value is not None and value is not False}
        return {"name": self.name} | {
            key: list(each) if isinstance(each, tuple) else each for key, each in given.items()
        }


def _check_bounds(parameter: Parameter, value: Any) -> None:
    for number in value if parameter.kind == "list" else [value]:
        if not parameter.low <= number <= parameter.high:
            text = message(
                "Must be from {low} to {high}; it is {value}.", low=parameter.low, high=parameter.high, value=number
            )
            raise InputError(parameter.key, text)
