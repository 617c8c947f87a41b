"""An audit from the station's own log."""
