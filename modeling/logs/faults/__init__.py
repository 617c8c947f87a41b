"""Readings that are no evidence: frozen spans, offsets at standstill, and flow with no power."""
