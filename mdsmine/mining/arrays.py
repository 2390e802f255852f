"""The two shapes that kernels work on: a graph and a list of protein sets, both in CSR form."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from mdsmine.mining.compiling import kernel, step
from mdsmine.model.arrays import Flags, Floats, Ints, Longs

# Sums of weights that differ by less than this are equal.
TOLERANCE = 1e-9

# numba compiles a kernel again for each kind of integer, and each constant, that it is called with.
wide = cast(Callable[[Any], int], np.int64)


class Graph(NamedTuple):
    """An undirected graph. Every edge is listed at both ends, and each row is sorted."""

    starts: Longs
    neighbours: Ints
    weights: Floats

    @property
    def order(self) -> int:
        return len(self.starts) - 1

    @property
    def rows(self) -> Ints:
        """For each edge, the protein at which it is listed."""
        return np.repeat(np.arange(self.order, dtype=np.int32), np.diff(self.starts))


class Sets(NamedTuple):
    """Sets of proteins, one after the other, each sorted."""

    starts: Longs
    members: Ints

    @property
    def total(self) -> int:
        return len(self.starts) - 1

    @property
    def sizes(self) -> Longs:
        return np.diff(self.starts)

    @staticmethod
    def of(groups: Iterable[Iterable[int]]) -> "Sets":
        rows = [sorted(group) for group in groups]
        members = np.array([member for row in rows for member in row], np.int32)
        return Sets(starts_of(np.array([len(row) for row in rows], np.int64)), members)

    @staticmethod
    def join(pieces: Sequence["Sets"]) -> "Sets":
        if not pieces:
            return Sets.of([])
        sizes = np.concatenate([piece.sizes for piece in pieces])
        return Sets(starts_of(sizes), np.concatenate([piece.members for piece in pieces]))

    def entries(self, chosen: NDArray[np.integer[Any]]) -> Longs:
        """Where in `members` the sets at the positions `chosen` lie, in that order."""
        sizes = self.sizes[chosen]
        starts = starts_of(sizes)
        return cast(Longs, np.arange(starts[-1]) + np.repeat(self.starts[chosen] - starts[:-1], sizes))

    def take(self, chosen: NDArray[np.integer[Any]]) -> "Sets":
        """The sets at the positions `chosen`, in that order."""
        return Sets(starts_of(self.sizes[chosen]), self.members[self.entries(chosen)])

    def split(self, size: int) -> list["Sets"]:
        """Runs of at most `size` consecutive sets."""
        runs = (self.starts[first : first + size + 1] for first in range(0, self.total, size))
        return [Sets(run - run[0], self.members[run[0] : run[-1]]) for run in runs]

    def are_holding(self, protein: int) -> Flags:
        """For each set, whether it holds `protein`."""
        return cast(Flags, np.diff(np.r_[0, np.cumsum(self.members == protein)][self.starts]) > 0)

    def lists(self) -> list[list[int]]:
        members = self.members.tolist()
        return [members[start:end] for start, end in pairwise(self.starts.tolist())]


def starts_of(sizes: Longs) -> Longs:
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=starts[1:])
    return starts


@kernel
def reserve(buffer: Ints, needed: int) -> Ints:
    """`buffer`, or a longer copy when it holds fewer than `needed` items."""
    if needed <= len(buffer):
        return buffer
    longer = np.empty(2 * needed, np.int32)
    for i in range(len(buffer)):
        longer[i] = buffer[i]
    return longer


@step
def take_out(members: Ints, size: int, protein: int) -> int:
    """Remove `protein` from the first `size` of `members`, and return how many are left."""
    for i in range(size):
        if members[i] == protein:
            members[i] = members[size - 1]
    return size - 1


@kernel
def append_sorted(buffer: Ints, used: int, members: Ints, size: int) -> Ints:
    """Write the first `size` of `members`, sorted, behind the `used` items of `buffer`."""
    buffer = reserve(buffer, used + size)
    for i in range(size):
        buffer[used + i] = members[i]
    # Shell sort: numba's own sort takes seconds to compile, and complexes are small.
    gap = 1
    while gap < size // 3:
        gap = 3 * gap + 1
    while gap > 0:
        for i in range(used + gap, used + size):
            value, j = buffer[i], i
            while j - gap >= used and buffer[j - gap] > value:
                buffer[j] = buffer[j - gap]
                j -= gap
            buffer[j] = value
        gap //= 3
    return buffer
