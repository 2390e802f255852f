"""Give a stored network's proteins their names, and let its complexes' names follow, in one transaction."""

from collections.abc import Collection, Mapping, Sequence

import polars as pl

from mdsmine.errors import Error, UsageError
from mdsmine.inputs.sources import named
from mdsmine.jobs.session import Session
from mdsmine.jobs.stored_network import interactions
from mdsmine.model.complex import name_from
from mdsmine.model.network import weights_of
from mdsmine.model.summaries import NamesSummary
from mdsmine.progress import log
from mdsmine_loaders.folding import PROTEIN_SCHEMA
from mdsmine_procedures import annotations, graph, networks, runs
from mdsmine_procedures.connection import Row, Transaction
from mdsmine_procedures.model import StoredNetwork, StoredRun, lock


def rename(session: Session, paths: Sequence[str], columns: Sequence[str], name: str | None) -> NamesSummary:
    if not paths:
        raise UsageError("Give a file of names, such as HGNC's table or STRING's info and aliases.")
    connection = session.connect()
    with connection.reading() as transaction:
        network = networks.choose(transaction, name)
        if network.in_place:
            raise Error(
                f'"{network.name}" is a graph of your own, whose nodes mdsmine does not change.\n'
                "Give them the property name in Cypher, and mine again."
            )
        before = {row["id"]: row for row in map(_typed, graph.names(transaction, network))}
        is_annotated = bool(annotations.sources(transaction, network))
    session.progress("Reading names", 0, None)
    naming = named(pl.DataFrame([before[each] for each in sorted(before)], schema=PROTEIN_SCHEMA), paths, columns)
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
        names = {
            each: changes.get(each, {}).get("name", old) for each, old in zip(roster.ids, roster.names, strict=True)
        }
        if any("name" in each for each in changes.values()):
            for run in runs.listed(transaction, network):
                _rename_complexes(transaction, network, run, names)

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


def _typed(protein: Row) -> Row:
    """A protein that the user added or edited in Cypher can have any kind of value, or no name."""
    texts = {key: None if value is None else str(value) for key, value in protein.items()}
    aliases, taxon = protein["aliases"], protein["taxon"]
    return texts | {
        "name": texts["name"] or texts["id"],
        "aliases": list(map(str, aliases)) if isinstance(aliases, list) else None,
        "taxon": taxon if isinstance(taxon, int) else None,
    }


def _rename_complexes(
    transaction: Transaction, network: StoredNetwork, run: StoredRun, names: Mapping[str, str]
) -> None:
    outlines = {
        each.properties["rank"]: [each.members, *(variant.properties["proteins"] for variant in each.variants)]
        for each in runs.complexes(transaction, network, run, runs.Filter())
    }
    everyone = {member for family in outlines.values() for members in family for member in members}
    weights = weights_of(interactions(transaction, network, everyone))

    def name_of(members: Collection[str]) -> str:
        inner = {a: round(sum(weights[a][b] for b in weights[a].keys() & members), 9) for a in members if a in names}
        return name_from([names[each] for each in sorted(inner, key=lambda a: (-inner[a], names[a]))], len(members))

    runs.rename(transaction, run, {rank: list(map(name_of, family)) for rank, family in outlines.items()})
