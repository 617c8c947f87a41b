"""A station over a period: its demand, how a scenario is run, and the outcome."""
