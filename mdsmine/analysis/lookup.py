"""Look a protein up for the user: by any of its names in a network, and then where it stands in a run."""

import difflib
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping

from mdsmine.errors import Error
from mdsmine.model.complex import ids_of, roles_of
from mdsmine.model.evidence import times_reported
from mdsmine.model.network import Contents, Protein
from mdsmine.model.result import Listing, Result
from mdsmine.model.summaries import Partner
from mdsmine.progress import log
from mdsmine_loaders import organisms
from mdsmine_loaders.flags import flag
from mdsmine_loaders.knowledge.tables import Named
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.identifiers import with_plain_ids
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.proteins.organism import Organism

_EXAMPLES = 5
_PARTNERS = 10
_AS_ATTACHMENT = 2 / 3


def lookup_of(network: Contents, *, knowledge: bool = True) -> ProteinIndex:
    return ProteinIndex(with_plain_ids(network.describe()), network.aliases, knowledge=knowledge)


def only_protein(lookup: ProteinIndex, name: str, network: str) -> Protein:
    """The one protein that goes by `name`."""
    name = name.strip()
    other = lookup.other_organism([name])
    found = [
        lookup.proteins[each] for each in sorted(lookup.find_all([name]).values() if other else lookup.candidates(name))
    ]
    if len(found) == 1:
        mention_other_names(lookup, [name], {name: found[0].id})
        return found[0]
    if found:
        choices = ""
        for each in found:
            taxon = f", taxon {each.taxon}" if each.taxon else ""
            choices += f"\n  {each.id}  ({each.name}{taxon})"
        raise Error(f'"{name}" is ambiguous in "{network}". Give one of these ids:{choices}')
    if other:
        species = organisms.common_name(other.taxon)
        raise Error(f'"{name}" is a gene of {species}, and has no orthologue in this network, "{network}".')
    if lookup.organism and (named := lookup.genes_named(name)):
        raise Error(_not_here(lookup, lookup.organism, named, name, network))
    proteins = lookup.proteins.values()
    known = {
        label.upper(): label for each in proteins for label in (each.name, each.systematic_name, each.uniprot) if label
    }
    hint = f"Check the name, and {flag('network')}."
    has_symbols = lookup.organism or not all(identifiers.is_identifier(each.name) for each in proteins)
    if not has_symbols and not identifiers.is_identifier(name):
        hint = "Its proteins have no symbols yet. `mdsmine-db names FILE` gives them some."
    elif near := [known[match] for match in difflib.get_close_matches(name.upper(), known, n=5)]:
        hint = f"Did you mean {', '.join(near)}?"
    raise Error(f'There is no protein "{name}" in the network "{network}". {hint}')


def _not_here(lookup: ProteinIndex, organism: Organism, named: Named, name: str, network: str) -> str:
    """What to say of a real gene's name that leads to no protein."""
    table = organism.table
    if not named.is_doubtful:
        gene = named.genes[0]
        [symbol], about = table.symbols((gene,)), table.column("description")[gene]
        known_as = ", ".join(filter(None, [symbol if symbol.upper() != name.upper() else "", about]))
        said = f'"{name}" ({known_as})' if known_as else f'"{name}"'
        return f'{said} is a gene, but is not in this network, "{network}".'
    lines = [f'"{name}" is ambiguous: several genes have had that name. Give one of their symbols:']
    for gene, symbol in zip(named.genes, table.symbols(named.genes), strict=True):
        lines.append(f"  {symbol}  ({'in' if organism.proteins_of((gene,)) else 'not in'} this network)")
    return "\n".join(lines)


