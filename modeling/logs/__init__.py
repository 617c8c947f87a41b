"""A station's own log: what it holds and what can be learnt from it."""
