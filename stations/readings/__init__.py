"""Readings from a SCADA system, added to a log or a demand profile, looked at and deleted."""

from stations.readings.changing import append_readings, delete_readings
from stations.readings.selection import Selection
from stations.readings.starting import block_from_first_batch, readings_of

__all__ = ["Selection", "append_readings", "block_from_first_batch", "delete_readings", "readings_of"]
