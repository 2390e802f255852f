"""Score a result, or another tool's complexes, against a reference.

The scores are frac, acc and mmr (Nepusz et al. 2012), their sum, and measures that a longer list cannot improve.
docs/reference/methods.md defines each. The built-in knowledge takes no part, so a score does not change with it.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from mdsmine.analysis.catalogues import translated
from mdsmine.analysis.lookup import lookup_of
from mdsmine.errors import Error
from mdsmine.model.complex import ids_of
from mdsmine.model.network import Contents
from mdsmine.model.result import Result
from mdsmine.model.summaries import Evaluation, Identified, Scores
from mdsmine_loaders.proteins.set_members import Translation
from mdsmine_loaders.references.sets import Reference

Members = frozenset[str]
_MATCH, _MATCHABLE, _NEAR_COPY = 0.25, 0.2, 0.8 + 1e-9


def evaluate(result: Result, reference: Reference) -> Evaluation:
    lookup = lookup_of(result.network, knowledge=False)
    found = (ids_of(each.members) for each in result.complexes)
    scored = _scored(found, translated(reference, lookup), lookup.proteins, reference, result.run["network"])
    return scored | {"run": result.run["name"]}


def evaluate_file(predictions: Reference, network: Contents, reference: Reference) -> Evaluation:
    lookup = lookup_of(network, knowledge=False)
    known, (theirs, _) = translated(reference, lookup), translated(predictions, lookup)
    found = ([member.key for member in members] for _, members in theirs.sets)
    return _scored(found, known, lookup.proteins, reference, network.facts["name"])


def _scored(
    found: Iterable[Iterable[str]],
    matched: tuple[Translation, Identified],
    proteins: Iterable[str],
    reference: Reference,
    network: str,
) -> Evaluation:
    """Proteins that the reference cannot tell apart, such as paralogues with one accession, count as one."""
    known, identified = matched
    same = {protein: member.key for _, members in known.sets for member in members for protein in member.ids}

    def merged(keys: Iterable[str]) -> Members:
        return frozenset(same.get(key, key) for key in keys)

    listed = distinct(merged(member.key for member in members) for _, members in known.sets)
    wanted = restrict(listed, set(merged(proteins)))
    if not wanted:
        raise Error(
            f'No complex of {reference.label} has 3 to 100 members, and half of them, in "{network}".\n'
            "Use a reference for this organism, or a larger network."
        )
    scored = scores_of(wanted, distinct(map(merged, found)))
    return {**scored, "network": network, "run": None, **identified}


class SharedMembers(NamedTuple):
    """One entry for each pair of sets with a common member."""

    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    counts: NDArray[np.float64]
    overlap: NDArray[np.float64]  # |A & B|^2 / (|A| |B|)


def shared_members(left: Sequence[Collection[str]], right: Sequence[Collection[str]]) -> SharedMembers:
    numbers: dict[str, int] = {}
    members = [[numbers.setdefault(name, len(numbers)) for group in side for name in group] for side in (left, right)]
    sizes = [np.array(list(map(len, side)), np.int64) for side in (left, right)]
    a, b = (
        sparse.csr_array((np.ones(len(listed)), listed, np.r_[0, size.cumsum()]), (len(size), len(numbers) + 1))
        for listed, size in zip(members, sizes, strict=True)
    )
    both = (a @ b.T).tocoo()
    return SharedMembers(both.row, both.col, both.data, both.data**2 / (sizes[0][both.row] * sizes[1][both.col]))


def distinct(groups: Iterable[Members]) -> list[Members]:
    """Those of three or more, each once."""
    return [group for group in dict.fromkeys(groups) if len(group) >= 3]


def restrict(reference: Sequence[Members], proteins: set[str]) -> list[Members]:
    """Each complex's part within the network, if that is at least half of it and at most 100 proteins."""
    parts = (part for whole in reference if len(whole) <= 2 * len(part := whole & proteins) <= 200)
    return distinct(parts)


def scores_of(reference: Sequence[Members], found: Sequence[Members]) -> Scores:
    shared = shared_members(reference, found)
    frac = acc = mmr = f = one_to_one = 0.0
    if len(shared.counts):
        matched = shared.overlap > _MATCH
        frac = len(set(shared.rows[matched])) / len(reference)
        precision = len(set(shared.columns[matched])) / len(found)
        f = 2 * frac * precision / (frac + precision) if frac else 0.0
        best_of_row, best_of_column = np.zeros(len(reference)), np.zeros(len(found))
        np.maximum.at(best_of_row, shared.rows, shared.counts)
        np.maximum.at(best_of_column, shared.columns, shared.counts)
        acc = (best_of_row.sum() / sum(map(len, reference)) * (best_of_column.sum() / shared.counts.sum())) ** 0.5
        mmr = _best_matching(shared, len(reference), len(found), _MATCHABLE) / len(reference)
        one_to_one = 2 * _best_matching(shared, len(reference), len(found), _MATCH) / (len(reference) + len(found))
    return Scores(
        references=len(reference),
        complexes=len(found),
        near_copies=_near_copies(found),
        frac=_rounded(frac),
        acc=_rounded(acc),
        mmr=_rounded(mmr),
        composite=_rounded(frac + acc + mmr),
        f=_rounded(f),
        one_to_one_f=one_to_one,
        complexes_a_protein=sum(map(len, found)) / max(1, len(frozenset().union(*found))),
    )


def _rounded(value: float) -> float:
    return round(float(value), 4)


def _near_copies(found: Sequence[Members]) -> int:
    shared = shared_members(found, found)
    return len(set(shared.rows[(shared.overlap > _NEAR_COPY) & (shared.rows != shared.columns)]))


def _best_matching(shared: SharedMembers, references: int, found: int, above: float) -> float:
    """The largest total overlap of a one-to-one matching, among pairs that overlap by more than `above`.

    The sparse solver matches every row, so each reference gets a partner of its own worth nothing.
    """
    usable, spare = shared.overlap > above, np.arange(references)
    rows, columns = np.r_[shared.rows[usable], spare], np.r_[shared.columns[usable], found + spare]
    # Whole numbers, since rounding in ties can keep the solver from ending.
    worth = np.r_[shared.overlap[usable], np.zeros(references)]
    costs = sparse.csr_matrix((np.round((2 - worth) * 2**32), (rows, columns)), (references, found + references))
    _, partner = min_weight_full_bipartite_matching(costs)
    return float(worth[partner[rows] == columns].sum())
