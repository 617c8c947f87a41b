"""The `fluid` block."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from intake.document.base import Density, Number, Spec
from modeling.messages import InputError, message
from modeling.pumps.water import water_viscosity


class FluidSpec(Spec):
    """The pumped liquid; water at 20 °C unless said otherwise."""

    density_kg_m3: Density | None = None
    water_temperature_c: Annotated[Number, Field(ge=0, le=150)] | None = Field(
        default=None, description="For water, in place of its density."
    )
    viscosity_cst: Annotated[Number, Field(ge=0.1, le=1e4)] | None = Field(
        default=None, description="Kinematic viscosity. With it, the pumps' water curves are corrected for the liquid."
    )

    @property
    def kinematic_viscosity(self) -> float:
        """In cSt: as given, or else water's."""
        return self.viscosity_cst or water_viscosity(
            20 if self.water_temperature_c is None else self.water_temperature_c
        )

    @model_validator(mode="after")
    def _one_density(self) -> Self:
        if len(self.given("density_kg_m3", "water_temperature_c")) > 1:
            text = message("Give the density or the water's temperature, but not both.")
            raise InputError("water_temperature_c", text)
        return self
