"""Find a network's proteins by any of their identifiers."""

import re
from collections import defaultdict
from collections.abc import Sequence

from mdsmine.model.network import Contents, Protein
from mdsmine_loaders import identifiers

# The surest come first.
_KINDS = ("id", "systematic_name", "uniprot", "entrez", "name", "alias")
_ACROSS_NETWORKS = ("entrez", "uniprot", "systematic_name", "id", "name")


class Lookup:
    def __init__(self, network: Contents) -> None:
        self.proteins = {each.id: each for each in _with_plain_ids(network.describe())}
        self._index: dict[str, dict[str, set[str]]] = {kind: defaultdict(set) for kind in _KINDS}
        for protein in self.proteins.values():
            for kind in _KINDS[:-1]:
                if label := getattr(protein, kind):
                    self._index[kind][identifiers.lookup_key(label)].add(protein.id)
            if bare := re.fullmatch(r"\d+\.(.+)", protein.id):  # STRING's ids start with the taxon.
                self._index["systematic_name"][identifiers.lookup_key(bare[1])].add(protein.id)
        for alias, owner in network.aliases(".+"):
            self._index["alias"][identifiers.lookup_key(alias)].add(owner)

    def candidates(self, name: str) -> set[str]:
        """The ids of the proteins that go by `name`, by the surest kind of identifier that has it."""
        key = identifiers.lookup_key(name)
        # BioGRID's own ids are numbers too, but a number in somebody's list is far more likely an Entrez number.
        if name in self.proteins and not (key.isdecimal() and key in self._index["entrez"]):
            return {name}
        kinds = ("entrez", "id") if key.isdecimal() else _KINDS
        return next((self._index[kind][key] for kind in kinds if key in self._index[kind]), set())

    def find(self, name: str) -> str | None:
        """The one protein that goes by `name`. Of a group such as "P12345;Q67890", the first that is known counts."""
        for each in (name, *re.split(r"\s*(?:[;|]|///)\s*", name)):
            if len(found := self.candidates(each)) == 1:
                return min(found)
        return None

    def count(self, names: Sequence[str]) -> int:
        """How many different proteins these names stand for."""
        return len({self.find(name) for name in set(names)} - {None})

    def counterparts(self, other: "Lookup") -> dict[str, str]:
        """For each of our proteins that `other` has too, its id there."""
        paired: dict[str, str] = {}
        taken: set[str] = set()
        routes = [(kind, kind) for kind in _ACROSS_NETWORKS]
        routes += [(ours, theirs) for ours in _KINDS for theirs in _KINDS if ours != theirs]
        for ours, theirs in routes:
            for key in sorted(self._index[ours].keys() & other._index[theirs].keys()):
                here, there = self._index[ours][key], other._index[theirs][key]
                if there <= taken:
                    continue
                # Two ids may differ in their letter case alone, or in the number of an isoform.
                pairs = [(each, each) for each in here & there] if ours == theirs == "id" else []
                if not pairs and len(here) == len(there) == 1:
                    pairs = [(min(here), min(there))]
                for a, b in pairs:
                    may_be = _may_be_one(self.proteins.get(a), other.proteins.get(b), key, ours, theirs)
                    if may_be and a not in paired and b not in taken:
                        paired[a] = b
                        taken.add(b)
        return paired


def _may_be_one(a: Protein | None, b: Protein | None, key: str, ours: str, theirs: str) -> bool:
    if a is None or b is None:
        return False
    is_consistent = a.entrez == b.entrez or not (a.entrez and b.entrez)
    if key.isdecimal():  # Two databases give one number to different genes.
        return ours == theirs and (ours == "entrez" or (ours == "id" and is_consistent))
    return "alias" not in (ours, theirs) or is_consistent


def _with_plain_ids(proteins: list[Protein]) -> list[Protein]:
    """A network of format version 1 does not record that its ids are Entrez numbers or accessions."""
    kind = identifiers.plain_kind([each.id for each in proteins]) if proteins else None
    if kind is None or any(getattr(each, kind) for each in proteins):
        return proteins
    if kind == "entrez":
        return [each._replace(entrez=identifiers.as_kind(each.id, kind)) for each in proteins]
    return [each._replace(uniprot=identifiers.as_kind(each.id, kind)) for each in proteins]
