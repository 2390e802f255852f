"""Make one list of proteins out of those of several networks, whatever identifiers each has."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.proteins.pairing import Counterpart, counterparts, is_next_to_none, too_few_shared

# Below this share of matches in the smaller list, the two may be of related organisms.
_FEW = 0.3
# Yeast and human share a tenth of their symbols. A network of this size has more than a fifth of its own organism's.
_LARGE, _BY_CHANCE = 3000, 0.2


class Listed(NamedTuple):
    """The proteins of one source."""

    proteins: Sequence[Protein]
    aliases: Mapping[str, Sequence[str]]  # by id

    def lookup(self) -> ProteinIndex:
        return ProteinIndex(
            self.proteins, lambda: [(alias, protein) for protein, listed in self.aliases.items() for alias in listed]
        )


@dataclass
class Reconciled:
    proteins: dict[str, Protein] = field(default_factory=dict)
    aliases: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    # For each source, the id here of each of its own ids.
    ids: dict[str, dict[str, str]] = field(default_factory=dict)
    # For each source, the kind of identifier by which each of its proteins was found in another.
    kinds: dict[str, dict[str, str]] = field(default_factory=dict)
    ambiguous: dict[str, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def matched_by(self, source: str) -> dict[str, int]:
        kinds = self.kinds[source]
        return dict(Counter(kinds[each] for each in self.ids[source].values() if each in kinds).most_common())


def reconciled(sources: Mapping[str, Listed]) -> Reconciled:
    """A protein keeps the id that it has in the largest source, so the order of `sources` makes no difference."""
    waiting = sorted(sources, key=lambda name: (-len(sources[name].proteins), name))
    lookups = {name: sources[name].lookup() for name in waiting}
    _check_organisms(lookups)
    whole = Reconciled()
    while waiting:
        here = Listed(list(whole.proteins.values()), whole.aliases).lookup()
        name, matches = _next_source(whole, here, {name: lookups[name] for name in waiting})
        whole.ambiguous[name] = _ambiguous(here, lookups[name], matches)
        _add(whole, name, sources[name], matches)
        waiting.remove(name)
    return whole


def _check_organisms(lookups: Mapping[str, ProteinIndex]) -> None:
    stated = [(name, taxa) for name, lookup in lookups.items() if (taxa := lookup.species)]
    for name, taxa in stated[1:]:
        first, ours = stated[0]
        if ours.isdisjoint(taxa):
            one, other = (", ".join(map(organisms.describe, sorted(each)[:5])) for each in (ours, taxa))
            raise ReadError(
                f'"{first}" and "{name}" are of different organisms: {one}, and {other}.\n'
                "Combine networks of one organism."
            )


def _next_source(
    whole: Reconciled, here: ProteinIndex, waiting: Mapping[str, ProteinIndex]
) -> tuple[str, dict[str, Counterpart]]:
    """The first waiting source that matches. Another may do so later, once there are more identifiers."""
    if not whole.ids:
        return next(iter(waiting)), {}
    refusals = []
    for name, there in waiting.items():
        matches = _matches(here, there)
        names = f'"{" + ".join(whole.ids)}" and "{name}"'
        smaller, larger = sorted([len(here.proteins), len(there.proteins)])
        by_symbol = sum(match.kind in ("name", "alias") for match in matches.values())
        is_chance = larger >= _LARGE and len(matches) < _BY_CHANCE * smaller and 2 * by_symbol > len(matches)
        if is_chance or is_next_to_none(len(matches), here, there):
            refusals.append(too_few_shared(names, len(matches), here, there))
            continue
        if 2 * sum(match.is_exact for match in matches.values()) < len(matches):
            whole.warnings.append(
                f"{names} spell their symbols in different letter case, as mouse and human do. Check the organism."
            )
        if len(matches) < _FEW * smaller:
            whole.warnings.append(
                f"{names} share only {len(matches):,} proteins. Check that both are of one organism, and whether "
                "`mdsmine-db names FILE` would match more."
            )
        return name, matches
    raise refusals[0]


def _matches(here: ProteinIndex, there: ProteinIndex) -> dict[str, Counterpart]:
    """The protein `here` for each id `there`."""
    matches = {other.id: other._replace(id=own) for own, other in counterparts(here, there).items()}
    # A table can name one protein in two ways, such as by its symbol as a bait and by its accession as a prey.
    for label, match in here.resolve(there.proteins).items():
        is_plain = not label.isdecimal() and identifiers.stem_of(label) == label
        is_sure = len(match.ids) == 1 and (match.kind != "alias" or identifiers.is_identifier(label))
        if label not in matches and is_plain and is_sure:
            matches[label] = Counterpart(min(match.ids), match.kind, match.is_exact)
    return {
        other: match
        for other, match in matches.items()
        if not _conflict(here.proteins[match.id], there.proteins[other], match.kind)
    }


def _conflict(a: Protein, b: Protein, kind: str) -> bool:
    """Whether two proteins that share an identifier of this `kind` are plainly different ones."""
    if a.taxon and b.taxon and organisms.species(a.taxon) != organisms.species(b.taxon):
        return True
    return kind == "name" and bool(a.entrez and b.entrez) and a.entrez != b.entrez


def _ambiguous(here: ProteinIndex, there: ProteinIndex, matches: Mapping[str, Counterpart]) -> list[str]:
    """The names of the proteins that have no match, although one of their identifiers is known `here`."""

    def is_known(protein: Protein) -> bool:
        labels = [protein.id, protein.name, protein.systematic_name, protein.uniprot]
        if any(here.match(label) for label in labels if label and not label.isdecimal()):
            return True
        return bool(protein.entrez and here.match(protein.entrez, here.kinds_of_entrez))

    return sorted(each.name for each in there.proteins.values() if each.id not in matches and is_known(each))


def _add(whole: Reconciled, name: str, source: Listed, matches: Mapping[str, Counterpart]) -> None:
    kinds = {match.id: match.kind for _, match in sorted(matches.items(), reverse=True)}
    for earlier in whole.kinds:
        whole.kinds[earlier] = kinds | whole.kinds[earlier]
    whole.kinds[name], whole.ids[name] = kinds, {}
    for protein in source.proteins:
        labels = list(source.aliases.get(protein.id, ()))
        if protein.id in matches:
            earlier_one = whole.proteins[matches[protein.id].id]
            merged = _merged(earlier_one, protein)
            others = (protein.id, protein.name, protein.systematic_name, protein.uniprot, earlier_one.name)
            labels += [label for label in others if label and not label.isdecimal()]
        else:
            merged = protein
            while merged.id in whole.proteins:  # Two databases give one number to different genes.
                merged = merged._replace(id=f"{name}:{merged.id}")
        whole.proteins[merged.id], whole.ids[name][protein.id] = merged, merged.id
        if labels:
            every = dict.fromkeys([*whole.aliases[merged.id], *labels])
            whole.aliases[merged.id] = [label for label in every if label not in merged]


def _merged(first: Protein, other: Protein) -> Protein:
    """What `first` says, and what only `other` does. A symbol takes the place of a name that is an id."""
    merged = Protein._make(ours or theirs for ours, theirs in zip(first, other, strict=True))
    is_better = identifiers.is_identifier(first.name) and not identifiers.is_identifier(other.name)
    return merged._replace(name=other.name) if is_better and first.name in (first.id, first.systematic_name) else merged
