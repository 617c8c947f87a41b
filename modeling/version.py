"""The product's version. It lives in the lowest layer because every result carries it."""

__version__ = "0.2.0"
