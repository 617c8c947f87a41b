from modeling.controls.base import Control
from modeling.controls.staging import staged
from modeling.messages import gettext_noop
from modeling.stations.arrangements import Arrangement
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station


def _at_needed_head(stage: Arrangement, need: Need) -> Phase:
    # The slack keeps a regime at the very edge of capacity from falling off the top of a hump.
    return stage.on_system(stage.full_speeds, Need(need.flow, need.head * (1 - 1e-9)))


def solve(station: Station, need: Need) -> tuple[Phase, ...]:
    """Duty points with a bypass: staged units run at full speed at the needed head, and the surplus flow is lost."""
    return (staged(station, need, _at_needed_head),)


BYPASS = Control(
    "bypass",
    gettext_noop("Bypass"),
    gettext_noop("The units run at full speed at the needed head, and the surplus flow goes back."),
    solve,
)
