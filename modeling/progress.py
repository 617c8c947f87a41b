"""How long work tells how far it has come."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Is told the share of the work that is done. It can cancel the work by raising an exception."""


def unwatched(share: float) -> None:
    """The progress of work that nobody follows."""


def part_of(progress: Progress, begin: float, end: float) -> Progress:
    """The progress of a part of the work, which lies between these shares of the whole."""
    return lambda share: progress(begin + (end - begin) * share)
