"""Timed readings that come in batches: their rows, their clock and their CSV. It knows no database."""
