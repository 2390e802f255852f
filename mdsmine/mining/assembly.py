"""From the miner's arrays to the model's complexes."""

from collections.abc import Hashable, Sequence
from datetime import UTC, datetime
from itertools import compress, pairwise
from typing import Any, TypeVar

import numpy as np

from mdsmine.mining.basis import Grounds
from mdsmine.mining.measures import Found
from mdsmine.mining.options import MineOptions
from mdsmine.mining.outcomes import Outcome
from mdsmine.mining.strength import Evidence
from mdsmine.model.complex import Complex, Variant, name_from, relation_of
from mdsmine.model.evidence import KINDS
from mdsmine.model.result import RunFacts, shows_no_structure
from mdsmine.model.tiers import TierCounts, tier_of
from mdsmine.progress import log
from mdsmine.version import VERSION

T = TypeVar("T", bound=Complex)


def complexes_of(
    outcome: Outcome,
    grounds: Sequence[Grounds],
    nodes: Sequence[Hashable],
    names: Sequence[str],
    captions: Sequence[str],
) -> list[Complex]:
    """The complexes in terms of each protein's node and name. They are named after their members' `captions`."""
    found = outcome.found
    members, starts, is_core = found.sets.members.tolist(), found.sets.starts.tolist(), outcome.is_core.tolist()
    all_nodes, all_names = [nodes[member] for member in members], [names[member] for member in members]
    densities, scores, p_values = found.densities.tolist(), found.scores.tolist(), found.p_values.tolist()
    confidences, titles = outcome.confidences.tolist(), _titles(found, captions)
    families: dict[int, list[int]] = {head: [] for head in outcome.complexes.tolist()}
    for at, head in enumerate(outcome.heads.tolist()):
        if at != head:
            families[head].append(at)
    groups = [frozenset(all_nodes[start:end]) for start, end in pairwise(starts)]

    def made(kind: type[T], at: int, rank: int, **own: Any) -> T:
        entries = slice(starts[at], starts[at + 1])
        return kind(
            members=groups[at],
            names=tuple(sorted(all_names[entries])),
            rank=rank,
            density=densities[at],
            score=scores[at],
            p_value=p_values[at],
            name=titles[at],
            confidence=confidences[at],
            tier=tier_of(confidences[at]),
            core=frozenset(compress(all_nodes[entries], is_core[entries])),
            basis=grounds[at].basis,
            publications=grounds[at].publications,
            seen_in=grounds[at].seen_in,
            **own,
        )

    complexes = []
    for rank, (head, others) in enumerate(families.items(), 1):
        variants = (
            made(Variant, at, rank, relation=relation_of(groups[at], groups[head]), number=number)
            for number, at in enumerate(others, 1)
        )
        complexes.append(made(Complex, head, rank, variants=tuple(variants)))
    return complexes


def _titles(found: Found, names: Sequence[str]) -> list[str]:
    """Each complex's three best-connected members, and how many more it has: "ARP2/ARP3/ARC18 +4"."""
    sets, alphabet = found.sets, np.empty(len(names), np.int64)
    alphabet[sorted(range(len(names)), key=names.__getitem__)] = np.arange(len(names))
    order = np.lexsort((alphabet[sets.members], -found.inner.round(9), np.repeat(np.arange(sets.total), sets.sizes)))
    members = sets.members[order].tolist()
    return [
        name_from([names[member] for member in members[start : min(end, start + 3)]], end - start)
        for start, end in pairwise(sets.starts.tolist())
    ]


def facts_of(outcome: Outcome, options: MineOptions, evidence: Evidence | None, network: str, run: str) -> RunFacts:
    complexes, counts = outcome.found.sets.take(outcome.complexes), outcome.counts()
    facts = RunFacts(
        network=network,
        name=run,
        method=str(options.method),
        parameters=options.parameters() | (outcome.search._asdict() if outcome.search else {}),
        version=VERSION,
        complexes=complexes.total,
        covered=len(np.unique(complexes.members)),
        mined_at=datetime.now(UTC).isoformat(timespec="seconds"),
        tiers=counts.complexes,
    )
    if options.min_size == 2:
        facts["pair_tiers"] = counts.pairs
    if evidence is not None and options.uses_evidence:
        facts["evidence"] = KINDS[evidence.kind]
    return facts


def dimers_in(outcome: Outcome, ids: Sequence[str]) -> list[tuple[str, str]]:
    return [] if outcome.dimers is None else [(ids[a], ids[b]) for a, b in outcome.dimers.lists()]


def add_decoys(facts: RunFacts, decoys: TierCounts) -> None:
    """A warning is logged if the run found no more than the shuffled copy of its network gave."""
    facts["decoys"] = decoys.complexes
    if "pair_tiers" in facts:
        facts["pair_decoys"] = decoys.pairs
    if shows_no_structure(facts):
        log.warning(
            'The network "%s" shows no more structure than chance: a shuffled copy of it gives about as many '
            "complexes in each tier.",
            facts["network"],
        )
