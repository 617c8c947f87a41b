"""Physics and economics of pump stations: arrays and frozen dataclasses in, the same out."""
