"""The index of a network's proteins, and what it says to somebody who asks for one."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations, product
from typing import NamedTuple

from mdsmine.errors import Error
from mdsmine.model.network import Contents, Protein
from mdsmine.progress import log
from mdsmine_loaders import identifiers, organisms
from mdsmine_loaders.index import KINDS, ProteinIndex
from mdsmine_loaders.knowledge.recognising import Organism
from mdsmine_loaders.knowledge.tables import Named

Lookup = ProteinIndex[Protein]
_EXAMPLES = 5
_ACROSS_NETWORKS = ("entrez", "uniprot", "systematic_name", "id", "name")


def lookup_of(network: Contents, *, knowledge: bool = True) -> Lookup:
    return ProteinIndex(with_plain_ids(network.describe()), network.aliases, knowledge=knowledge)


def with_plain_ids(proteins: list[Protein]) -> list[Protein]:
    """A network of format version 1 does not record that its ids are Entrez numbers or accessions."""
    kind = identifiers.plain_kind([each.id for each in proteins]) if proteins else None
    if kind is None or any(getattr(each, kind) for each in proteins):
        return proteins
    if kind == "entrez":
        return [each._replace(entrez=identifiers.as_kind(each.id, kind)) for each in proteins]
    return [each._replace(uniprot=identifiers.as_kind(each.id, kind)) for each in proteins]


def only_protein(lookup: Lookup, name: str, network: str) -> Protein:
    """The one protein that goes by `name`."""
    name = name.strip()
    found = [lookup.proteins[each] for each in sorted(lookup.candidates(name))]
    if len(found) == 1:
        mention_former_names(lookup, {name: found[0].id})
        return found[0]
    if found:
        choices = "".join(
            f"\n  {each.id}  ({each.name}{f', taxon {each.taxon}' if each.taxon else ''})" for each in found
        )
        raise Error(f'"{name}" is ambiguous in "{network}". Give one of these ids:{choices}')
    if lookup.organism and (named := lookup.genes_named(name)):
        raise Error(_not_here(lookup, lookup.organism, named, name, network))
    proteins = lookup.proteins.values()
    known = {
        label.upper(): label for each in proteins for label in (each.name, each.systematic_name, each.uniprot) if label
    }
    hint = "Check the name, and --network."
    has_symbols = lookup.organism or not all(identifiers.is_identifier(each.name) for each in proteins)
    if not has_symbols and not identifiers.is_identifier(name):
        hint = "Its proteins have no symbols yet. `mdsmine-db names FILE` gives them some."
    elif near := [known[match] for match in difflib.get_close_matches(name.upper(), known, n=5)]:
        hint = f"Did you mean {', '.join(near)}?"
    raise Error(f'There is no protein "{name}" in the network "{network}". {hint}')


def _not_here(lookup: Lookup, organism: Organism, named: Named, name: str, network: str) -> str:
    """What to say of a real gene's name that leads to no protein."""
    table = organism.table
    if not named.is_doubtful:
        gene = named.genes[0]
        [symbol], about = table.symbols((gene,)), table.column("description")[gene]
        known_as = ", ".join(filter(None, [symbol if symbol.upper() != name.upper() else "", about]))
        return f'"{name}"{f" ({known_as})" if known_as else ""} is a gene, but is not in this network, "{network}".'
    lines = [f'"{name}" is ambiguous: several genes have had that name. Give one of their symbols:']
    for gene, symbol in zip(named.genes, table.symbols(named.genes), strict=True):
        lines.append(f"  {symbol}  ({'in' if organism.proteins_of((gene,)) else 'not in'} this network)")
    return "\n".join(lines)


def mention_former_names(lookup: Lookup, ids: Mapping[str, str]) -> None:
    """Say which of these names have led to their proteins, given by id, only through an earlier symbol."""
    matches = ((name, protein, lookup.match(name)) for name, protein in ids.items() if name != protein)
    pairs = [
        f"{name} is {lookup.proteins[protein].name}"
        for name, protein, match in matches
        if match and (match.is_former or (match.kind == "alias" and not identifiers.is_identifier(name)))
    ]
    if pairs:
        more = f", and likewise for {len(pairs) - _EXAMPLES:,} more" if len(pairs) > _EXAMPLES else ""
        log.info("By an earlier symbol or an alias, %s in this network%s.", ", ".join(sorted(pairs)[:_EXAMPLES]), more)


def species_of(lookup: Lookup) -> set[int]:
    return {organisms.species(protein.taxon) for protein in lookup.proteins.values() if protein.taxon}


def is_next_to_none(shared: int, here: Lookup, there: Lookup) -> bool:
    """Whether two networks share no more proteins than unrelated ones can by chance."""
    return shared < max(1, 0.05 * min(len(here.proteins), len(there.proteins)))


def too_few_shared(names: str, shared: int, here: Lookup, there: Lookup) -> Error:
    ours, theirs = (", ".join(list(each.proteins)[:3]) for each in (here, there))
    return Error(
        f"{names} share only {shared:,} proteins. One has ids such as {ours}, and the other {theirs}.\n"
        "Check that both are of one organism. `mdsmine-db names FILE` gives a network more identifiers."
    )


