"""Where a pump of constant power works. It has no curve, so only its network can tell."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from intake.epanet.hydraulics import Network, steady_flows, unbalanced
from intake.epanet.network import CFS_M3H, NetworkReader
from intake.epanet.sections import InputFile, Line
from languages.locale import FOOT_M
from modeling.messages import InputError, message

_HIGHEST_HEAD_M = 3000


class DutyPoints:
    def __init__(self, source: InputFile) -> None:
        self.source = source

    @cached_property
    def _start(self) -> tuple[NetworkReader, Network] | InputError:
        """A fault is kept, so that the network is read once however many pumps ask."""
        try:
            reader = NetworkReader(self.source.with_network())
            return reader, reader.read()
        except InputError as error:
            return error
        except (ArithmeticError, ValueError):
            return unbalanced()

    @cached_property
    def _flows(self) -> dict[str, float]:
        assert isinstance(self._start, tuple)
        return steady_flows(self._start[1], self.source.spend)

    def of(self, pump: Line, speed: float) -> tuple[float, float]:
        """Flow in m³/h and head in m at the start of the run. A pump that is off then is started at `speed`."""
        name = pump.tokens[0]
        try:
            with np.errstate(all="raise", under="ignore"):
                if isinstance(self._start, InputError):
                    raise self._start
                reader, network = self._start
                link, own = network.links[name], reader.pump_at(pump, speed)
                if link.closed or link.loss(1.0) != own.loss(1.0):
                    flow = steady_flows(replace(network, links=network.links | {name: own}), self.source.spend)[name]
                else:
                    flow = self._flows[name]
                head = -own.loss(flow) * FOOT_M
        except InputError:
            raise
        except (ArithmeticError, ValueError, RuntimeError):
            raise unbalanced() from None
        if not 0 < head < _HIGHEST_HEAD_M:
            raise InputError("file", message("It has nowhere to deliver at the start of the run."))
        return flow * CFS_M3H, head
