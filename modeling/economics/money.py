"""Payback, net present value and internal rate of return."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modeling.physics import Array


@dataclass(frozen=True)
class Economics:
    """Rates are fractions a year. Savings come at the end of each year, and grow with the price from the second."""

    discount_rate: float = 0.08
    lifetime_years: int = 15
    price_growth: float = 0.0


@dataclass(frozen=True)
class Appraisal:
    """An investment against a yearly saving on the bill. A measure that loses money has no payback.

    >>> Appraisal(1000, 400).payback_years, Appraisal(1000, -400).payback_years
    (2.5, None)
    """

    investment: float
    yearly_saving: float
    economics: Economics = Economics()
    yearly_upkeep: float = 0.0

    @property
    def yearly_gain(self) -> float:
        return self.yearly_saving - self.yearly_upkeep

    @property
    def payback_years(self) -> float | None:
        return max(self.investment, 0.0) / self.yearly_gain if self.yearly_gain > 0 else None

    @cached_property
    def cash_flow(self) -> Array:
        """For each year from year 0."""
        growth = (1 + self.economics.price_growth) ** np.arange(self.economics.lifetime_years)
        return np.append(-self.investment, self.yearly_saving * growth - self.yearly_upkeep)

    @cached_property
    def discounted_cash_flow(self) -> Array:
        return self.cash_flow / (1 + self.economics.discount_rate) ** np.arange(len(self.cash_flow))

    @property
    def npv(self) -> float:
        return float(self.discounted_cash_flow.sum())

    @property
    def discounted_payback_years(self) -> float | None:
        """None where the measure has not paid back by the end of its life."""
        if self.npv <= 0:
            return None
        balance = np.cumsum(self.discounted_cash_flow)
        if balance.min() >= 0:
            return 0.0
        year = int(np.flatnonzero(balance < 0)[-1])
        return year + float(-balance[year] / self.discounted_cash_flow[year + 1])

    @property
    def irr(self) -> float | None:
        """The rate at which the NPV is zero; None without both an investment and a gain."""
        if self.investment <= 0 or self.cash_flow.max() <= 0:
            return None
        roots = np.roots(self.cash_flow)
        growths = roots.real[(np.abs(roots.imag) < 1e-9) & (roots.real > 0)]
        return float(growths.max() - 1) if len(growths) else None
