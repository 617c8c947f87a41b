"""The flows at which the running set changes, and the dispatch table."""

from modeling.controls import CONTROLS
from modeling.controls.optimal import OPTIMAL
from modeling.physics import Array, Mask
from modeling.simulation.bands import staging_bands, sweep
from modeling.simulation.dispatch import DispatchRow, DispatchTable, dispatch_table
from modeling.simulation.outcome import Outcome
from modeling.stations.station import Station
from study.result.scenarios import (
    CombinationCurve,
    DispatchBand,
    DispatchResult,
    DispatchUnit,
    FlowBand,
    ScenarioResult,
)

_CHART_STRIDE = 2


def with_staging(scenario: ScenarioResult, outcome: Outcome) -> ScenarioResult:
    control = CONTROLS.get(scenario.control)
    if control is None or (swept := sweep(outcome, control)) is None:
        return scenario
    station = swept.station
    bands = [
        FlowBand(
            from_flow_m3h=band.from_flow,
            to_flow_m3h=band.to_flow,
            units=_names(station, band.running),
            inside_limits=band.inside_limits,
        )
        for band in staging_bands(outcome, control, swept)
    ]
    dispatch = _dispatch(station, dispatch_table(outcome, swept)) if control is OPTIMAL else None
    return scenario.model_copy(update={"staging": bands, "dispatch": dispatch})


def _names(station: Station, running: Mask) -> list[str]:
    return [unit.name for unit, on in zip(station.units, running, strict=True) if on]


def _dispatch(station: Station, table: DispatchTable) -> DispatchResult:
    curves = [
        CombinationCurve(
            units=_names(station, each.running),
            specific_energy_kwh_m3=[
                energy if inside else None for energy, inside in zip(each.power / table.flows, each.inside, strict=True)
            ][::_CHART_STRIDE],
        )
        for each in table.combinations
        if each.inside.any()
    ]
    return DispatchResult(
        bands=[_band(station, table.flows, row) for row in table.rows],
        hysteresis_kwh=table.hysteresis_kwh,
        flow_m3h=table.flows[::_CHART_STRIDE].tolist(),
        combinations=curves,
    )


def _band(station: Station, flows: Array, row: DispatchRow) -> DispatchBand:
    first, last = row.steps.start, row.steps.stop - 1
    combination = row.combination
    if first == 0:
        # The table begins at the least flow that any set can give inside its limits.
        first = int(combination.inside[row.steps].argmax())
    return DispatchBand(
        from_flow_m3h=flows[first - 1] if first else 0.0,
        to_flow_m3h=flows[last],
        up_flow_m3h=row.up_flow,
        down_flow_m3h=row.down_flow,
        units=[
            DispatchUnit(name=unit.name, from_speed=speeds[first], to_speed=speeds[last])
            for unit, on, speeds in zip(station.units, combination.running, combination.speeds, strict=True)
            if on
        ],
        inside_limits=bool(combination.inside[first : last + 1].all()),
    )
