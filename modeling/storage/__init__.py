"""Stations that fill a tank or empty a well, and so choose when and how fast to pump."""
