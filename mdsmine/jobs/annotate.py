"""Store known complexes, and link every run's complexes to them."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache, partial

from mdsmine.analysis.status import labels_of
from mdsmine.inputs.references import Annotations
from mdsmine.jobs.consent import with_consent
from mdsmine.jobs.session import Session
from mdsmine.jobs.stored_network import StoredContents, as_known
from mdsmine.model.known import STATUSES
from mdsmine.model.summaries import AnnotateSummary, RunMatches
from mdsmine_procedures import annotations, graph, networks, runs
from mdsmine_procedures.annotations import StoredLabel, StoredMatch, StoredSet
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork, StoredRun, lock


def annotate(session: Session, asked: Annotations, name: str | None, *, detach: bool) -> AnnotateSummary:
    from mdsmine.analysis.annotation import known_sets

    @cache
    def chosen() -> StoredNetwork:
        with session.connect().reading() as transaction:
            return networks.choose(transaction, name)

    # A file is read before a server is started for it.
    session.progress("Reading the known complexes", 0, None)
    reference = asked.read(lambda: StoredContents(session.reading, chosen()), session.progress)
    network, source = chosen(), asked.name
    session.progress("Matching known complexes", 0, None)
    known, identified = known_sets(reference, StoredContents(session.reading, network), source)
    sets = [
        StoredSet(name, accession, size, list(proteins), asked.max_fdr, None if positions is None else list(positions))
        for _, name, accession, size, proteins, positions in known
    ]
    counts: dict[str, RunMatches] = {}
    statuses: dict[str, dict[str, int]] = {}

    def work(detach: bool, transaction: Transaction) -> None:
        lock(transaction, network.name)
        networks.check_live(transaction, network)
        networks.mark_format(transaction, network)
        if source in annotations.sources(transaction, network):
            networks.mark_change(transaction, network, networks.SOURCES)
        annotations.delete(transaction, network, source, detach=detach)
        sources = annotations.by_source(transaction, network)
        origin = {"format": reference.format, "release": reference.release}
        sources[source] = annotations.add(transaction, network, source, sets, origin)
        proteins = set(graph.roster(transaction, network).ids)
        for run in runs.listed(transaction, network):
            complexes = runs.complexes(transaction, network, run, runs.Filter())
            matched = match_run(transaction, run, complexes, [sources[source]], proteins)
            counts[run.name] = RunMatches(complexes=len(complexes), matched=matched)
            statuses[run.name] = label_run(transaction, run, complexes, sources)

    with_consent(lambda may: session.connect().write(partial(work, may), repeatable=True), session.consent(detach))
    return {
        "network": network.name,
        "source": source,
        "format": reference.format,
        "annotations": len(sets),
        **identified,
        "runs": counts,
        "statuses": statuses,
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


def label_run(
    transaction: Transaction,
    run: StoredRun,
    complexes: Sequence[runs.StoredComplex],
    sources: Mapping[str, Sequence[StoredSet]],
) -> dict[str, int]:
    """Store each complex's status among all sources, or none if there are none. Returns the count of each status."""
    keys = [each.key for sets in sources.values() for each in sets]
    outlines = [
        members
        for each in complexes
        for members in (each.members, *(variant.properties["proteins"] for variant in each.variants))
    ]
    labels, stored = iter(labels_of(outlines, as_known(sources))), {}
    for each in complexes:
        status, name, resembled = next(labels)
        sets = [(keys[at], known["listed"], known["also"]) for at, known in resembled]
        variants = {str(variant.properties["number"]): next(labels).title for variant in each.variants}
        stored[each.properties["rank"]] = StoredLabel(status, name, sets, variants)
    annotations.label(transaction, run, stored if sources else {})
    counts = Counter(each.status for each in stored.values())
    return {status: counts[status] for status in STATUSES}
