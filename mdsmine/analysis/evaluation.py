"""Score a result, or another tool's complexes, against a reference."""

from collections.abc import Iterable

from mdsmine.analysis import scores
from mdsmine.analysis.identifiers import Translation, translate
from mdsmine.errors import Error
from mdsmine.model.complex import ids_of
from mdsmine.model.network import Contents
from mdsmine.model.result import Result
from mdsmine.model.summaries import Evaluation
from mdsmine_loaders.references.sets import Reference


def evaluate(result: Result, reference: Reference) -> Evaluation:
    known = translate(reference, result.network)
    found = (frozenset(map(known.label_of, ids_of(each.members))) for each in result.complexes)
    return _scored(found, known, reference, result.run["network"], result.run["name"])


def evaluate_file(predictions: Reference, network: Contents, reference: Reference) -> Evaluation:
    known, theirs = translate(reference, network), translate(predictions, network)
    found = [members for _, members in theirs.sets]
    if theirs.labels != known.labels:
        found = [frozenset(map(known.label_of, theirs.ids_of(each))) | (each - theirs.ids.keys()) for each in found]
    return _scored(found, known, reference, network.facts["name"], None)


def _scored(
    found: Iterable[scores.Group], known: Translation, reference: Reference, network: str, run: str | None
) -> Evaluation:
    """Everything is compared in the reference's identifiers."""
    wanted = scores.restrict(scores.distinct(members for _, members in known.sets), set(known.ids))
    if not wanted:
        raise Error(
            f'No complex of {reference.label} has 3 to 100 members, and half of them, in "{network}".\n'
            "Use a reference for this organism, or a larger network."
        )
    return {**scores.evaluate(wanted, scores.distinct(found)), "network": network, "run": run, **known.summary()}
