"""Give a stored network's proteins their names, and let its complexes' names follow, in one transaction."""

from collections.abc import Sequence

from mdsmine.analysis.finishing import Finished, inner_weights_of, with_names
from mdsmine.errors import Error, UsageError
from mdsmine.inputs.sources import named
from mdsmine.jobs.session import Session
from mdsmine.jobs.store_run import finish_runs, restore_default
from mdsmine.jobs.stored_runs import catalogues_of
from mdsmine.jobs.stored_tables import stored_proteins
from mdsmine.model.summaries import NamesSummary
from mdsmine.progress import log
from mdsmine_loaders.checks import warnings_about_genes
from mdsmine_procedures import graph, networks
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import lock


def rename(session: Session, paths: Sequence[str], columns: Sequence[str], name: str | None) -> NamesSummary:
    if not paths:
        raise UsageError("Give builtin, or a file of names such as HGNC's table or STRING's info and aliases.")
    connection = session.connect()
    with connection.reading() as transaction:
        network = networks.choose(transaction, name)
        if network.in_place:
            raise Error(
                f'"{network.name}" is a graph of your own, whose nodes mdsmine does not change.\n'
                "Give them the property name in Cypher, and mine again."
            )
        proteins = stored_proteins(transaction, network, graph.roster(transaction, network).ids)
        is_annotated = not all(each.is_default for each in catalogues_of(transaction, network).values())
    session.progress("Reading names", 0, None)
    naming, before = named(proteins, paths, columns), {row["id"]: row for row in proteins.iter_rows(named=True)}
    for warning in warnings_about_genes(naming.proteins):
        log.warning("%s", warning)
    changes = {
        row["id"]: {key: value for key, value in row.items() if value != before[row["id"]][key]}
        for row in naming.proteins.iter_rows(named=True)
    }

    def work(transaction: Transaction) -> None:
        lock(transaction, network.name)
        networks.check_live(transaction, network)
        roster = graph.roster(transaction, network)
        ours = zip(roster.ids, roster.elements, strict=True)
        graph.rename(transaction, network, {element: changes[each] for each, element in ours if changes.get(each)})
        if any(changes.values()):
            networks.mark_change(transaction, network, networks.NAMES)
            finish_runs(
                transaction, network, lambda stored: Finished(with_names(stored, inner_weights_of(stored)), None)
            )
            restore_default(transaction, network)

    session.progress("Writing names", 0, None)
    connection.write(work, repeatable=True)
    if is_annotated and any(changes.values()):
        log.info("The annotations were matched by the earlier names. Annotate again to match more of their proteins.")
    unmatched = sorted(before.keys() - naming.found)
    return NamesSummary(
        network=network.name,
        found=len(naming.found),
        named=naming.changed,
        renamed=naming.renamed,
        unnamed=len(unmatched),
        unmatched=unmatched,
        examples=naming.examples,
    )
