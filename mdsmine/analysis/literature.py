"""What small-scale studies have already reported, by a network of the literature such as BioGRID's."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations, product

from mdsmine.analysis.details import Tally, most_first
from mdsmine.analysis.lookup import lookup_of
from mdsmine.analysis.shared_proteins import shared_between
from mdsmine.errors import Error
from mdsmine.model.evidence import listed_in, times_reported
from mdsmine.model.network import Contents
from mdsmine.progress import log
from mdsmine_loaders.flags import flag
from mdsmine_loaders.proteins.index import ProteinIndex

# A publication with more interactions than this is a screen.
_LARGEST_STUDY = 100


class Literature:
    """The reported pairs within some groups of proteins. `lookup` and `name` are those of their own network."""

    def __init__(self, lookup: ProteinIndex, name: str, other: Contents, groups: Sequence[Collection[str]]) -> None:
        sizes, title = other.publication_sizes(), other.facts["name"]
        if not sizes and other.facts.get("evidence") != "counts":
            raise Error(
                f'The network "{title}" does not say where its interactions were reported.\nGive {flag("reported_in")} '
                f"a network from BioGRID or IntAct, or a table that was loaded with {flag('evidence', 'COLUMN')}."
            )
        if not sizes:
            log.info('"%s" names no publications, so a pair counts as reported if its count is 2 or more.', title)
        is_small_scale = other.facts["options"].get("throughput") == "low"
        self._shared = shared_between(lookup, lookup_of(other), (name, title))
        # The publications of each reported pair, by its ids in the literature's network.
        self._reports: dict[frozenset[str], set[str]] = {}
        there = [{one for each in group for one in self._shared.in_second(each)} for group in groups]
        for first, second, _, evidence in other.evidence(there):
            studies = listed_in(evidence, "publications")
            studies = {each for each in studies if is_small_scale or sizes.get(each, 0) <= _LARGEST_STUDY}
            if studies or (not sizes and times_reported(evidence) >= 2):
                self._reports[frozenset((first, second))] = studies

    def _reports_of(self, a: str, b: str) -> list[set[str]]:
        pairs = map(frozenset, product(self._shared.in_second(a), self._shared.in_second(b)))
        return [self._reports[pair] for pair in pairs if pair in self._reports]

    def of_complex(self, members: Sequence[str]) -> float | None:
        """The largest share of its members that reported pairs join together. None if the network lacks most."""
        present = [each for each in members if each in self._shared.first]
        if 2 * len(present) < len(members):
            return None
        pieces = {member: {member} for member in present}
        for a, b in combinations(present, 2):
            if pieces[a] is not pieces[b] and self._reports_of(a, b):
                joined = pieces[a] | pieces[b]
                pieces.update(dict.fromkeys(joined, joined))
        largest = max(map(len, pieces.values()))
        return round(largest / len(members), 4) if largest > 1 else 0.0

    def of_ties(self, protein: str, others: Collection[str]) -> float | None:
        """The share of `others` that a protein has been reported with. None if the network lacks it, or them."""
        present = [each for each in others if each in self._shared.first and each != protein]
        if protein not in self._shared.first or not present:
            return None
        return round(sum(bool(self._reports_of(protein, each)) for each in present) / len(present), 4)

    def publications_of(self, members: Iterable[str]) -> list[Tally]:
        """Each with its number of pairs among these proteins."""
        counts = Counter[str]()
        for pair in combinations(members, 2):
            counts.update(set().union(*self._reports_of(*pair)))
        return most_first(counts)
