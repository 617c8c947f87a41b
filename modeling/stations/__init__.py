"""Pumps with their motors and drives, joined into a station that works against a system."""
