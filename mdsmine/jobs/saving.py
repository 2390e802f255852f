"""Save what finishing a result has changed. The caller holds the network's lock."""

from collections.abc import Callable, Sequence

from mdsmine.analysis.finishing import Finished, Links
from mdsmine.jobs.stored_runs import OpenRun
from mdsmine.model.complex import Complex, label_of, properties_of, with_variants
from mdsmine.model.known import Catalogue
from mdsmine.model.result import Result
from mdsmine_procedures import annotations, runs
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork, StoredRun


def save_catalogue(transaction: Transaction, network: StoredNetwork, name: str, catalogue: Catalogue) -> Catalogue:
    """Returns it with the keys of its sets."""
    sets = catalogue.sets or ()
    shared = {"source": name, "format": catalogue.format, "release": catalogue.release, "max_fdr": catalogue.max_fdr}
    own = ("name", "accession", "size", "proteins", "positions")
    keys = annotations.add(
        transaction, network, [shared | {each: getattr(known, each) for each in own} for known in sets]
    )
    return catalogue._replace(sets=[known._replace(key=key) for known, key in zip(sets, keys, strict=True)])


def save_properties(
    transaction: Transaction, run: StoredRun, stored: Sequence[Complex], finished: Sequence[Complex]
) -> None:
    changes = {}
    for old, new in zip(with_variants(stored), with_variants(finished), strict=True):
        before, after = properties_of(old), properties_of(new)
        if before != after:
            changes[label_of(new)] = {
                name: after.get(name) for name in before | after if before.get(name) != after.get(name)
            }
    if changes:
        runs.update(transaction, run, changes)


def save_links(transaction: Transaction, run: StoredRun, links: Links | None) -> None:
    if links is None:
        return
    figures = ("overlap", "score", "p_value", "fdr")
    matches = {
        rank: [(known.key, {name: match.get(name) for name in figures}) for known, match in found]
        for rank, found in links.matches.items()
    }
    resembles = {
        rank: [
            (known.key, {"number": number, "listed": resembled["listed"], "also": resembled["also"]})
            for number, (known, resembled) in enumerate(found, 1)
        ]
        for rank, found in links.known.items()
    }
    annotations.link(transaction, run, matches, resembles)


def finish_runs(transaction: Transaction, network: StoredNetwork, again: Callable[[Result], Finished]) -> list[Result]:
    """Read each run of a network, finish it `again`, and save it."""
    results = []
    for run in runs.listed(transaction, network):
        stored = OpenRun(transaction, network, run).read(runs.Filter())
        result, links = again(stored)
        save_properties(transaction, run, stored.complexes, result.complexes)
        save_links(transaction, run, links)
        results.append(result)
    return results
