"""The forms of the catalog, the tests and the low-flow page."""
