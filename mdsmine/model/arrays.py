"""The types of numpy's arrays, and the weights of a whole network in such arrays."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Longs = NDArray[np.int64]
Ints = NDArray[np.int32]
Singles = NDArray[np.float32]
Flags = NDArray[np.bool_]


class WeightTable(Mapping[str, dict[str, float]]):
    """The weight of each pair, by either protein. A dict entry for each pair would take ten times the memory.

    It can serve as `Weights`. A protein's dict is then made each time that it is asked for.
    """

    def __init__(self, ids: Sequence[str], first: Longs, second: Longs, weights: Floats) -> None:
        """`first` and `second` are places in `ids`. Each pair comes once in each direction, and they are sorted."""
        self.ids, self.first, self.second, self.weights = np.array(ids, object), first, second, weights
        self._places = {each: place for place, each in enumerate(ids)}
        self._starts: list[int] = first.searchsorted(np.arange(len(ids) + 1)).tolist()
        # The last code is above all others, so every search ends at some code.
        self._codes = np.append(first * len(ids) + second, len(ids) ** 2)

    @staticmethod
    def of_pairs(ids: Sequence[str], first: Longs, second: Longs, weights: Floats) -> "WeightTable":
        """From pairs in any order and direction. A repeated pair keeps its highest weight."""
        codes = np.r_[first * len(ids) + second, second * len(ids) + first]
        distinct, places = np.unique(codes, return_inverse=True)
        highest = np.full(len(distinct), -np.inf)
        np.maximum.at(highest, places, np.r_[weights, weights])
        return WeightTable(ids, *np.divmod(distinct, len(ids)), highest)

    def __getitem__(self, protein: str) -> dict[str, float]:
        place = self._places[protein]
        row = slice(self._starts[place], self._starts[place + 1])
        return dict(zip(self.ids[self.second[row]].tolist(), self.weights[row].tolist(), strict=True))

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)

    def renamed(self, ids: Sequence[str]) -> "WeightTable":
        """Proteins that get one id become one protein."""
        distinct = {each: at for at, each in enumerate(dict.fromkeys(ids))}
        if len(distinct) == len(ids):
            return WeightTable(ids, self.first, self.second, self.weights)
        places = np.array([distinct[each] for each in ids], np.int64)
        first, second = places[self.first], places[self.second]
        kept = first < second
        return WeightTable.of_pairs(list(distinct), first[kept], second[kept], self.weights[kept])

    def at_least(self, least: float) -> "WeightTable":
        kept = self.weights >= least
        return WeightTable(self.ids.tolist(), self.first[kept], self.second[kept], self.weights[kept])

    def within(self, group: Collection[str]) -> dict[tuple[str, str], float]:
        """The weights among these proteins, sorted by pair. The lower id of a pair comes first."""
        members = sorted(each for each in group if each in self._places)
        places = np.array([self._places[each] for each in members], np.int64)
        weights = self._between(places[:, None], places)
        ends = np.nonzero(~np.isnan(weights))
        found = zip(ends[0].tolist(), ends[1].tolist(), weights[ends].tolist(), strict=True)
        return {(members[a], members[b]): weight for a, b, weight in found if a < b}

    def weights_in(self, other: "WeightTable") -> Floats:
        """For each of our pairs, its weight in `other`, or NaN if that lacks it."""
        places = np.array([other._places.get(each, -1) for each in self._places], np.int64)
        first, second = places[self.first], places[self.second]
        return np.where((first >= 0) & (second >= 0), other._between(first, second), np.nan)

    def counts(self, is_counted: Flags | None = None) -> Counter[str]:
        """The number of each protein's pairs, or of those that are marked."""
        first = self.first if is_counted is None else self.first[is_counted]
        return Counter(dict(zip(self._places, np.bincount(first, minlength=len(self)).tolist(), strict=True)))

    def _between(self, first: Longs, second: Longs) -> Floats:
        codes = first * len(self) + second
        at = self._codes.searchsorted(codes)
        is_pair = self._codes[at] == codes
        weights = np.full(codes.shape, np.nan)
        weights[is_pair] = self.weights[at[is_pair]]
        return weights