class Counterpart(NamedTuple):
    id: str
    kind: str  # of the identifier that the two share
    is_exact: bool  # in its letter case


def counterparts(here: Lookup, there: Lookup) -> dict[str, Counterpart]:
    """For each protein that both networks have, its id `there` by its id `here`."""
    paired: dict[str, Counterpart] = {}
    taken: set[str] = set()
    doubted: set[str] = set()
    routes = [(kind, kind) for kind in _ACROSS_NETWORKS]
    routes += sorted(permutations(KINDS, 2), key=lambda route: "alias" in route)
    for is_exact, (ours, theirs) in product((True, False), routes):
        if len(paired) == min(len(here.proteins), len(there.proteins)):
            break
        is_weak = "alias" in (ours, theirs) or not is_exact
        for label, left, right in _alike(here, ours, there, theirs, is_exact=is_exact):
            if len(left) > 1 or len(right) > 1:
                # A symbol that fits two proteins does not mean a third that has it as an alias.
                doubted.add(label.upper())
                continue
            [a], [b] = left, right
            if a in paired or b in taken or (is_weak and label.upper() in doubted):
                continue
            if _may_be_one(here.proteins[a], there.proteins[b], label, ours, theirs):
                paired[a] = Counterpart(b, _kind_of(label, ours, theirs), is_exact)
                taken.add(b)
    if len(paired) < min(len(here.proteins), len(there.proteins)):
        paired |= {a: b for a, b in _by_gene(here, there) if a not in paired and b.id not in taken}
    return paired


def paired(here: Lookup, there: Lookup, networks: tuple[str, str]) -> dict[str, str]:
    """The same as ids alone, for networks that are to be held against each other. They must share enough."""
    if here is there:
        same = {each: each for each in here.proteins}
    else:
        same = {own: other.id for own, other in counterparts(here, there).items()}
    names = '"{}" and "{}"'.format(*networks)
    if is_next_to_none(len(same), here, there):
        raise too_few_shared(names, len(same), here, there)
    taxa = species_of(here), species_of(there)
    if all(taxa) and taxa[0].isdisjoint(taxa[1]):
        log.warning("%s are of different organisms. Proteins of the same name were taken for the same.", names)
    counts = (f"{len(each):,}" for each in (same, here.proteins, there.proteins))
    log.info("%s share %s proteins, of their %s and %s.", names, *counts)
    return same


def _by_gene(here: Lookup, there: Lookup) -> Iterator[tuple[str, Counterpart]]:
    """The proteins that are one gene of the built-in table. A small network need not show its organism by itself."""
    ours, theirs = here.organism, there.organism
    if ours is None and theirs is not None:
        ours = theirs.lent_to(here.proteins.values())
    elif theirs is None and ours is not None:
        theirs = ours.lent_to(there.proteins.values())
    if ours is None or theirs is None or ours.taxon != theirs.taxon:
        return
    for protein, named in ours.genes.items():
        others = theirs.proteins_of(named.genes)
        if len(others) == 1 and ours.proteins_of(theirs.genes[min(others)].genes) == {protein}:
            yield protein, Counterpart(min(others), "gene", True)


def _kind_of(label: str, ours: str, theirs: str) -> str:
    """Any kind of identifier can serve as an id, and an id serves as the name until there is a symbol."""
    kind = max(ours, theirs, key=KINDS.index)
    if kind in ("id", "name"):
        return "id" if identifiers.is_identifier(label) else "name"
    return kind


def _alike(
    here: Lookup, ours: str, there: Lookup, theirs: str, *, is_exact: bool
) -> Iterator[tuple[str, Sequence[str], Sequence[str]]]:
    """Each label that both sides have, with the ids of its proteins on either."""
    left, right = here.labels(ours), there.labels(theirs)
    if is_exact:
        labels = [(label, label) for label in left.keys() & right.keys()]
    else:
        spelt, others = here.spellings(ours), there.spellings(theirs)
        shared = (key for key in spelt.keys() & others.keys() if spelt[key] != others[key])
        labels = [(min(spelt[key]), min(others[key])) for key in shared if len(spelt[key]) == len(others[key]) == 1]
    for one, other in sorted(labels):
        if ours == theirs == "id" and one in left[one] and other in right[other]:
            yield one, [one], [other]  # Its isoforms are found by this id too.
        else:
            yield one, left[one], right[other]


def _may_be_one(a: Protein, b: Protein, label: str, ours: str, theirs: str) -> bool:
    is_consistent = a.entrez == b.entrez or not (a.entrez and b.entrez)
    if label.isdecimal():  # Two databases give one number to different genes.
        return ours == theirs and (ours == "entrez" or (ours == "id" and is_consistent))
    is_same_locus = a.systematic_name == b.systematic_name or not (a.systematic_name and b.systematic_name)
    return "alias" not in (ours, theirs) or (is_consistent and (is_same_locus or identifiers.is_identifier(label)))
