"""One run of the miner, from a network's arrays to a `Result` that has yet to be finished."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache, partial
from itertools import compress, pairwise
from typing import Any, NamedTuple, Protocol, TypeVar, cast

import numpy as np

from mdsmine.mining import methods
from mdsmine.mining.basis import Grounds, grounds_of
from mdsmine.mining.co_purification import inferred_within
from mdsmine.mining.options import MineOptions
from mdsmine.mining.outcomes import Outcome
from mdsmine.mining.strength import Evidence
from mdsmine.model.complex import Complex, InnerWeights, Variant, relation_of
from mdsmine.model.evidence import KINDS
from mdsmine.model.inferred import Inferred
from mdsmine.model.network import Contents
from mdsmine.model.result import Result, RunFacts, shows_no_structure
from mdsmine.model.tiers import tier_of
from mdsmine.progress import log
from mdsmine.version import VERSION
from mdsmine.workers.threads import Workers, in_background

T = TypeVar("T", bound=Complex)


class Whole(methods.Minable, Protocol):
    def on_spare_core(self, start: Callable[[], object]) -> None:
        """Call `start` once the network is all here, if a second core has nothing better to do then."""


class Mined(NamedTuple):
    result: Result  # Its complexes have members and measures, but neither names nor statuses.
    inner_weights: InnerWeights
    # Waits for the shuffled copy, which is mined meanwhile, and gives what a run records of it.
    decoys: Callable[[], dict[str, object]] = dict

    def add_decoys(self) -> None:
        """A warning is logged if the run found no more than the shuffled copy of its network gave."""
        run = self.result.run
        run.update(cast(RunFacts, self.decoys()))
        if shows_no_structure(run):
            log.warning(
                'The network "%s" shows no more structure than chance: %s.',
                run["network"],
                "shuffled copies of it give complexes as good, so it is too small or too loose for its tiers to tell"
                if "like_chance" in run
                else "a shuffled copy of it gives about as many complexes in each tier",
            )


@dataclass
class Miner:
    network: Contents
    options: MineOptions
    workers: Workers
    run: str

    def whole(self, arrays: Whole, nodes: Sequence[Hashable], names: Sequence[str]) -> Mined:
        """The arrays are in memory, or arrive partition by partition. `nodes` and `names` are by their numbers."""
        start_decoys = cache(partial(in_background, partial(methods.find_decoys, arrays, self.options, self.workers)))
        arrays.on_spare_core(start_decoys)
        outcome = methods.find(arrays, self.options, self.workers)
        counted = start_decoys()
        is_like_chance = methods.is_like_chance(arrays, outcome, self.options, self.workers)

        def decoys() -> dict[str, object]:
            of_pairs = {"pair_decoys": counted().pairs} if self.options.min_size == 2 else {}
            if_small = {} if is_like_chance is None else {"like_chance": is_like_chance}
            return {"decoys": counted().complexes, **of_pairs, **if_small}

        return self.assembled(outcome, arrays, nodes, names)._replace(decoys=decoys)

    def assembled(
        self, outcome: Outcome, arrays: methods.Minable, nodes: Sequence[Hashable], names: Sequence[str]
    ) -> Mined:
        ids, evidence = list(map(str, nodes)), arrays.attested()
        grounds = grounds_of(outcome, arrays.whole(), evidence, ids, self.network.evidence)
        complexes, inner_weights = _complexes_of(outcome, grounds, nodes, names)
        facts = _facts_of(outcome, self.options, evidence, self.network.facts["name"], self.run)
        dimers = [] if outcome.dimers is None else [(ids[a], ids[b]) for a, b in outcome.dimers.lists()]
        return Mined(Result(complexes, self.network, facts, dimers=dimers), inner_weights)


def _complexes_of(
    outcome: Outcome, grounds: Sequence[Grounds], nodes: Sequence[Hashable], names: Sequence[str]
) -> tuple[list[Complex], InnerWeights]:
    found = outcome.found
    members, starts, is_core = found.sets.members.tolist(), found.sets.starts.tolist(), outcome.is_core.tolist()
    all_nodes, all_names = [nodes[member] for member in members], [names[member] for member in members]
    densities, scores, p_values = found.densities.tolist(), found.scores.tolist(), found.p_values.tolist()
    confidences, inner = outcome.confidences.tolist(), found.inner.round(9).tolist()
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
            confidence=confidences[at],
            tier=tier_of(confidences[at]),
            core=groups[at] if all(is_core[entries]) else frozenset(compress(all_nodes[entries], is_core[entries])),
            **grounds[at]._asdict(),
            **own,
        )

    inferred: Iterable[Inferred | None] = [None] * len(families)
    if outcome.blend:
        inferred = inferred_within(outcome.blend, found.sets.take(outcome.complexes), list(map(str, nodes)))
    complexes = []
    for rank, ((head, others), pairs) in enumerate(zip(families.items(), inferred, strict=True), 1):
        variants = (
            made(Variant, at, rank, relation=relation_of(groups[at], groups[head]), number=number)
            for number, at in enumerate(others, 1)
        )
        complexes.append(made(Complex, head, rank, variants=tuple(variants), _inferred=pairs and pairs.as_text()))
    weights = (dict(zip(all_nodes[start:end], inner[start:end], strict=True)) for start, end in pairwise(starts))
    return complexes, dict(zip(groups, weights, strict=True))


def _facts_of(outcome: Outcome, options: MineOptions, evidence: Evidence | None, network: str, run: str) -> RunFacts:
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
    if outcome.inferred is not None:
        facts["co_purified"] = outcome.inferred
    if evidence is not None and options.uses_evidence:
        facts["evidence"] = KINDS[evidence.kind]
    return facts
