"""The `uncertainty` block."""

from typing import Annotated

from pydantic import Field

from intake.document.base import Number, Spec

Tolerance = Annotated[Number, Field(ge=0, le=30)]


class UncertaintySpec(Spec):
    """How far each input may be off, either way, nineteen times in twenty."""

    head_pct: Tolerance = 3.0
    efficiency_pct: Tolerance = 3.0
    static_head_pct: Tolerance = 5.0
    flow_pct: Tolerance = 3.0
    seed: Annotated[int, Field(strict=True, ge=0, le=2**32)] = 0
