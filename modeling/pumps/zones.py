"""Where in a pump's field a duty lies."""

from modeling.messages import gettext_noop
from modeling.pumps.pump import LIMIT_TOLERANCE, Pump

ZONE_LABELS = {
    "preferred": gettext_noop("Preferred operating region"),
    "allowed": gettext_noop("Inside the field, outside the preferred region"),
    "limited-time": gettext_noop("For a limited time only"),
    "unstable": gettext_noop("Unstable: left of the curve's hump"),
    "below-least-flow": gettext_noop("Below the least flow"),
    "above-most-flow": gettext_noop("Past the most flow"),
    "too-slow": gettext_noop("Needs less than the lowest speed"),
    "too-fast": gettext_noop("Needs more than the highest speed"),
}
USABLE_ZONES = ("preferred", "allowed")


def zone_of(pump: Pump, flow: float, speed: float) -> str:
    """Where a duty point lies in the pump's operating field: the gravest key of `ZONE_LABELS` that applies.

    flow [m³/h], speed [share of rated].
    """
    rated_flow = pump.rated_flow(flow, speed)
    applies = {
        "too-fast": speed > pump.max_speed * (1 + LIMIT_TOLERANCE),
        "too-slow": speed < pump.min_speed * (1 - LIMIT_TOLERANCE),
        "above-most-flow": rated_flow > pump.min_flow and not pump.in_field(flow, speed),
        "below-least-flow": not pump.in_field(flow, speed),
        "unstable": not pump.is_stable(flow, speed),
        "limited-time": pump.in_limited_time_zone(flow, speed),
        "preferred": pump.in_preferred_region(flow, speed),
    }
    return next((zone for zone, holds in applies.items() if holds), "allowed")
