"""Count the members that sets share, touching only the pairs that share any."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse


class Shared(NamedTuple):
    """One entry for each pair of sets with a common member."""

    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    counts: NDArray[np.float64]
    overlap: NDArray[np.float64]  # |A & B|^2 / (|A| |B|)


def sizes_of(groups: Sequence[Collection[str]]) -> NDArray[np.int64]:
    return np.array([len(group) for group in groups], np.int64)


def shared_members(left: Sequence[Collection[str]], right: Sequence[Collection[str]]) -> Shared:
    numbers: dict[str, int] = {}
    members = [[numbers.setdefault(name, len(numbers)) for group in side for name in group] for side in (left, right)]
    sizes = sizes_of(left), sizes_of(right)
    a, b = (
        sparse.csr_array((np.ones(len(listed)), listed, np.r_[0, size.cumsum()]), (len(size), len(numbers) + 1))
        for listed, size in zip(members, sizes, strict=True)
    )
    both = (a @ b.T).tocoo()
    return Shared(both.row, both.col, both.data, both.data**2 / (sizes[0][both.row] * sizes[1][both.col]))
