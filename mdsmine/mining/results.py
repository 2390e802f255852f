"""From the miner's arrays to the model's complexes."""

import gc
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np

from mdsmine.mining.measures import Found
from mdsmine.mining.methods import Outcome
from mdsmine.mining.options import MineOptions
from mdsmine.model.complex import Complex
from mdsmine.model.result import RunFacts
from mdsmine.version import VERSION


def complexes_of(
    found: Found, nodes: Sequence[Hashable], names: Sequence[str], captions: Sequence[str]
) -> list[Complex]:
    """`found`, in terms of each protein's node and name. Complexes are named after their members' `captions`."""
    members = found.sets.members.tolist()
    all_nodes, all_names = [nodes[member] for member in members], [names[member] for member in members]
    densities, scores, p_values = found.densities.tolist(), found.scores.tolist(), found.p_values.tolist()
    with _no_garbage_collection():
        titles = _titles(found, captions)
        return [
            Complex(
                members=frozenset(all_nodes[start:end]),
                names=tuple(sorted(all_names[start:end])),
                rank=at + 1,
                density=densities[at],
                score=scores[at],
                p_value=p_values[at],
                name=titles[at],
            )
            for at, (start, end) in enumerate(pairwise(found.sets.starts.tolist()))
        ]


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Thousands of new containers would set off full collections, which cost more than making them."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def _titles(found: Found, names: Sequence[str]) -> list[str]:
    """Each complex's three best-connected members, and how many more it has: "ARP2/ARP3/ARC18 +4"."""
    sets, alphabet = found.sets, np.empty(len(names), np.int64)
    alphabet[sorted(range(len(names)), key=names.__getitem__)] = np.arange(len(names))
    order = np.lexsort((alphabet[sets.members], -found.inner.round(9), np.repeat(np.arange(sets.total), sets.sizes)))
    members = sets.members[order].tolist()
    return [
        "/".join([names[member] for member in members[start : min(end, start + 3)]])
        + (f" +{end - start - 3}" if end - start > 3 else "")
        for start, end in pairwise(sets.starts.tolist())
    ]


def facts_of(outcome: Outcome, options: MineOptions, network: str, run: str) -> RunFacts:
    return RunFacts(
        network=network,
        name=run,
        method=str(options.method),
        parameters=options.parameters() | (outcome.search._asdict() if outcome.search else {}),
        version=VERSION,
        complexes=outcome.found.sets.total,
        covered=len(np.unique(outcome.found.sets.members)),
        mined_at=datetime.now(UTC).isoformat(timespec="seconds"),
    )
