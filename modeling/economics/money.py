"""Payback, net present value and internal rate of return."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modeling.physics import Array


@dataclass(frozen=True)
class Economics:
    """The terms on which an investment is judged: discount rate, lifetime and growth of the electricity price.

    Rates are fractions a year. Savings come at the end of each year, and grow with the price from the second.
    """

    discount_rate: float = 0.08
    lifetime_years: int = 15
    price_growth: float = 0.0


@dataclass(frozen=True)
class Appraisal:
    """An investment [currency] against a saving on the bill and an upkeep [currency a year].

    A measure that loses money has no payback.

    >>> Appraisal(1000, 400).payback_years, Appraisal(1000, -400).payback_years
    (2.5, None)
    """

    investment: float
    yearly_saving: float
    economics: Economics = Economics()
    yearly_upkeep: float = 0.0

    @property
    def yearly_gain(self) -> float:
        """The first year's saving less upkeep [currency]."""
        return self.yearly_saving - self.yearly_upkeep

    @property
    def payback_years(self) -> float | None:
        """Simple payback [years], the investment over the first year's gain; None without a gain."""
        return max(self.investment, 0.0) / self.yearly_gain if self.yearly_gain > 0 else None

    @cached_property
    def cash_flow(self) -> Array:
        """Each year's net cash [currency], from year 0, which holds the investment."""
        growth = (1 + self.economics.price_growth) ** np.arange(self.economics.lifetime_years)
        return np.append(-self.investment, self.yearly_saving * growth - self.yearly_upkeep)

    @cached_property
    def discounted_cash_flow(self) -> Array:
        """Each year's net cash at its present value [currency]."""
        return self.cash_flow / (1 + self.economics.discount_rate) ** np.arange(len(self.cash_flow))

    @property
    def npv(self) -> float:
        """Net present value (NPV) over the lifetime [currency].

        At 15 % for five years, the annuity factor is 3.352155:

        >>> round(Appraisal(2000, 1000, Economics(discount_rate=0.15, lifetime_years=5)).npv, 3)
        1352.155
        """
        return float(self.discounted_cash_flow.sum())

    @property
    def discounted_payback_years(self) -> float | None:
        """Payback [years] on discounted cash; None where the measure has not paid back by the end of its life."""
        if self.npv <= 0:
            return None
        balance = np.cumsum(self.discounted_cash_flow)
        if balance.min() >= 0:
            return 0.0
        year = int(np.flatnonzero(balance < 0)[-1])
        return year + float(-balance[year] / self.discounted_cash_flow[year + 1])

    @property
    def irr(self) -> float | None:
        """Internal rate of return [fraction a year], at which the NPV is zero; None without an investment and a
        gain.
        """
        if self.investment <= 0 or self.cash_flow.max() <= 0:
            return None
        roots = np.roots(self.cash_flow)
        growths = roots.real[(np.abs(roots.imag) < 1e-9) & (roots.real > 0)]
        return float(growths.max() - 1) if len(growths) else None
