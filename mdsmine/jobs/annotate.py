"""Store known complexes, and link every run's complexes to them."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from mdsmine.jobs.consent import Consent, with_consent
from mdsmine.jobs.stored_network import StoredContents
from mdsmine.model.summaries import AnnotateSummary, RunMatches
from mdsmine_procedures import annotations, graph, networks, runs
from mdsmine_procedures.annotations import StoredMatch, StoredSet
from mdsmine_procedures.connection import Connection, Transaction
from mdsmine_procedures.model import StoredRun, lock

if TYPE_CHECKING:
    from mdsmine_loaders.references.sets import Reference


def annotate(
    connection: Connection, reference: "Reference", name: str | None, source: str, max_fdr: float, consent: Consent
) -> AnnotateSummary:
    from mdsmine.analysis.annotation import known_sets

    with connection.reading() as transaction:
        network = networks.choose(transaction, name)
    known, identified = known_sets(reference, StoredContents(connection.reading, network))
    sets = [StoredSet(*each, max_fdr) for each in known]

    def work(transaction: Transaction, detach: bool) -> dict[str, RunMatches]:
        lock(transaction, network.name)
        networks.check_live(transaction, network)
        stored = annotations.replace(transaction, network, source, sets, detach=detach)
        proteins, counts = set(graph.roster(transaction, network).ids), {}
        for run in runs.listed(transaction, network):
            complexes = runs.complexes(transaction, network, run, runs.Filter())
            matched = match_run(transaction, run, complexes, [stored], proteins)
            counts[run.name] = RunMatches(complexes=len(complexes), matched=matched)
        return counts

    counts, _ = with_consent(lambda detach: connection.write(lambda each: work(each, detach), repeatable=True), consent)
    return {
        "network": network.name,
        "source": source,
        "format": reference.format,
        "annotations": len(sets),
        **identified,
        "runs": counts,
    }


def match_run(
    transaction: Transaction,
    run: StoredRun,
    complexes: Sequence[runs.StoredComplex],
    sources: Collection[Sequence[StoredSet]],
    proteins: set[str],
) -> int:
    """Store the matches with each source's annotations. Returns how many complexes have one."""
    from mdsmine.analysis.enrichment import enriched  # scipy takes half a second to import.

    members = [each.members for each in complexes]
    matches = [
        StoredMatch(complexes[pair.found].properties["rank"], sets[pair.known].key, *pair[2:])
        for sets in sources
        for pair in enriched(members, [each.proteins for each in sets], proteins, sets[0].max_fdr)
    ]
    if matches:
        annotations.add_matches(transaction, run, matches)
    return len({match.rank for match in matches})
