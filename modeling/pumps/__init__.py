"""One pump: its curves, its liquid, its tests, and its duty at any flow and speed."""
