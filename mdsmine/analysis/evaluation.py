"""Score a result, or another tool's complexes, against a reference.

The built-in knowledge takes no part, so that a score does not change when its tables do.
"""

from collections.abc import Iterable

from mdsmine.analysis import scores
from mdsmine.analysis.identifiers import Translation, translate
from mdsmine.analysis.lookup import lookup_of
from mdsmine.errors import Error
from mdsmine.model.complex import ids_of
from mdsmine.model.network import Contents
from mdsmine.model.result import Result
from mdsmine.model.summaries import Evaluation
from mdsmine_loaders.references.sets import Reference


def evaluate(result: Result, reference: Reference) -> Evaluation:
    lookup = lookup_of(result.network, knowledge=False)
    found = (ids_of(each.members) for each in result.complexes)
    scored = _scored(found, translate(reference, lookup), lookup.proteins, reference, result.run["network"])
    return scored | {"run": result.run["name"]}


def evaluate_file(predictions: Reference, network: Contents, reference: Reference) -> Evaluation:
    lookup = lookup_of(network, knowledge=False)
    known, theirs = translate(reference, lookup), translate(predictions, lookup)
    found = ([member.key for member in members] for _, members in theirs.sets)
    return _scored(found, known, lookup.proteins, reference, network.facts["name"])


def _scored(
    found: Iterable[Iterable[str]], known: Translation, proteins: Iterable[str], reference: Reference, network: str
) -> Evaluation:
    """Proteins that the reference cannot tell apart, such as paralogues with one accession, count as one."""
    same = {protein: member.key for _, members in known.sets for member in members for protein in member.ids}

    def merged(keys: Iterable[str]) -> scores.Group:
        return frozenset(same.get(key, key) for key in keys)

    listed = scores.distinct(merged(member.key for member in members) for _, members in known.sets)
    wanted = scores.restrict(listed, set(merged(proteins)))
    if not wanted:
        raise Error(
            f'No complex of {reference.label} has 3 to 100 members, and half of them, in "{network}".\n'
            "Use a reference for this organism, or a larger network."
        )
    scored = scores.evaluate(wanted, scores.distinct(map(merged, found)))
    return {**scored, "network": network, "run": None, **known.summary}
