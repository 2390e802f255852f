"""The index of a network's proteins, and what it says to somebody who asks for one."""

import difflib
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import permutations, product
from typing import NamedTuple

from mdsmine.errors import Error
from mdsmine.model.complex import ids_of, roles_of
from mdsmine.model.network import Contents, Protein
from mdsmine.model.result import Listing, Result
from mdsmine.model.summaries import Partner
from mdsmine.progress import log
from mdsmine_loaders import identifiers, organisms
from mdsmine_loaders.index import KINDS, ProteinIndex
from mdsmine_loaders.knowledge.recognising import Organism
from mdsmine_loaders.knowledge.tables import Named

Lookup = ProteinIndex[Protein]
_EXAMPLES = 5
_ACROSS_NETWORKS = ("entrez", "uniprot", "systematic_name", "id", "name")
_PARTNERS = 10
_AS_ATTACHMENT = 2 / 3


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


def protein_named(result: Result, lookup: Callable[[], Lookup], name: str) -> Protein:
    """The id of a member needs no index."""
    if name in result.ranks_of:
        return result.proteins[name]
    return only_protein(lookup(), name, result.run["network"])


def is_in_none(result: Result, protein: str) -> bool:
    """A selection cannot tell."""
    return protein not in result.ranks_of and len(result.complexes) == result.run["complexes"]


def as_outsider(result: Result, protein: Protein) -> Listing:
    """What `show` gives for a protein that is in no complex."""
    mention_pair(result, protein.id)
    about = {"network": result.run["network"], "run": result.run["name"], "rank": None, "protein": protein.id}
    return about | {"name": protein.name, "partners": best_partners(result, protein.id)}


def best_rank_of(result: Result, protein: Protein) -> int:
    """The rank of the complex in which a protein is best supported.

    That goes by its mean weight to the other members, times the complex's confidence, and less for an attachment.
    """
    ranks = sorted(result.ranks_of.get(protein.id, ()))
    if not ranks and not is_in_none(result, protein.id):
        raise Error(f"{protein.name} is in none of these complexes, which are a part of the run. Ask the whole list.")
    if not ranks:
        raise Error(in_no_complex(result, protein.id))
    weights = result.network.partners([protein.id])[protein.id] if len(ranks) > 1 else {}

    def support(rank: int) -> float:
        each = result.by_rank[rank]
        tie = sum(weights.get(member, 0) for member in ids_of(each.members)) / max(1, each.size - 1)
        share = _AS_ATTACHMENT if roles_of(each)[protein.id] == "attachment" else 1
        return round(tie * (each.confidence or 1) * share, 9)

    return max(ranks, key=support)


def mention_pair(result: Result, protein: str) -> None:
    if note := _pair_note(result, protein):
        log.info("%s", note)


def _pair_note(result: Result, protein: str) -> str | None:
    """What to say of a protein's likely partner in a complex of two, if the run does not list pairs."""
    partner = result.dimer_partners.get(protein)
    if partner is None or "pair_tiers" in result.run:
        return None
    names = {each.id: each.name for each in result.network.describe([protein, partner])}
    if len(names) < 2:  # The user has deleted one.
        return None
    return (
        f"{names[protein]} likely forms a pair with {names[partner]}. `mdsmine-db mine --min-size 2` lists pairs too."
    )


def best_partners(result: Result, protein: str) -> list[Partner]:
    """A protein's strongest partners, each with the ranks of its complexes."""
    weights, ranks = result.network.partners([protein])[protein], result.ranks_of
    best = strongest_partners(result, protein, weights, _PARTNERS)
    names = {each.id: each.name for each in result.network.describe(best)}
    return [
        Partner(name=names[each], id=each, weight=weights[each], ranks=sorted(ranks.get(each, ()))) for each in best
    ]


def strongest_partners(result: Result, protein: str, weights: Mapping[str, float], count: int) -> list[str]:
    """Its likely partner in a pair leads. Among equal weights, those that are in a complex do."""
    partner, ranks = result.dimer_partners.get(protein), result.ranks_of
    least = min(sorted(weights.values())[-count:], default=0)
    strong = [each for each, weight in weights.items() if weight >= least or each == partner]
    strong.sort(key=lambda each: (each != partner, -weights[each], min(ranks.get(each, [math.inf])), each))
    return strong[:count]


def in_no_complex(result: Result, protein: str) -> str:
    """What to tell somebody who has asked for the complexes of a protein that is in none."""
    [asked] = result.network.describe([protein])
    sentences = [f'{asked.name} is in no complex of the run "{result.run["name"]}".', _pair_note(result, protein)]
    lines = [" ".join([*filter(None, sentences), "Its best partners are:"])]
    for partner in best_partners(result, protein):
        where = f", in complex {', '.join(map(str, partner['ranks']))}" if partner["ranks"] else ""
        lines.append(f"  {partner['name']} (weight {partner['weight']:.2f}{where})")
    return "\n".join(
        [*lines, "`complexes --variants` also searches the other outlines, and `mine --around` looks closer."]
    )
