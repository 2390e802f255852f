"""Which protein of a network a name stands for. Every command and every second file asks here."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from mdsmine_loaders import identifiers
from mdsmine_loaders.knowledge.recognising import Described as Described
from mdsmine_loaders.knowledge.recognising import Organism, Recognised, recognised
from mdsmine_loaders.knowledge.tables import Named

# The surest come first.
KINDS = ("id", "systematic_name", "uniprot", "entrez", "name", "alias")
# What stands for a missing value in a file, unless the network has a protein that is spelt just so.
BLANKS = frozenset({"", "-", "NA", "N/A", "n/a", "#N/A", "nan", "NaN", "None", "NULL", "null"})
# The kind that each column of the built-in tables counts as, where it is not the kind of that name.
_AS_KIND = {"symbol": "name", "earlier": "alias", "aliases": "alias", "ids": "alias"}
# DepMap's "TP53 (7157)", and what R makes of it.
_WITH_NUMBER = re.compile(r"(\S+?)(?: \(|\.\.)(\d+)[).]")
_GROUP = re.compile(r"\s*(?:[;|]|///)\s*")


P = TypeVar("P", bound=Described, covariant=True)
_Table = dict[str, tuple[str, ...]]


class Match(NamedTuple):
    ids: frozenset[str]  # several if proteins share the name
    kind: str
    is_exact: bool  # in its letter case
    is_builtin: bool = False  # whether only the built-in table of genes ties the name to the proteins
    is_former: bool = False  # whether that takes an earlier symbol or an alias, which may be the protein's


def _parts_of(name: str) -> Sequence[str]:
    both = _WITH_NUMBER.fullmatch(name) if name[-1:] in ")." else None
    return _GROUP.split(name) if both is None else both.groups()


def _grouped(pairs: Iterable[tuple[str, str]]) -> _Table:
    """Nearly every key has one value, and a tuple costs far less to make and to keep than a set."""
    table: _Table = {}
    for key, value in pairs:
        if key not in table:
            table[key] = (value,)
        elif value not in table[key]:
            table[key] += (value,)
    return table


class ProteinIndex(Generic[P]):
    """The exact spelling wins, whatever kind of identifier has it. Among equal spellings, the surest kind wins.

    Another letter case counts only if the network has the name in just one spelling, since Dl and dl are two fly
    genes. `aliases` gives pairs of an alias and an id, and is called only if they are needed.

    With `knowledge`, a name that the network lacks is looked up among the built-in names of its organism's genes.
    """

    def __init__(
        self, proteins: Iterable[P], aliases: Callable[[], Iterable[tuple[str, str]]], *, knowledge: bool = True
    ) -> None:
        self._may_know = knowledge
        self.proteins: Mapping[str, P] = {each.id: each for each in proteins}
        self._aliases = aliases
        self._exact: dict[str, _Table] = {}
        self._folded: dict[str, _Table] = {}
        # A file's names are looked up once to choose its column, and again to read it.
        self._matches: dict[tuple[str, tuple[str, ...], bool], Match | None] = {}
        self._genes: dict[str, Named | None] = {}

    def labels(self, kind: str) -> _Table:
        """The ids of the proteins that have each identifier of this kind."""
        if kind not in self._exact:
            whole = self._labelled(kind)
            stems = [(identifiers.stem_of(label), protein) for label, protein in whole if "-" in label or "." in label]
            self._exact[kind] = _grouped([*whole, *stems])
        return self._exact[kind]

    def spellings(self, kind: str) -> _Table:
        """The identifiers of this kind, by their upper case."""
        if kind not in self._folded:
            self._folded[kind] = _grouped([(label.upper(), label) for label in self.labels(kind)])
        return self._folded[kind]

    def _labelled(self, kind: str) -> list[tuple[str, str]]:
        if kind == "alias":
            return [(alias, protein) for alias, protein in self._aliases() if protein in self.proteins]
        found = [(label, each.id) for each in self.proteins.values() if (label := getattr(each, kind))]
        if kind == "systematic_name":
            found += [(bare, each) for each in self.proteins if (bare := identifiers.without_taxon(each)) != each]
        return found

    @cached_property
    def recognised(self) -> Recognised:
        return recognised(self.proteins.values()) if self._may_know else Recognised(None)

    @property
    def organism(self) -> Organism | None:
        """Its organism, if that has a built-in table of its own."""
        found = self.recognised.organism
        return None if found is None or found.is_borrowed else found

    def genes_named(self, name: str) -> Named | None:
        """The genes of its organism that go by a name, whether or not the network has them."""
        if name not in self._genes:
            organism = None if name in BLANKS else self.organism
            self._genes[name] = None if organism is None else organism.table.by_any_name(name)
        return self._genes[name]

    @cached_property
    def has_own_numbers(self) -> bool:
        """Whether its ids are numbers that are not Entrez's, as BioGRID's are."""
        return any(each.id.isdecimal() and each.entrez not in (None, each.id) for each in self.proteins.values())

    @cached_property
    def _has_bare_numbers(self) -> bool:
        """Whether its proteins are only numbered, so that a number which it lacks is not one of Entrez."""
        return any(map(str.isdecimal, self.proteins)) and not self.labels("entrez")

    @property
    def kinds_of_entrez(self) -> tuple[str, ...]:
        """Where to look for what is known to be an Entrez number."""
        return ("entrez",) if self.has_own_numbers else ("entrez", "id")

    def match(self, name: str, kinds: Sequence[str] = KINDS, *, builtin: bool = True) -> Match | None:
        key = name, tuple(kinds), builtin
        if key not in self._matches:
            self._matches[key] = self._match(name, kinds) or (self._match_gene(name, kinds) if builtin else None)
        return self._matches[key]

    def _match(self, name: str, kinds: Sequence[str]) -> Match | None:
        stem = identifiers.stem_of(name)
        if stem.isdecimal():  # As an alias, a number could be that of any database.
            kinds = [kind for kind in kinds if kind != "alias"]
        for kind in kinds:
            labels = self.labels(kind)
            if found := labels.get(name) or labels.get(stem):
                return Match(frozenset(found), kind, True)
        for kind in () if name in BLANKS else kinds:
            spellings = self.spellings(kind)
            if spelt := spellings.get(name.upper()) or spellings.get(stem.upper()):
                return Match(frozenset(protein for each in spelt for protein in self.labels(kind)[each]), kind, False)
        return None

    def _match_gene(self, name: str, kinds: Sequence[str]) -> Match | None:
        named = self.genes_named(name)
        if self.organism is None or named is None or named.is_doubtful:
            return None
        kind, ids = _AS_KIND.get(named.column, named.column), self.organism.proteins_of(named.genes)
        if kind not in kinds or not ids or (kind == "entrez" and self._has_bare_numbers):
            return None
        is_outdated = kind == "name" and not any(identifiers.is_identifier(self.proteins[each].name) for each in ids)
        return Match(ids, kind, True, True, named.is_former or is_outdated)

    def candidates(self, name: str) -> frozenset[str]:
        """The proteins that the user may mean by one name. An id means that protein, and none of its isoforms."""
        if name in self.proteins:
            return frozenset([name])
        found = self.match(name)
        return found.ids if found else frozenset()

    def is_ambiguous(self, name: str) -> bool:
        """Whether several proteins have the name, or several genes have had it, of which the network has any."""
        if found := self.candidates(name):
            return len(found) > 1
        named = self.genes_named(name)
        return bool(self.organism and named and named.is_doubtful and self.organism.proteins_of(named.genes))

    def resolve(self, names: Iterable[str], kinds: Sequence[str] = KINDS, *, builtin: bool = True) -> dict[str, Match]:
        """The matches of the names in one file, for those that have one.

        Of a group such as "P12345;Q67890", the first that is known counts. The file's numbers are all of one kind.
        Another letter case does not count if it fits several spellings, or if the file has the exact spelling too.
        """
        parts = {name: _parts_of(name) for name in set(names)}
        written = {part for each in parts.values() for part in each}
        of_numbers = self._kinds_of_numbers(written, kinds)

        def match(name: str) -> Match | None:
            found = self.match(
                name, of_numbers if identifiers.without_decimals(name).isdecimal() else kinds, builtin=builtin
            )
            if found is None or found.is_exact:
                return found
            spelt = self.spellings(found.kind).get(name.upper(), ())
            return found if len(spelt) < 2 and written.isdisjoint(spelt) else None

        matches = {}
        for name, group in parts.items():
            found = match(name)
            if found is None and len(group) > 1:
                found = next((each for each in map(match, group) if each and len(each.ids) == 1), None)
            if found is not None:
                matches[name] = found
        return matches

    def _kinds_of_numbers(self, names: Collection[str], kinds: Sequence[str]) -> Sequence[str]:
        if not self.has_own_numbers or not {"id", "entrez"} <= set(kinds):
            return kinds
        numbers = set(filter(str.isdecimal, map(identifiers.without_decimals, names)))
        are_ours = len(numbers & self.proteins.keys()) > len(numbers & self.labels("entrez").keys())
        return ("id",) if are_ours else ("entrez",)

    def find_all(self, names: Iterable[str]) -> dict[str, str]:
        """The id for each of a file's names that stands for just one protein."""
        found = {}
        for name, match in self.resolve(names).items():
            if name in match.ids and match.kind == "id":
                found[name] = name
            elif len(match.ids) == 1:
                found[name] = min(match.ids)
        return found

    def count(self, names: Iterable[str]) -> int:
        """How many different proteins these names stand for."""
        return len(set(self.find_all(names).values()))

    def is_blank(self, cell: str) -> bool:
        """nan and NA are genes of the fly, so they mean a missing value only if the network lacks them."""
        return cell in BLANKS and (not cell.isalpha() or self.match(cell, ("id", "name")) is None)
