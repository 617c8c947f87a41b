"""Physics and economics of pump stations: arrays and frozen dataclasses in, the same out."""

from modeling.moved import keep_old_names

keep_old_names(__name__)
