"""Inputs that were defaulted or cannot be told, each with the other values that it may have."""
