from modeling.controls.base import Control
from modeling.controls.staging import staged
from modeling.messages import gettext_noop
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station


def solve(station: Station, need: Need) -> tuple[Phase, ...]:
    """Duty points under throttling: staged units run at full speed, and a valve takes up the surplus head."""
    return (staged(station, need, lambda stage, part: stage.at_flow(stage.full_speeds, part)),)


THROTTLE = Control(
    "throttle",
    gettext_noop("Throttling"),
    gettext_noop("The units run at full speed, and a valve takes up the surplus head."),
    solve,
)
