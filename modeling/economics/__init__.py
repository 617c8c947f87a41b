"""Prices, bills, and the return on an investment."""
