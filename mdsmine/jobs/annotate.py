"""Store a catalogue, and finish every run of the network with it."""

from collections import Counter
from functools import cache, partial

from mdsmine.analysis.catalogues import mention_stepping_aside
from mdsmine.analysis.finishing import annotated
from mdsmine.inputs.references import Annotations
from mdsmine.jobs.session import Session, with_consent
from mdsmine.jobs.store_run import finish_runs, save_catalogue
from mdsmine.jobs.stored_network import OpenContents, StoredContents
from mdsmine.jobs.stored_runs import catalogues_of
from mdsmine.model.known import STATUSES, Catalogue
from mdsmine.model.result import Result
from mdsmine.model.summaries import AnnotateSummary, RunMatches
from mdsmine_procedures import annotations, networks
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork, lock


def annotate(session: Session, asked: Annotations, name: str | None, *, detach: bool) -> AnnotateSummary:
    @cache
    def chosen() -> StoredNetwork:
        with session.connect().reading() as transaction:
            return networks.choose(transaction, name)

    # A file is read before a server is started for it.
    session.progress("Reading the known complexes", 0, None)
    catalogue, identified = asked.read(lambda: StoredContents(session.reading, chosen()), session.progress)
    network, earlier = chosen(), list[Catalogue]()

    def work(detach: bool, transaction: Transaction) -> list[Result]:
        lock(transaction, network.name)
        networks.check_live(transaction, network)
        networks.mark_format(transaction, network)
        stored = catalogues_of(transaction, network)
        earlier.extend(stored.values())
        for replaced, each in stored.items():
            if each.is_default or replaced == asked.name:
                annotations.delete(transaction, network, replaced, detach=detach)
            if replaced == asked.name:
                networks.mark_change(transaction, network, networks.CATALOGUES)
        added = {asked.name: save_catalogue(OpenContents(transaction, network), asked.name, catalogue)}
        return finish_runs(
            transaction, network, lambda stored: annotated(stored.with_catalogues(added), unmatched=added)
        )

    results, _ = with_consent(
        lambda may: session.connect().write(partial(work, may), repeatable=True), session.consent(detach)
    )
    mention_stepping_aside(earlier, catalogue)
    return {
        "network": network.name,
        "source": asked.name,
        "format": str(catalogue.format),
        "annotations": len(catalogue.sets or ()),
        **identified,
        "runs": {result.run["name"]: _matched(result, asked.name) for result in results},
        "statuses": {result.run["name"]: _statuses(result) for result in results},
    }


def _matched(result: Result, catalogue: str) -> RunMatches:
    matched = sum(any(match["source"] == catalogue for match in each.matches) for each in result.complexes)
    return RunMatches(complexes=len(result.complexes), matched=matched)


def _statuses(result: Result) -> dict[str, int]:
    counts = Counter(each.status for each in result.complexes)
    return {status: counts[status] for status in STATUSES}
