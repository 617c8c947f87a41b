"""Each unit's work and its hours beyond limits."""

import numpy as np

from modeling.simulation.limits import breaches, starts, unchecked_limits
from modeling.simulation.outcome import Outcome
from study.result.scenarios import UnitResult


def summarise_units(outcome: Outcome) -> list[UnitResult]:
    operation = outcome.operation
    beyond, counts = breaches(operation), starts(outcome)
    lasting = [(phase.share > 0) & (outcome.hours > 0) for phase in operation.phases]
    peaks = np.max(
        [shafts * held for shafts, held in zip(operation.phase_shaft_powers, lasting, strict=True)], axis=(0, 2)
    )
    return [
        UnitResult(
            name=unit.name,
            pump=unit.pump.name,
            has_drive=unit.on_drive,
            running_hours=outcome.total(operation.running_share[row]),
            starts=counts[row],
            energy_kwh=outcome.total(operation.unit_power[row]),
            volume_m3=outcome.total(operation.unit_flow[row]),
            peak_shaft_power_kw=peaks[row],
            unchecked=unchecked_limits(operation.station, unit),
            **{f"{limit}_hours": outcome.total(shares[row]) for limit, shares in beyond.items()},
        )
        for row, unit in enumerate(operation.station.units)
    ]
