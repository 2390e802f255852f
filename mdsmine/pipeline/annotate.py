"""Store known complexes, and link every run's complexes to them."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from mdsmine.pipeline.consent import Consent, with_consent
from mdsmine_procedures import annotations, graph, networks, runs
from mdsmine_procedures.connection import Connection, Row, Transaction
from mdsmine_procedures.model import StoredNetwork, lock

if TYPE_CHECKING:
    from mdsmine_loaders.references.reading import Reference


def annotate(
    connection: Connection,
    reference: "Reference",
    name: str | None,
    source: str,
    max_fdr: float,
    consent: Consent,
) -> dict[str, Any]:
    from mdsmine.evaluation.identifiers import translate

    with connection.reading() as transaction:
        network = networks.choose(transaction, name)
        translation = translate(reference, graph.describe(transaction, network))
    rows = [
        {
            "name": known.name,
            "accession": known.accession,
            "size": len(members),
            "proteins": ids,
            "max_fdr": max_fdr,
        }
        for known, members in translation.sets
        if (ids := sorted(translation.ids_of(members)))
    ]

    def work(transaction: Transaction, detach: bool) -> dict[str, Row]:
        lock(transaction, network.name)
        networks.check_live(transaction, network)
        stored = annotations.replace(transaction, network, source, rows, detach=detach)
        counts = {}
        for run in runs.listed(transaction, network):
            complexes = runs.complexes(transaction, network, run)
            matched = match_run(transaction, network, run, complexes, [stored])
            counts[run["name"]] = {"complexes": len(complexes), "matched": matched}
        return counts

    counts, _ = with_consent(lambda detach: connection.write(lambda each: work(each, detach), repeatable=True), consent)
    summary = {
        "network": network.name,
        "source": source,
        "format": reference.format,
        "annotations": len(rows),
    }
    return summary | translation.summary() | {"runs": counts}


def match_run(
    transaction: Transaction,
    network: StoredNetwork,
    run: Row,
    complexes: Sequence[runs.StoredComplex],
    sources: Iterable[list[Row]],
) -> int:
    """Store the matches with each source's annotations. Returns how many complexes have one."""
    matches: dict[int, list[Row]] = {}
    present: set[str] = set()
    for known in sources:
        from mdsmine.evaluation.enrichment import enriched  # scipy takes half a second to import.

        present = present or set(graph.roster(transaction, network).ids)
        found = [present.intersection(each.members) for each in complexes]
        sets = [present.intersection(row["proteins"]) for row in known]
        for match in enriched(found, sets, len(present), known[0]["max_fdr"]):
            row = {"overlap": match.overlap, "score": match.score, "p_value": match.p_value, "fdr": match.fdr}
            rank = complexes[match.found].properties["rank"]
            matches.setdefault(rank, []).append(row | {"annotation": known[match.known]["key"]})
    if matches:
        annotations.add_matches(transaction, run, matches)
    return len(matches)
