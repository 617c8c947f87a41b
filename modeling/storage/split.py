"""Where a saving comes from: cheaper hours, less head, or better efficiency."""

from dataclasses import dataclass

import numpy as np

from modeling.economics.billing import Billing
from modeling.physics import Array, ratio
from modeling.simulation.outcome import Outcome


@dataclass(frozen=True)
class Split:
    """Parts of a saving [currency]. `less_volume` is the rest, which comes from pumping less."""

    cheaper_hours: float
    less_head: float
    better_efficiency: float
    demand_charge: float
    less_volume: float


def split_saving(billing: Billing, baseline: Outcome, outcome: Outcome, saving: float) -> Split:
    """The parts of a scenario's `saving` [currency] against the baseline.

    A m³ costs the product of three means: the price of a kWh, the energy that the pumps give to a m³ (their head), and
    the energy drawn for each kWh given. Each gets its change at the mean over all orders in which the three could
    change (the Shapley value), so that no order is favoured and nothing is left over.
    """
    old, new = (_factors(billing, each) for each in (baseline, outcome))
    middle, change = (old + new) / 2, old - new
    others = np.roll(middle, 1) * np.roll(middle, 2) + np.roll(change, 1) * np.roll(change, 2) / 12
    both_pump = min(baseline.volume_m3, outcome.volume_m3) > 0
    price, head, efficiency = (change * others * (baseline.volume_m3 + outcome.volume_m3) / 2 * both_pump).tolist()
    charge = billing.bill(baseline).demand_charge - billing.bill(outcome).demand_charge
    return Split(price, head, efficiency, charge, saving - price - head - efficiency - charge)


def _factors(billing: Billing, outcome: Outcome) -> Array:
    bill, given = billing.bill(outcome), outcome.total(outcome.operation.unit_hydraulic_power.sum(axis=0))
    return ratio([bill.energy_cost, given, bill.energy_kwh], [bill.energy_kwh, outcome.volume_m3, given])
