"""Whether a network is one station that fills one tank, and which nodes that tank serves."""

from collections.abc import Collection
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from intake.epanet.curves import curve_points
from intake.epanet.hydraulics import Network
from intake.epanet.network import NetworkReader
from intake.epanet.sections import InputFile, Line
from modeling.messages import InputError, Message, message

NOT_ONE_STATION = "not_one_station"
_NAMES_SHOWN = 8


def unsuited(reason: Message) -> InputError:
    text = message("The network cannot be imported as one station with its tank. {reason}", reason=reason)
    return InputError("file", text, NOT_ONE_STATION)


def only_tank(source: InputFile) -> Line:
    """A line of [TANKS] with no levels is a reservoir."""
    tanks = [line for line in source.sections["TANKS"] if len(line.tokens) > 3]
    if not tanks:
        raise unsuited(message("It has no tank."))
    if len(tanks) > 1:
        reason = message(
            "It has {count} tanks ({names}), and how the water divides among them depends on the whole network, "
            "even where only one of them controls a pump. Its pumps and prices can be imported on their own.",
            count=len(tanks),
            names=[line.tokens[0] for line in tanks[:_NAMES_SHOWN]],
        )
        raise unsuited(reason)
    return tanks[0]


def storage_of(reader: NetworkReader, tank: Line) -> dict[str, Any]:
    """The `storage` block. Levels count from the tank's floor, as EPANET's do."""
    metres = reader.scales[1]
    keys = ("start_level_m", "min_level_m", "max_level_m", "diameter_m")
    block: dict[str, Any] = {key: round(tank.number(at) * metres, 6) for at, key in enumerate(keys, 2)}
    if len(tank.tokens) > 7 and tank.tokens[7] != "*":
        levels, volumes = curve_points(reader.source.lines_named("CURVES", tank, 7), metres, metres**3)
        block["volumes"] = {"level_m": np.round(levels, 6).tolist(), "volume_m3": np.round(volumes, 6).tolist()}
        del block["diameter_m"]
    return {"side": "discharge"} | block


def served_nodes(network: Network, pumps: Collection[str], tank: str) -> set[str]:
    """The junctions on the tank's side. Without its pumps, the network has to fall into that side and the sources'."""
    place = {name: at for at, name in enumerate(network.demands | network.fixed_heads)}
    pipes = [link for name, link in network.links.items() if name not in pumps and not link.closed]
    ends = np.array([[place[link.start], place[link.end]] for link in pipes], dtype=int).reshape(-1, 2).T
    parts = connected_components(coo_array((np.ones(len(pipes)), tuple(ends)), (len(place),) * 2), directed=False)[1]
    part = dict(zip(place, parts.tolist(), strict=True))
    sources = {part[name]: name for name in network.fixed_heads if name != tank}
    if part[tank] in sources:
        reason = message("Water can pass between “{name}” and the tank without a pump.", name=sources[part[tank]])
        raise unsuited(reason)
    for name in pumps:
        link = network.links[name]
        if part[link.start] not in sources or part[link.end] != part[tank]:
            raise unsuited(message("Pump “{name}” does not lead straight from a reservoir to the tank.", name=name))
    return {name for name in network.demands if part[name] == part[tank]}
