"""Pumps' curves and test points from tables, as blocks of the audit file."""
