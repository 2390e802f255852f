"""Find the members of a reference's sets among our proteins, each by any identifier that its row gives."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.index import KINDS, NameMatch, ProteinIndex
from mdsmine_loaders.references.sets import SYNONYMS, Known, Reference

# A share of the smaller of the two sets of proteins. Unrelated organisms share a few symbols by chance.
_REFUSE_BELOW = 0.05
# For each column of a reference, the matches of its cells. Each has its doubt: the lowest is the surest.
_Matches = Mapping[str, Mapping[str, tuple[tuple[bool, ...], NameMatch]]]


class SetMember(NamedTuple):
    label: str  # what the reference calls it
    ids: frozenset[str] = frozenset()  # several if our proteins share the identifier
    kind: str = ""  # of the identifier that matched
    name: str = ""  # for one that the network lacks: its symbol if the row has one

    @property
    def key(self) -> str:
        """The same for all members that are one protein. No id starts with a tab."""
        return min(self.ids) if self.ids else f"\t{self.label.upper()}"


@dataclass
class Translation:
    sets: list[tuple[Known, list[SetMember]]]
    kinds: Counter[str]  # how many of the reference's proteins matched by each kind of identifier
    listed: int  # how many proteins it has
    share: float  # that matched, of its proteins or of ours, whichever are fewer


def translate(reference: Reference, lookup: ProteinIndex) -> Translation:
    """The members of each set of our organism. It is an error if hardly any of them is in the network."""
    sets = _of_our_organism(reference, lookup)
    member_of = cache(partial(_member, _matches(sets, lookup)))
    translated = [(known, _members(known, member_of)) for known in sets]
    distinct = {member.key: member for _, members in translated for member in members}
    kinds = Counter(member.kind for member in distinct.values() if member.ids)
    matched, listed = kinds.total(), len(distinct)

    share = matched / max(1, min(listed, len(lookup.proteins)))
    if share < _REFUSE_BELOW or matched < 2:
        theirs = sorted({member.label for _, members in translated[:3] for member in members})[:3]
        some = list(lookup.proteins.values())[:2]
        ours = dict.fromkeys(getattr(protein, kind) for protein in some for kind in KINDS[:-1])
        raise ReadError(
            f"Only {matched:,} of the {listed:,} proteins in {reference.label} are in the network: it uses "
            f"identifiers such as {', '.join(theirs)}, and the network has {', '.join(filter(None, ours))}.\n"
            "Check that both are of one organism. `mdsmine-db names FILE` gives the network more identifiers."
        )
    return Translation(translated, kinds, listed, share)


def _matches(sets: Sequence[Known], lookup: ProteinIndex) -> _Matches:
    """An old symbol does not count if the reference also lists that protein properly, since it then means two genes."""
    cells: dict[str, set[str]] = defaultdict(set)
    for known in sets:
        for column, names in known.members.items():
            cells[column].update(names)
    kinds = {"Entrez": lookup.kinds_of_entrez, SYNONYMS: ("systematic_name", "id")}

    def resolved(*, builtin: bool) -> dict[str, dict[str, NameMatch]]:
        return {
            column: lookup.resolve(names - {""}, kinds.get(column, KINDS), builtin=builtin)
            for column, names in cells.items()
        }

    # The built-in tables are read only if the network's own identifiers may not be enough.
    found = resolved(builtin=False)
    if len(cells) == 1 or not _has_shared_identifiers(found, max(map(len, cells.values()))):
        wider = resolved(builtin=True)
        found = found if len(cells) > 1 and _has_shared_identifiers(found, max(map(len, wider.values()))) else wider

    def is_weak(column: str, name: str, match: NameMatch) -> bool:
        return column == SYNONYMS or (match.kind == "alias" and not identifiers.is_identifier(name))

    proper = {
        protein
        for column, matches in found.items()
        for name, match in matches.items()
        if not is_weak(column, name, match)
        for protein in match.ids
    }
    kept: dict[str, dict[str, tuple[tuple[bool, ...], NameMatch]]] = {column: {} for column in found}
    for column, matches in found.items():
        for name, match in matches.items():
            weak = is_weak(column, name, match)
            if (weak and not proper.isdisjoint(match.ids)) or (match.kind == "alias" and len(match.ids) > 1):
                continue
            is_symbol = match.kind in ("id", "name") and not identifiers.is_identifier(name)
            kept[column][name] = (weak, match.is_builtin, is_symbol, match.kind == "alias", not match.is_exact), match
    return kept


def _has_shared_identifiers(found: Mapping[str, Mapping[str, NameMatch]], of: int) -> bool:
    """Whether one column has numbers, accessions or loci as the network has them, for most `of` so many proteins."""
    return any(2 * sum(map(identifiers.is_identifier, matches)) > of for matches in found.values())


def _members(known: Known, member_of: Callable[[tuple[str, ...], tuple[str, ...]], SetMember]) -> list[SetMember]:
    """Columns of one length list the same members in the same order. Of others, those that match most are taken."""
    by_length: dict[int, dict[str, list[str]]] = defaultdict(dict)
    for column, names in known.members.items():
        by_length[len(names)][column] = names
    readings = [
        [member_of(tuple(columns), row) for row in zip(*columns.values(), strict=True)]
        for columns in by_length.values()
    ]
    best = max(readings, key=lambda members: (len({each.ids for each in members if each.ids}), len(members)))
    return list({member.key: member for member in best if member.label}.values())


def _member(matches: _Matches, columns: Iterable[str], row: Sequence[str]) -> SetMember:
    label, cells = next(filter(None, row), ""), list(zip(columns, row, strict=True))
    found = [matches[column][name] for column, name in cells if name in matches[column]]
    symbols = (name for column, name in cells if name and column != SYNONYMS and not identifiers.is_identifier(name))
    if not found:
        return SetMember(label, name=next(symbols, label))
    (is_weak, *_), match = min(found, key=lambda each: each[0])
    # SDH1 is an old name of SOR1. A row that gives SDH1 with an ORF which the network lacks does not mean SOR1.
    unmatched = (name for column, name in cells if matches[column] and name not in matches[column])
    lacking = (each for name in unmatched for each in name.split("|"))
    if is_weak and match.kind == "alias" and any(map(identifiers.is_identifier, lacking)):
        return SetMember(label, name=next(symbols, label))
    return SetMember(label, match.ids, match.kind)


def positions_of(known: Known, members: Iterable[SetMember]) -> list[list[SetMember]]:
    """The members that can fill each position of a set. A bracket of paralogues is one position."""
    bracket = {label: at for at, group in enumerate(known.either) for label in group}
    positions = defaultdict(list)
    for member in members:
        positions[bracket.get(member.label, member.key)].append(member)
    return list(positions.values())


def _of_our_organism(reference: Reference, lookup: ProteinIndex) -> list[Known]:
    """CORUM mixes species, whose gene symbols are often the same."""
    ours = lookup.species
    theirs = {known.taxon for known in reference.sets if known.taxon}
    if not ours and len(theirs) > 1:
        ours = _likely_organisms(reference.sets, lookup)
    if not ours or not theirs:
        return reference.sets
    if ours.isdisjoint(theirs):
        its, our = (", ".join(map(organisms.describe, sorted(taxa)[:5])) for taxa in (theirs, ours))
        raise ReadError(
            f"None of its proteins can match: {reference.label} is about {its}, and the network about {our}.\n"
            "Use a reference for the network's organism."
        )
    return [known for known in reference.sets if known.taxon in ours]


def _likely_organisms(sets: Sequence[Known], lookup: ProteinIndex) -> set[int]:
    """For a network that does not say: those whose numbers and accessions it has. Symbols cannot tell."""
    found: dict[int, set[str]] = defaultdict(set)
    kinds = {"Entrez": lookup.kinds_of_entrez, "UniProt": ("uniprot", "id")}
    for known in sets:
        for column in kinds.keys() & known.members.keys() if known.taxon else ():
            for match in filter(None, (lookup.match(name, kinds[column]) for name in known.members[column])):
                found[known.taxon or 0] |= match.ids
    most = max(map(len, found.values()), default=0)
    return {taxon for taxon, proteins in found.items() if 10 * len(proteins) > most}
