"""The user's own numbers on a run, for pictures, the report and the workbook."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

# What stands for infinity.
LARGEST = 1e300


def as_meant(value: float) -> float:
    """Infinity, if the value stands for that. The median of it and a finite number is half as large."""
    return math.copysign(math.inf, value) if abs(value) >= LARGEST / 4 else value


class Overlay(NamedTuple):
    title: str
    proteins: Mapping[str, float]  # by id, for those that have a value
    complexes: Mapping[int, float]  # by rank, for those of which enough members have one
    fdr: Mapping[int, float]  # by rank, for those that were tested, the lowest p-value first
    significant: Sequence[int]
    is_list: bool = False  # Then a protein has 1 if it is listed and else 0, and a complex has the mean of these.

    @property
    def summary(self) -> str:
        """What a complex's number is."""
        return "share of members in your list" if self.is_list else f"median {self.title}"

    @property
    def finding(self) -> str:
        """What is said of a significant complex."""
        return "enriched" if self.is_list else "moves as a whole"
