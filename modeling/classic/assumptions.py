"""What the classic methods assume. Each check gives a message where this station breaks the assumption."""

import numpy as np

from modeling.classic.facts import Facts
from modeling.messages import Message, message
from modeling.simulation.outcome import Outcome


def _efficiency_shortfall(facts: Facts, outcome: Outcome) -> Message | None:
    operation = outcome.operation
    hydraulic, shaft = (
        outcome.total(each.sum(axis=0)) for each in (operation.unit_hydraulic_power, operation.unit_shaft_power)
    )
    if abs(100 * hydraulic / shaft - facts.pump_efficiency_pct) <= 2:
        return None
    return message(
        "It holds the pumps at their best efficiency, {best_pct}; here they average {mean_pct}.",
        best_pct=facts.pump_efficiency_pct,
        mean_pct=100 * hydraulic / shaft,
    )


def constant_efficiency(facts: Facts) -> Message | None:
    """A message if the pumps average over 2 points off their best efficiency, throttled or on VFDs."""
    return _efficiency_shortfall(facts, facts.throttled) or _efficiency_shortfall(facts, facts.driven)


def baseline_at_best_efficiency(facts: Facts) -> Message | None:
    """A message if in the baseline the pumps average over 2 points off their best efficiency."""
    return _efficiency_shortfall(facts, facts.baseline)


def constant_head(facts: Facts) -> Message | None:
    """A message if the needed head varies by over 5 % of its highest value."""
    heads = facts.throttled.operation.need.head[facts.flows > 0]
    if np.ptp(heads) <= 0.05 * heads.max():
        return None
    return message(
        "It holds the head constant; here the needed head runs from {low_m} to {high_m}.",
        low_m=float(heads.min()),
        high_m=float(heads.max()),
    )


def one_pump(facts: Facts) -> Message | None:
    """A message if the top flow takes more than one unit."""
    count = len(facts.top_units)
    return message("It is for one pump; here the top flow takes {count}.", count=count) if count > 1 else None


def equal_pumps(facts: Facts) -> Message | None:
    """A message if the units that run at the top flow have different pumps."""
    unlike = len({unit.pump.name for unit in facts.top_units}) > 1
    return message("It takes the pumps as equal; here they differ.") if unlike else None


def drives_on_all(facts: Facts) -> Message | None:
    """A message if a unit runs without a VFD in the scenario with VFDs."""
    operation = facts.driven.operation
    pairs = zip(operation.station.units, operation.running_share, strict=True)
    fixed = [unit.name for unit, share in pairs if share.any() and not unit.on_drive]
    return message("It slows every pump; here there is no drive on {units}.", units=fixed) if fixed else None


def even_demand(facts: Facts) -> Message | None:
    """A message if the mean flow while running is over 5 % off the middle of the flow's range."""
    even_mean = facts.top_flow_m3h * (1 + facts.flow_ratio) / 2
    if abs(facts.running_flow_m3h / even_mean - 1) <= 0.05:
        return None
    return message(
        "It spreads the demand evenly, for a mean of {even_m3h}; here the mean is {mean_m3h}.",
        even_m3h=even_mean,
        mean_m3h=facts.running_flow_m3h,
    )


def steady_demand(facts: Facts) -> Message | None:
    """A message if the least flow is under 85 % of the top flow."""
    if facts.flow_ratio >= 0.85:
        return None
    return message(
        "It looks at the mean flow alone; here the flow runs from {low_m3h} to {high_m3h}.",
        low_m3h=facts.flow_ratio * facts.top_flow_m3h,
        high_m3h=facts.top_flow_m3h,
    )


def sized_for_top_flow(facts: Facts) -> Message | None:
    """A message if over 5 % of the head is throttled at the top flow, or the BEP is over 10 % off that flow."""
    if facts.top_surplus > 0.05:
        return message(
            "It sizes the pumps for the top flow; here {share_pct} of their head is throttled even there.",
            share_pct=100 * facts.top_surplus,
        )
    loads = [unit.pump.curve.best_flow * unit.fixed_speed for unit in facts.top_units]
    best_flow = float(np.mean(loads) if facts.station.in_series else np.sum(loads))
    if abs(best_flow / facts.top_flow_m3h - 1) > 0.1:
        return message("It puts the best point at the top flow; here it is at {flow_m3h}.", flow_m3h=best_flow)
    return None


def half_static(facts: Facts) -> Message | None:
    """A message unless the static head is 50 to 60 % of the head at the top flow, as Leznov assumes."""
    if 0.495 <= facts.static_share <= 0.605:
        return None
    return message(
        "It is claimed for a static head of 50 to 60 % of the total; here it is {share_pct}.",
        share_pct=100 * facts.static_share,
    )


def no_static_head(facts: Facts) -> Message | None:
    """A message if the static head is over 2 % of the head at the top flow."""
    if abs(facts.static_share) <= 0.02:
        return None
    return message(
        "It leaves out the static head, which here is {share_pct} of the total.", share_pct=100 * facts.static_share
    )


def pumps_water(facts: Facts) -> Message | None:
    """A message if the liquid's density is over 1 % off 1000 kg/m³."""
    if abs(facts.station.density / 1000 - 1) <= 0.01:
        return None
    return message(
        "Its constant is for water; it is scaled here to {density_kg_m3}.", density_kg_m3=facts.station.density
    )
