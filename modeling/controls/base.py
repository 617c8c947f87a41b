"""What every control method provides."""

from collections.abc import Callable
from dataclasses import dataclass

from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station

# An hourly leap year fits, and so is solved hour by hour.
MAX_REGIMES = 9000


@dataclass(frozen=True)
class Control:
    """A way in which a station follows its demand, such as throttling or speed control.

    `solve` gets only flows that are above zero and within the station's capacity.

    `max_regimes` is how many distinct regimes of a time series are worth solving. `label` and `description` are
    marked for translation.
    """

    name: str
    label: str
    description: str
    solve: Callable[[Station, Need], tuple[Phase, ...]]
    varies_speed: bool = False
    needs_drive: bool = False
    max_regimes: Callable[[Station], int] = lambda station: MAX_REGIMES
