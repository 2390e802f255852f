"""Save what finishing a result has changed. The caller holds the network's lock."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace

from mdsmine.analysis.builtin import default_catalogue
from mdsmine.analysis.finishing import Finished, Links, finish
from mdsmine.jobs.stored_network import OpenContents
from mdsmine.jobs.stored_runs import OpenRun, catalogues_of
from mdsmine.model.complex import Complex, label_of, properties_of, with_variants
from mdsmine.model.known import Catalogue
from mdsmine.model.result import Result
from mdsmine_procedures import annotations, networks, runs
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.errors import AttachedError
from mdsmine_procedures.model import StoredNetwork, StoredRun


def save_catalogue(contents: OpenContents, name: str, catalogue: Catalogue) -> Catalogue:
    """Returns it with the keys of its sets."""
    sets = catalogue.sets or ()
    shared = {"source": name, "format": catalogue.format, "release": catalogue.release, "max_fdr": catalogue.max_fdr}
    own = ("name", "accession", "size", "proteins", "positions", "absent")
    rows = [shared | {each: getattr(known, each) for each in own} for known in sets]
    if catalogue.knowledge:
        rows[0] |= {"knowledge": json.dumps(catalogue.knowledge), "stamp": catalogue.stamp}
    keys = annotations.add(contents.transaction, contents.stored, contents.roster(), rows)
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


def finish_runs(
    transaction: Transaction,
    network: StoredNetwork,
    again: Callable[[Result], Finished],
    only: Callable[[StoredRun], bool] = lambda run: True,
) -> list[Result]:
    """Read each run of a network, finish it `again`, and save it."""
    results = []
    for run in filter(only, runs.listed(transaction, network)):
        stored = OpenRun(transaction, network, run).read(runs.Filter())
        result, links = again(stored)
        save_properties(transaction, run, stored.complexes, result.complexes)
        save_links(transaction, run, links)
        results.append(result)
    return results


def renew_default(contents: OpenContents, but: StoredRun | None = None) -> dict[str, Catalogue]:
    """Store the built-in catalogue anew, unless the network has its own, and finish the runs that take it.

    Returns the network's catalogues. `but` is a run that is about to be replaced.
    """
    transaction, network = contents.transaction, contents.stored
    stored = catalogues_of(transaction, network)
    if not all(each.is_default for each in stored.values()):
        return stored
    try:
        for name in stored:
            annotations.delete(transaction, network, name, detach=False)
    except AttachedError:  # The user's own relationships are worth more than a fresh catalogue.
        return stored
    renewed = {name: save_catalogue(contents, name, each) for name, each in default_catalogue(contents).items()}
    if renewed:
        networks.mark_format(transaction, network)
    if stored or renewed:
        finish_runs(
            transaction,
            network,
            lambda result: finish(replace(result, catalogues=renewed), unmatched=renewed),
            only=lambda run: run.takes_builtin and run != but,
        )
    return renewed


def restore_default(transaction: Transaction, network: StoredNetwork) -> None:
    """After the names or the catalogues have changed. It is stored only for runs that take it."""
    if any(run.takes_builtin for run in runs.listed(transaction, network)) or catalogues_of(transaction, network):
        renew_default(OpenContents(transaction, network))
