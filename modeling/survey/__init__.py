"""The site survey: from a nameplate, two gauges and a clamp meter to what a unit wastes."""
