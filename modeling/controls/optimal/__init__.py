"""The set of units and the speeds with the least electrical power, inside every unit's limits.

A Lagrangian bound ranks all sets for all regimes at once (`bounds`). The sets are then solved in that order
(`sharing`), until no other can win (`search`).
"""

from modeling.controls.base import Control
from modeling.controls.optimal.search import max_regimes, solve
from modeling.messages import gettext_noop

OPTIMAL = Control(
    "optimal",
    gettext_noop("Optimal dispatch"),
    gettext_noop("For each flow, the units and speeds that draw the least power inside their limits."),
    solve,
    varies_speed=True,
    max_regimes=max_regimes,
)
