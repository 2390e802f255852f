"""Simulated pull-downs, with one complex of which only co-purification can show the whole."""

from benchmarks import simulated
from tests.support.files import lines

BAITS = [f"HUB{number}" for number in range(4)]
# They are never baits, and each of them comes down with three of the four.
PREYS = [f"SUB{number}" for number in range(6)]
RING = frozenset(BAITS + PREYS)


def screen():
    """Rows of bait and prey."""
    ring = [(bait, prey) for b, bait in enumerate(BAITS) for p, prey in enumerate(PREYS) if b != p % 4]
    among_baits = [(bait, BAITS[(at + 1) % 4]) for at, bait in enumerate(BAITS)]
    return [*simulated.purifications(300).rows(), *ring, *among_baits]


def as_table(rows, header=("bait", "prey")):
    return lines([header, *rows])
