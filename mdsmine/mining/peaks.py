"""Climb from each seed to the peaks of the potential W(S) - t x C(|S|, 2), as t falls."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Graph, Sets, append_sorted, take_out, wide
from mdsmine.mining.compiling import kernel, step
from mdsmine.model.arrays import Flags, Floats, Ints

# Each is a value of t, as a share of the seed's scale. The last is above 1/3,
# so that one link of full strength cannot attach a protein to a triangle.
LEVELS = (0.9, 0.7, 0.5, 0.35)
_OUTSIDE, _LISTED, _INSIDE = 0, 1, 2


class _Climb(NamedTuple):
    """The set S on its way up."""

    weight_to: Floats  # each protein's support to S
    state: Ints
    members: Ints
    near: Ints  # the outsiders worth a look: all whose weight_to is above a bar
    is_partner: Flags  # of the seed
    joined: Ints  # everyone who has been in S, to wipe their rows afterwards
    has_joined: Flags


def climb(support: Graph, scales: Floats, seeds: Ints, limits: Ints, stop: Flags) -> Sets:
    """Each seed's peaks of three or more. A seed gives up when its set passes the seed's limit."""
    order = support.order
    scratch = _Climb(
        weight_to=np.zeros(order),
        state=np.zeros(order, np.int32),
        members=np.empty(order, np.int32),
        near=np.empty(order, np.int32),
        is_partner=np.zeros(order, np.bool_),
        joined=np.empty(order + 1, np.int32),
        has_joined=np.zeros(order, np.bool_),
    )
    return _climb(support, scales, seeds, limits, scratch, stop)


@kernel
def _climb(support: Graph, scales: Floats, seeds: Ints, limits: Ints, scratch: _Climb, stop: Flags) -> Sets:
    weight_to, state, members, near, is_partner, joined, has_joined = scratch
    ends, found, total = np.zeros(len(seeds) * len(LEVELS) + 1, np.int64), np.empty(1024, np.int32), 0

    for seed in seeds:
        for edge in range(support.starts[seed], support.starts[seed + 1]):
            is_partner[support.neighbours[edge]] = True
        lowest = LEVELS[-1] * scales[seed]
        size = listed = partners = visitors = wide(0)
        bar, move, changed = 0.0, wide(seed), True

        # Each level goes on from the peak of the one before.
        for level in LEVELS:
            t = level * scales[seed]
            while t > 0 and size <= limits[seed] and not stop[0]:
                if move >= 0 and state[move] != _INSIDE:
                    state[move], members[size], joined[visitors] = _INSIDE, move, move
                    visitors += not has_joined[move]
                    has_joined[move] = True
                    partners += is_partner[move]
                    bar = max(bar, lowest * size)
                    size += 1
                    listed = _spread(support, move, 1.0, bar, scratch, listed)
                elif move >= 0:
                    state[move], near[listed] = _LISTED, move
                    partners -= is_partner[move]
                    size = take_out(members, size, move)
                    listed = _spread(support, move, -1.0, bar, scratch, listed + 1)
                if (
                    t * size < bar
                ):  # S has shrunk so much that a protein below the bar might now join, so the list is made again.
                    bar = lowest * size * 0.75
                    for i in range(size):
                        listed = _spread(support, wide(members[i]), 0.0, bar, scratch, listed)

                listed = _prune(weight_to, state, near, listed, bar)
                # A seed that interacts with most of S belongs to it, however tight the rest is.
                anchor = seed if 2 * partners > size - 1 else -1
                move = _best_move(weight_to, near, listed, members, size, anchor, t)
                if move < 0:
                    break
                changed = True

            if 3 <= size <= limits[seed] and changed:
                found = append_sorted(found, ends[total], members, size)
                ends[total + 1], changed = ends[total] + size, False
                total += 1
        _reset(support, seed, scratch, visitors, listed)
    return Sets(ends[: total + 1], found[: ends[total]])


@step
def _best_move(weight_to: Floats, near: Ints, listed: int, members: Ints, size: int, anchor: int, t: float) -> int:
    """The protein whose joining or leaving raises the potential most, or -1 at a peak."""
    move, gain = -1, TOLERANCE * t
    for i in range(listed):
        if weight_to[near[i]] - t * size > gain:
            move, gain = near[i], weight_to[near[i]] - t * size
    for i in range(size):
        if t * (size - 1) - weight_to[members[i]] > gain and members[i] != anchor:
            move, gain = members[i], t * (size - 1) - weight_to[members[i]]
    return move


@step
def _prune(weight_to: Floats, state: Ints, near: Ints, listed: int, bar: float) -> int:
    """Take off the list those that have joined, or are no longer above `bar`."""
    kept = 0
    for i in range(listed):
        protein = near[i]
        if state[protein] == _LISTED and weight_to[protein] > bar:
            near[kept] = protein
            kept += 1
        elif state[protein] == _LISTED:
            state[protein] = _OUTSIDE
    return kept


@step
def _spread(support: Graph, protein: int, sign: float, bar: float, scratch: _Climb, listed: int) -> int:
    """Add `sign` x `protein`'s row to `weight_to`, and list the outsiders that are then above `bar`."""
    weight_to, state, near = scratch.weight_to, scratch.state, scratch.near
    for edge in range(np.uint64(support.starts[protein]), np.uint64(support.starts[protein + 1])):
        other = np.uint32(support.neighbours[edge])
        weight_to[other] += sign * support.weights[edge]
        if weight_to[other] > bar and state[other] == _OUTSIDE:
            state[other], near[listed] = _LISTED, other
            listed += 1
    return listed


@step
def _reset(support: Graph, seed: int, scratch: _Climb, visitors: int, listed: int) -> None:
    weight_to = scratch.weight_to
    for i in range(listed):
        scratch.state[scratch.near[i]] = _OUTSIDE
    for i in range(visitors):
        protein = scratch.joined[i]
        scratch.state[protein], scratch.has_joined[protein] = _OUTSIDE, False
        for edge in range(np.uint64(support.starts[protein]), np.uint64(support.starts[protein + 1])):
            weight_to[np.uint32(support.neighbours[edge])] = 0.0
    for edge in range(support.starts[seed], support.starts[seed + 1]):
        scratch.is_partner[support.neighbours[edge]] = False
