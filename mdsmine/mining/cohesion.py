"""Grow each seed to a maximum of cohesiveness. This finds looser complexes than the peaks of density do."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Graph, Sets, append_sorted, take_out, wide
from mdsmine.mining.compiling import kernel, step
from mdsmine.model.arrays import Flags, Floats, Ints


class _Growth(NamedTuple):
    """The set S as it grows."""

    weight_to: Floats  # each protein's support to S
    inside: Flags
    members: Ints
    touched: Ints  # everyone who has had a partner in S
    is_touched: Flags


def grow_cohesive(support: Graph, volumes: Floats, seeds: Ints, limits: Ints, stop: Flags) -> Sets:
    """For each seed, a set that no single addition or removal makes more cohesive, if it has three or more members.

    Cohesiveness is the support within a set, over the total of its members' `volumes`. A seed gives up when its set
    passes the seed's limit.
    """
    order = support.order
    flags, places = np.zeros((2, order), np.bool_), np.empty((2, order), np.int32)
    return _grow(
        support, volumes, seeds, limits, _Growth(np.zeros(order), flags[0], places[0], places[1], flags[1]), stop
    )


@kernel
def _grow(support: Graph, volumes: Floats, seeds: Ints, limits: Ints, growth: _Growth, stop: Flags) -> Sets:
    weight_to, inside, members, touched, is_touched = growth
    ends, found, total = np.zeros(len(seeds) + 1, np.int64), np.empty(1024, np.int32), 0
    for seed in seeds:
        size = near = wide(0)
        inner, volume, move = 0.0, 0.0, wide(seed)
        while move >= 0 and size <= limits[seed] and not stop[0]:
            sign = -1.0 if inside[move] else 1.0
            inner += sign * weight_to[move]
            volume += sign * volumes[move]
            if inside[move]:
                size = take_out(members, size, move)
            else:
                members[size] = move
                size += 1
            inside[move] = sign > 0
            for edge in range(np.uint64(support.starts[move]), np.uint64(support.starts[move + 1])):
                other = np.uint32(support.neighbours[edge])
                weight_to[other] += sign * support.weights[edge]
                if not is_touched[other]:
                    is_touched[other], touched[near] = True, other
                    near += 1
            move = _best_move(growth, volumes, near, size, inner, volume)
        if move < 0 and size >= 3:
            found = append_sorted(found, ends[total], members, size)
            ends[total + 1] = ends[total] + size
            total += 1
        for i in range(near):
            weight_to[touched[i]], is_touched[touched[i]] = 0.0, False
        for i in range(size):
            inside[members[i]] = False
    return Sets(ends[: total + 1], found[: ends[total]])


@step
def _best_move(growth: _Growth, volumes: Floats, near: int, size: int, inner: float, volume: float) -> int:
    """The protein whose joining or leaving raises inner / volume most, or -1 at a maximum."""
    move, best = -1, inner / volume + TOLERANCE
    for i in range(near):
        protein = np.uint32(growth.touched[i])
        if inner + growth.weight_to[protein] > best * (volume + volumes[protein]) and not growth.inside[protein]:
            move, best = wide(protein), (inner + growth.weight_to[protein]) / (volume + volumes[protein])
    for i in range(size if size > 2 else 0):
        member = growth.members[i]
        if inner - growth.weight_to[member] > best * (volume - volumes[member]):
            move, best = wide(member), (inner - growth.weight_to[member]) / (volume - volumes[member])
    return move
