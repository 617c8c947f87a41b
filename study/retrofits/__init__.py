"""The `retrofit` block into a search, and what it finds into ranked options."""

from study.retrofits.options import find_retrofits

__all__ = ["find_retrofits"]