def mention_other_names(lookup: ProteinIndex, names: Collection[str], ids: Mapping[str, str]) -> None:
    """Say if these names have led to their proteins, given by id, through orthologues or through earlier symbols."""
    pairs = {name: f"{name} is {lookup.proteins[protein].name}" for name, protein in ids.items() if name != protein}
    if other := lookup.other_organism(names):
        way = f"Read as genes of {organisms.common_name(other.taxon)}, and through their orthologues"
        # Those whose symbols differ are the ones to check.
        said = [
            pairs[name]
            for name in sorted(pairs, key=lambda each: (pairs[each].upper().endswith(f" {each.upper()}"), each))
        ]
    else:
        way, said = "By an earlier symbol or an alias", []
        for name in sorted(pairs):
            match = lookup.match(name)
            is_noted = len(names) == 1 or not identifiers.is_identifier(name)  # A list of ids needs no such line.
            if match and (match.is_former or (match.kind == "alias" and is_noted)):
                said.append(pairs[name])
    if said:
        more = f", and likewise for {len(said) - _EXAMPLES:,} more" if len(said) > _EXAMPLES else ""
        log.info("%s, %s in this network%s.", way, ", ".join(said[:_EXAMPLES]), more)


def other_names(lookup: ProteinIndex, aliases: Iterable[tuple[str, str]]) -> dict[str, list[list[str]]]:
    """By id: a protein's aliases in its network, its built-in names, and those that other genes have had too."""
    found: dict[str, list[list[str]]] = defaultdict(lambda: [[], [], []])
    for alias, protein in aliases:
        if not alias.isdecimal():
            found[protein][0].append(alias)
    if (organism := lookup.organism) is None:
        return found
    table = organism.table
    for protein, own in organism.genes.items():
        has = {*lookup.proteins[protein][:5], *found[protein][0]}
        for gene in own.genes:
            found[protein][1] += [
                each for column in ("symbol", "uniprot") for each in table.items(gene, column) if each not in has
            ]
            for name in (*table.items(gene, "earlier"), *table.items(gene, "aliases")):
                if name not in has and (named := table.by_symbol(name)) and gene in named.genes:
                    found[protein][2 if named.is_doubtful else 1].append(name)
    return found


def protein_named(result: Result, lookup: Callable[[], ProteinIndex], name: str) -> Protein:
    """The protein that goes by a name. The index is made only if that is not the id of a member."""
    if name in result.ranks_of:
        return result.proteins[name]
    return only_protein(lookup(), name, result.run["network"])


def is_in_none(result: Result, protein: str) -> bool:
    """True if the protein is in no complex. Always False for a filtered result."""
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
    return best_supported(
        result, protein.id, result.network.partners([protein.id])[protein.id] if len(ranks) > 1 else {}
    )


def best_supported(result: Result, protein: str, weights: Mapping[str, float]) -> int:
    """`best_rank_of` a member, given the weights of its interactions."""

    def support(rank: int) -> float:
        each = result.by_rank[rank]
        tie = sum(weights.get(member, 0) for member in ids_of(each.members)) / max(1, each.size - 1)
        share = _AS_ATTACHMENT if roles_of(each)[protein] == "attachment" else 1
        return round(tie * (each.confidence or 1) * share, 9)

    return max(sorted(result.ranks_of[protein]), key=support)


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
    attested = (
        result.network.evidence([(protein, each) for each in weights]) if "evidence" in result.network.facts else ()
    )
    reports = {(b if a == protein else a): times_reported(evidence) for a, b, _, evidence in attested}
    best = strongest_partners(result, protein, weights, _PARTNERS, reports)
    names = {each.id: each.name for each in result.network.describe(best)}
    return [
        Partner(name=names[each], id=each, weight=weights[each], ranks=sorted(ranks.get(each, ()))) for each in best
    ]


def strongest_partners(
    result: Result, protein: str, weights: Mapping[str, float], count: int, reports: Mapping[str, float] | None = None
) -> list[str]:
    """Its likely partner in a pair leads. The rest go by weight, then by `reports`, and then by their complexes."""
    partner, ranks, reports = result.dimer_partners.get(protein), result.ranks_of, reports or {}
    least = min(sorted(weights.values())[-count:], default=0)
    strong = [each for each, weight in weights.items() if weight >= least or each == partner]
    strong.sort(
        key=lambda each: (
            each != partner,
            -weights[each],
            -reports.get(each, 0),
            min(ranks.get(each, [math.inf])),
            each,
        )
    )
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
