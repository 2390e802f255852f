"""Score a run, or another tool's complexes, against a reference."""

from typing import Any

from mdsmine.errors import Error
from mdsmine.evaluation import scores
from mdsmine.evaluation.identifiers import translate
from mdsmine_loaders.references.reading import Reference
from mdsmine_procedures import graph, networks, runs
from mdsmine_procedures.connection import Connection


def evaluate(
    connection: Connection, reference: Reference, predictions: Reference | None, name: str | None, run: str
) -> dict[str, Any]:
    with connection.reading() as transaction:
        network = networks.choose(transaction, name)
        proteins = graph.describe(transaction, network)
        if predictions is None:
            groups = [
                each.members for each in runs.complexes(transaction, network, runs.choose(transaction, network, run))
            ]
    known = translate(reference, proteins)
    # Everything is compared in the reference's identifiers.
    if predictions is None:
        found = [frozenset(map(known.label_of, members)) for members in groups]
    else:
        theirs = translate(predictions, proteins)
        found = [
            members
            if theirs.labels == known.labels
            else frozenset(map(known.label_of, theirs.ids_of(members))) | (members - theirs.ids.keys())
            for _, members in theirs.sets
        ]
    wanted = scores.restrict(scores.distinct(members for _, members in known.sets), set(known.ids))
    if not wanted:
        raise Error(
            f'No complex of {reference.label} has 3 to 100 members, and half of them, in "{network.name}".\n'
            "Use a reference for this organism, or a larger network."
        )
    where = {"network": network.name, "run": run if predictions is None else None}
    return scores.evaluate(wanted, scores.distinct(found)) | where | known.summary()
