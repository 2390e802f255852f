"""One group of samples against another: what is asked, and the answer."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple, TypedDict

from mdsmine.errors import UsageError
from mdsmine.model.known import MAX_FDR, Knowledge
from mdsmine_loaders.flags import option_name

# In a pull-down, a hit must also be this many times as abundant as in the control. Between conditions, effects are
# smaller, and isobaric labels shrink them further.
MIN_RATIO_OF_A_PREY, MIN_RATIO_OF_A_CHANGE = 2.0, 1.2


@dataclass(frozen=True)
class Cutoffs:
    max_fdr: float
    min_ratio: float

    @staticmethod
    def of(max_fdr: float | None, min_ratio: float | None, *, is_pull_down: bool) -> "Cutoffs":
        usual = MIN_RATIO_OF_A_PREY if is_pull_down else MIN_RATIO_OF_A_CHANGE
        cutoffs = Cutoffs(MAX_FDR if max_fdr is None else max_fdr, usual if min_ratio is None else min_ratio)
        if not (isinstance(cutoffs.max_fdr, Real) and 0 < cutoffs.max_fdr <= 1):
            raise UsageError(f"{option_name('max_fdr')} must be above 0 and at most 1, not {max_fdr}.")
        if not (isinstance(cutoffs.min_ratio, Real) and 1 <= cutoffs.min_ratio < 1e9):
            raise UsageError(
                f"{option_name('min_ratio')} is a ratio of 1 or more, and no logarithm, so not {min_ratio}."
            )
        return cutoffs

    def admit_a_complex(self, median: float, fdr: float) -> bool:
        """A median scatters less than one protein does, so half the logarithm of the ratio is enough."""
        return fdr <= self.max_fdr and abs(median) >= math.log2(self.min_ratio) / 2


class TestedProtein(TypedDict):
    protein: str
    protein_id: str
    log2_ratio: float | None
    p_value: float | None
    fdr: float | None
    hit: bool
    abundance: float | None  # in a pull-down, its excess over the control as a share of the bait's
    values: int  # the samples of the group in which it was measured
    values_against: int
    reported: float | None  # 1 if small-scale studies have reported it with the bait, and else 0


class TestedComplex(TypedDict):
    name: str
    source: str | None  # the catalogue of a known complex
    rank: int | None  # of a mined one
    size: int  # its subunits. Paralogues that stand in for each other count as one, here and in the next two.
    measured: int
    found: int  # the subunits that are hits
    hits: list[str]
    missing: list[str]  # in a pull-down the subunits that did not come down, and otherwise those not measured
    members: list[str]  # those that were measured
    median: float
    p_value: float | None
    fdr: float | None
    direction: str
    moves: bool  # False if it is listed only because a subunit departs
    departing: list[str]
    abundance: float | None
    has_bait: bool
    similar: list[str]
    reported: float | None


class Contrast(TypedDict):
    table: str
    group: str
    against: str
    bait: str | None
    samples: dict[str, list[str]]
    quantity: str
    scale: str
    left_out: dict[str, int]
    max_fdr: float
    min_ratio: float
    knowledge: Knowledge | None
    proteins: list[TestedProtein]
    complexes: list[TestedComplex]
    # In a pull-down, the hits that are in none of `complexes`, the most abundant first.
    strays: list[str]  # those whose known complexes did not come down
    unplaced: list[str]  # those that are in no known complex
    methods: str
    references: list[str]


class Contrasted(NamedTuple):
    """The answer, and what only its picture and its page need."""

    answer: Contrast
    members: list[list[str]]  # the ids of each complex's measured members
    levels: dict[str, float]  # each protein's mean logarithm in the higher group, by id
