"""The `pipes` of a system curve, and a scenario's change to its `main`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from intake.document.base import Name, Number, Spec, require_known
from modeling.messages import InputError, join_path, message
from modeling.stations.pipes import FITTINGS, HAZEN_WILLIAMS_RANGE, ROUGHEST, Pipe, Pipeline, fitting_loss

MAX_PIPES = 20
Bore = Annotated[Number, Field(ge=10, le=10_000)]
Roughness = Annotated[Number, Field(ge=0, le=100)]
HazenWilliams = Annotated[Number, Field(ge=HAZEN_WILLIAMS_RANGE[0], le=HAZEN_WILLIAMS_RANGE[1])]


class _Wall(Spec):
    roughness_mm: Roughness | None = Field(None, description="For Colebrook's formula.")
    hazen_williams: HazenWilliams | None = Field(None, description="In place of the roughness, for water.")

    @property
    def has_wall(self) -> bool:
        return bool(self.given("roughness_mm", "hazen_williams"))

    def _lined(self, pipe: Pipe) -> Pipe:
        if self.has_wall:
            pipe = replace(pipe, roughness=(self.roughness_mm or 0.0) / 1000, hazen_williams=self.hazen_williams)
        if self.roughness_mm and pipe.roughness > ROUGHEST * pipe.diameter:
            text = message("This is over a twentieth of the bore. Give the bore that is left, and its roughness.")
            raise InputError("roughness_mm", text)
        return pipe

    @model_validator(mode="after")
    def _one_formula(self) -> Self:
        if self.has_wall:
            self.require_one_of("roughness_mm", "hazen_williams")
        return self


class PipeSpec(_Wall):
    """A pipe that carries the station's whole flow. With no roughness, that is fitted to the system's `point`."""

    length_m: Annotated[Number, Field(ge=0.01, le=1e7)]
    diameter_mm: Bore = Field(description="The bore.")
    fittings: dict[Name, Annotated[int, Field(strict=True, ge=0, le=10_000)]] = Field(
        {}, max_length=len(FITTINGS), description=f"How many of each: {', '.join(FITTINGS)}."
    )
    fittings_k: Annotated[Number, Field(ge=0, le=1e5)] = Field(0.0, description="ΣK of any other fittings.")

    def build(self) -> Pipe:
        bore = self.diameter_mm / 1000
        named = sum(count * fitting_loss(name, bore) for name, count in self.fittings.items())
        return self._lined(Pipe(self.length_m, bore, fittings_k=self.fittings_k + named))

    @model_validator(mode="after")
    def _usable(self) -> Self:
        for name in self.fittings:
            require_known(join_path("fittings", name), name, FITTINGS)
        self.build()
        return self


class MainSpec(_Wall):
    """The longest of the system's pipes, once it is cleaned, lined or replaced. What is absent stays."""

    diameter_mm: Bore | None = None

    def applied_to(self, pipeline: Pipeline) -> Pipeline:
        main = pipeline.pipes[pipeline.main]
        bore = self.diameter_mm / 1000 if self.diameter_mm else main.diameter
        return pipeline.with_main(self._lined(replace(main, diameter=bore)))


def fitted_positions(pipes: Sequence[PipeSpec]) -> list[int]:
    """The pipes whose roughness a measured point sets: those that give none, or else the longest."""
    unknown = [position for position, pipe in enumerate(pipes) if not pipe.has_wall]
    return unknown or [max(range(len(pipes)), key=lambda position: pipes[position].length_m)]
