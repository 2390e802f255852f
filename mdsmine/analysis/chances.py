"""How many of some independent events happen."""

from collections.abc import Sequence


def at_most(count: int, chances: Sequence[float]) -> float:
    """The chance that at most `count` of some independent events happen, each with its own chance."""
    exactly = [1.0] + [0.0] * count
    for chance in chances:
        exactly = [now * (1 - chance) + fewer * chance for now, fewer in zip(exactly, [0.0, *exactly], strict=False)]
    return sum(exactly)


def at_least(count: int, chances: Sequence[float]) -> float:
    """Worked out from the misses, which keeps the digits of a tiny chance."""
    return at_most(len(chances) - count, [1 - chance for chance in chances])
