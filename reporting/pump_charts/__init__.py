"""The charts of one pump: its curves, field and surface, its speed models, and a low-flow test."""
