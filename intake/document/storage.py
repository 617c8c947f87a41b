"""The `station.storage` block: a tank that the station fills, or a well that it empties."""

from itertools import pairwise
from math import pi
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from intake.document.base import Flag, Number, SignedHead, Spec
from modeling.messages import InputError, join_path, message
from modeling.storage.tank import Tank

MAX_VOLUME_POINTS = 1000
_LEAST_RANGE_M = 0.01


class VolumesSpec(Spec):
    """The volume at each level, straight between them."""

    level_m: list[SignedHead] = Field(min_length=2, max_length=MAX_VOLUME_POINTS)
    volume_m3: list[Annotated[Number, Field(ge=0, le=1e10)]] = Field(min_length=2, max_length=MAX_VOLUME_POINTS)

    @model_validator(mode="after")
    def _usable(self) -> Self:
        self.require_same_length("level_m", "volume_m3")
        for position, (low, high) in enumerate(pairwise(self.level_m), 1):
            if high <= low:
                raise InputError(join_path("level_m", position), message("Each level must be above the one before."))
        for position, (low, high) in enumerate(pairwise(self.volume_m3), 1):
            if high < low:
                raise InputError(
                    join_path("volume_m3", position), message("The volume must not fall as the level rises.")
                )
        return self


class StorageSpec(Spec):
    """The system's static head is that at level zero. The level adds to it on the discharge side, and lowers it on the
    suction side.
    """

    side: Literal["discharge", "suction"] = Field(description="A tank that is filled, or a well that is emptied.")
    area_m2: Annotated[Number, Field(ge=0.01, le=1e8)] | None = None
    diameter_m: Annotated[Number, Field(ge=0.1, le=1e4)] | None = None
    volumes: VolumesSpec | None = None
    min_level_m: SignedHead = Field(0.0, description="Below it a tank gives nothing, and a well's pumps draw air.")
    max_level_m: SignedHead = Field(description="Above it the storage overflows.")
    start_level_m: SignedHead
    over_the_top: Flag = Field(False, description="Filled over its top, so that its level leaves the head alone.")

    @model_validator(mode="after")
    def _usable(self) -> Self:
        self.require_one_of("area_m2", "diameter_m", "volumes")
        if self.max_level_m < self.min_level_m + _LEAST_RANGE_M:
            text = message("The highest level must be above the lowest, {level_m}.", level_m=self.min_level_m)
            raise InputError("max_level_m", text)
        self.require_inside("start_level_m", self.start_level_m)
        if self.over_the_top and self.side == "suction":
            raise InputError("over_the_top", message("Only a tank on the discharge side can be filled over its top."))
        if (table := self.volumes) and not table.level_m[0] <= self.min_level_m < self.max_level_m <= table.level_m[-1]:
            text = message(
                "The table must cover the levels from {low_m} to {high_m}.",
                low_m=self.min_level_m,
                high_m=self.max_level_m,
            )
            raise InputError("volumes.level_m", text)
        if self.build().capacity < 1e-3:
            raise InputError("volumes" if table else "", message("There is no volume between the two levels."))
        return self

    def require_inside(self, field: str, level: float) -> None:
        if not self.min_level_m <= level <= self.max_level_m:
            text = message(
                "This level must lie within the storage, from {low_m} to {high_m}.",
                low_m=self.min_level_m,
                high_m=self.max_level_m,
            )
            raise InputError(field, text)

    def build(self) -> Tank:
        levels = self.min_level_m, self.max_level_m, self.start_level_m
        if self.volumes:
            return Tank.shaped(self.side, self.volumes.level_m, self.volumes.volume_m3, *levels, self.over_the_top)
        area = self.area_m2 or pi * (self.diameter_m or 0) ** 2 / 4
        return Tank.upright(self.side, area, *levels, self.over_the_top)
