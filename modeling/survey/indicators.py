"""Ph5, the standardised energy consumption of a pump set, and its rating."""

from typing import Literal

from modeling.physics import Values

Rating = Literal["good", "acceptable", "unsatisfactory"]
SEWAGE_LIMITS = (0.45, 0.68)  # Ph5 is good up to the first and unsatisfactory from the second
WATER_LIMITS = (0.31, 0.46)
WATER_LIMITS_HOLD_KW = (38.0, 96.0)  # the sizes of dry-installed water pumps that those are for


def ph5(power: Values, flow: Values, head: Values) -> Values:
    """Energy [kWh] for each m³ and 100 m of the pump's own head: for water, 0.272 over the set's efficiency.

    power [kW, electrical], flow [m³/h], head [m]. A valve's loss does not show in it.

    >>> ph5(20, 100, 50)
    0.4
    """
    return 100 * power / (flow * head)


def ph5_rating(value: float, is_sewage: bool = False) -> Rating:
    """The rating of a Ph5 [kWh/m³ per 100 m]. Source: the utility benchmark ECAM."""
    good, unsatisfactory = SEWAGE_LIMITS if is_sewage else WATER_LIMITS
    return "good" if value <= good else "acceptable" if value < unsatisfactory else "unsatisfactory"
