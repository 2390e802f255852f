"""Which protein of a network a name stands for. Every command and every second file asks here."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mdsmine_loaders import organisms
from mdsmine_loaders.knowledge.tables import ARCHIVES, HUMAN, RODENTS, BuiltinGenes, Named, table_of
from mdsmine_loaders.proteins import cells, identifiers
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.organism import Organism, Recognised, is_symbol, recognised
from mdsmine_loaders.tables.cells import BLANKS

# The surest come first.
KINDS = ("id", "systematic_name", "uniprot", "entrez", "name", "alias")
# The kind that each column of the built-in tables counts as, where it is not the kind of that name.
_AS_KIND = {"symbol": "name", "earlier": "alias", "aliases": "alias", "ids": "alias"}
# DepMap's "TP53 (7157)", and what R makes of it.
_WITH_NUMBER = re.compile(r"(\S+?)(?: \(|\.\.)(\d+)[).]")
# A list's organism is told by this many names. Numbers fit some organism's genes by chance, so more of them must fit.
_SAMPLE, _FEWEST_NUMBERS, _SHARE_OF_NUMBERS = 200, 5, 0.7


_Lookup = dict[str, tuple[str, ...]]


class NameMatch(NamedTuple):
    ids: frozenset[str]  # several if proteins share the name
    kind: str
    is_exact: bool  # in its letter case
    is_builtin: bool = False  # whether only the built-in table of genes ties the name to the proteins
    is_former: bool = False  # whether that takes an earlier symbol, an alias or another spelling


def _stem_of(name: str) -> str:
    """A name without a database's prefix, a FASTA header's frame, a version or the number of an isoform."""
    return name if name.isalnum() else identifiers.stem_of(cells.identifier_in(name).text)


def _parts_of(cell: str) -> Sequence[str]:
    """The names in a cell, of which any may lead to its protein. A decoy or a contaminant has none."""
    if cell.isalnum():
        return [cell]
    if cells.mark_of(cell):
        return []
    if both := _WITH_NUMBER.fullmatch(cell):
        return both.groups()
    parts = []
    for member in cells.members_of(cell):
        is_fasta = cells.identifier_in(member).text != member
        parts += [member] if is_fasta else [part.strip() for part in member.split("|")]
    return parts


def _grouped(pairs: Iterable[tuple[str, str]]) -> _Lookup:
    """Nearly every key has one value, and a tuple costs far less to make and to keep than a set."""
    table: _Lookup = {}
    for key, value in pairs:
        if key not in table:
            table[key] = (value,)
        elif value not in table[key]:
            table[key] += (value,)
    return table


class ProteinIndex:
    """The exact spelling wins, whatever kind of identifier has it. Among equal spellings, the surest kind wins.

    Another letter case counts only if the network has the name in just one spelling, since Dl and dl are two fly
    genes. `aliases` gives pairs of an alias and an id, and is called only if they are needed.

    With `knowledge`, a name that the network lacks is looked up among the built-in names of its organism's genes.
    """

    def __init__(
        self, proteins: Iterable[Protein], aliases: Callable[[], Iterable[tuple[str, str]]], *, knowledge: bool = True
    ) -> None:
        self._may_know = knowledge
        self.proteins: Mapping[str, Protein] = {each.id: each for each in proteins}
        self._aliases = aliases
        self._exact: dict[str, _Lookup] = {}
        self._folded: dict[str, _Lookup] = {}
        # A file's names are looked up once to choose its column, and again to read it.
        self._matches: dict[tuple[str, tuple[str, ...], bool], NameMatch | None] = {}
        self._genes: dict[str, Named | None] = {}

    def labels(self, kind: str) -> _Lookup:
        """The ids of the proteins that have each identifier of this kind."""
        if kind not in self._exact:
            whole = self._labelled(kind)
            stems = [(stem, protein) for label, protein in whole if (stem := _stem_of(label)) != label]
            self._exact[kind] = _grouped([*whole, *stems])
        return self._exact[kind]

    def spellings(self, kind: str) -> _Lookup:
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
        """Its organism, if that has a built-in table."""
        return self.recognised.organism

    def genes_named(self, name: str) -> Named | None:
        """The genes of its organism that go by a name, whether or not the network has them."""
        if name not in self._genes:
            organism = None if name in BLANKS else self.organism
            self._genes[name] = None if organism is None else organism.table.by_any_name(cells.identifier_in(name).text)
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

    def match(self, name: str, kinds: Sequence[str] = KINDS, *, builtin: bool = True) -> NameMatch | None:
        """The proteins that go by one name, as an identifier of one of these `kinds`."""
        key = name, tuple(kinds), builtin
        if key not in self._matches:
            said = cells.identifier_in(name)
            if said.kind == "entrez":
                kinds = [kind for kind in kinds if kind in self.kinds_of_entrez]
            found = self._match(name, kinds) or (self._match(said.entry_name, kinds) if said.entry_name else None)
            if found is None and builtin:
                found = self._match_gene(name, kinds)
            self._matches[key] = found or (None if said.kind else self._match_respelt(name, kinds, builtin=builtin))
        return self._matches[key]

    def _match_respelt(self, name: str, kinds: Sequence[str], *, builtin: bool) -> NameMatch | None:
        """A name that is not known as it stands may be one that R has changed, or a UniProt entry name."""
        if name.isalnum() and name[0] != "X":
            return None
        spellings = identifiers.before_r(name)
        if entry := identifiers.entry_name_in(name):
            taxa = self.species or ({self.organism.taxon} if builtin and self.organism else {entry.taxon})
            spellings = [entry.protein] if entry.taxon in taxa else []
        for spelling in spellings:
            if found := self._match(spelling, kinds) or (self._match_gene(spelling, kinds) if builtin else None):
                return found._replace(is_former=not identifiers.is_identifier(spelling))
        return None

    @cached_property
    def species(self) -> set[int]:
        """The species that its proteins state."""
        return {organisms.species(protein.taxon) for protein in self.proteins.values() if protein.taxon}

    def is_mouse_symbol(self, name: str) -> bool:
        """Whether a name is spelt as the genes of mouse and rat are, while the network is of human."""
        if (
            not re.fullmatch(r"[A-Z][a-z][a-z\d-]*", name)
            or name in self.labels("name")
            or name in self.labels("alias")
        ):
            return False
        return (self.species or ({self.organism.taxon} if self.organism else set())) == {HUMAN}

    def _match(self, name: str, kinds: Sequence[str]) -> NameMatch | None:
        stem = _stem_of(name)
        if stem.isdecimal():  # As an alias, a number could be that of any database.
            kinds = [kind for kind in kinds if kind != "alias"]
        for kind in kinds:
            labels = self.labels(kind)
            if found := labels.get(name) or labels.get(stem):
                return NameMatch(frozenset(found), kind, True)
        for kind in () if name in BLANKS else kinds:
            spellings = self.spellings(kind)
            if spelt := spellings.get(name.upper()) or spellings.get(stem.upper()):
                return NameMatch(
                    frozenset(protein for each in spelt for protein in self.labels(kind)[each]), kind, False
                )
        return None

    def _match_gene(self, name: str, kinds: Sequence[str]) -> NameMatch | None:
        named = self.genes_named(name)
        if self.organism is None or named is None or named.is_doubtful:
            return None
        kind, ids = _AS_KIND.get(named.column, named.column), self.organism.proteins_of(named.genes)
        if kind not in kinds or not ids or (kind == "entrez" and self._has_bare_numbers):
            return None
        is_outdated = kind == "name" and not any(identifiers.is_identifier(self.proteins[each].name) for each in ids)
        return NameMatch(ids, kind, True, True, named.is_former or is_outdated)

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

    def resolve(
        self, names: Iterable[str], kinds: Sequence[str] = KINDS, *, builtin: bool = True
    ) -> dict[str, NameMatch]:
        """The matches of the cells in one file, for those that have one.

        Of a group such as "P12345;Q67890", the first that is known counts. The file's numbers are all of one kind.
        Another letter case does not count if it fits several spellings, or if the file has the exact spelling too.
        """
        parts = {name: _parts_of(name) for name in set(names)}
        written = {part for each in parts.values() for part in each}
        of_numbers = self._kinds_of_numbers(written, kinds)

        def match(name: str) -> NameMatch | None:
            is_number = identifiers.without_decimals(name).isdecimal()
            found = self.match(name, of_numbers if is_number else kinds, builtin=builtin)
            if found and found.kind == "alias" and self.is_mouse_symbol(name):
                # The mouse's Fh1 is FH, although FH1 is an alias of FLNB. Only an earlier symbol is surely one gene's.
                named = self.genes_named(name)
                return found if named and named.column == "earlier" else None
            if found is None or found.is_exact:
                return found
            spelt = self.spellings(found.kind).get(name.upper(), ())
            return found if len(spelt) < 2 and written.isdisjoint(spelt) else None

        matches = {}
        for name, group in parts.items():
            found = match(name) if group or name in self.proteins else None
            if found is None and list(group) != [name]:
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
        """The id for each of a file's names that stands for just one protein, or for one of its orthologues."""
        names, found = set(names), {}
        if table := self.other_organism(names):
            return self._find_orthologues(names, table)
        for name, match in self.resolve(names).items():
            if name in match.ids and match.kind == "id":
                found[name] = name
            elif len(match.ids) == 1:
                found[name] = min(match.ids)
        return found

    def other_organism(self, names: Collection[str]) -> BuiltinGenes | None:
        """The table of another organism, if that explains these names better than the network's own does."""
        listed = sorted({part for name in names for part in _parts_of(name)[:1]} - BLANKS)
        sample = listed[:: len(listed) // _SAMPLE + 1]
        if all(name in self.proteins for name in sample) or self.organism is None:
            return None
        own = sum(map(self._is_own, sample))
        if own > 0.9 * len(sample):
            return None
        numbers = sum(identifiers.without_decimals(name).isdecimal() for name in sample)
        least = max(_FEWEST_NUMBERS - 1, _SHARE_OF_NUMBERS * numbers) if 2 * numbers > len(sample) else len(sample) / 2

        def count(table: BuiltinGenes) -> int:
            ids = list(filter(identifiers.is_identifier, map(identifiers.without_decimals, sample)))
            return sum(bool(table.by_any_name(each)) for each in ids) + sum(is_symbol(each, table) for each in sample)

        best = max((table_of(taxon) for taxon in ARCHIVES if taxon != self.organism.taxon), key=count)
        return best if best.conserved and count(best) > max(own, least) else None

    def _is_own(self, name: str) -> bool:
        """Whether a name is one of this network or its organism. On a human network, one like Fh1 may be neither."""
        if self.is_mouse_symbol(name) and any(is_symbol(name, table_of(taxon)) for taxon in RODENTS):
            return False
        named = self.genes_named(name)
        return bool(self.match(name, builtin=False) or named)

    def _find_orthologues(self, names: Collection[str], table: BuiltinGenes) -> dict[str, str]:
        """Each gene stands for one protein. An alias never counts, since two organisms use one for unrelated genes."""
        found = {}
        for name in names:
            genes = (table.by_any_name(cells.identifier_in(part).text) for part in _parts_of(name))
            named = next((each for each in genes if each and not each.is_doubtful), None)
            if named and self.organism and (closest := self.organism.closest_to(table, named.genes)):
                found[name] = min(closest, key=lambda each: self.proteins[each].name.upper() != name.upper())
            elif named is None and name in self.proteins:
                found[name] = name
        return found

    def count(self, names: Iterable[str]) -> int:
        """How many different proteins these names stand for."""
        return len(set(self.find_all(names).values()))

    def is_blank(self, cell: str) -> bool:
        """nan and NA are genes of the fly, so they mean a missing value only if the network lacks them."""
        return cell in BLANKS and (not cell.isalpha() or self.match(cell, ("id", "name")) is None)
