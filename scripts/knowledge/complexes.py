"""An organism's known complexes: Complex Portal's, HGNC's groups that are complexes, and GO's specific ones."""

import gzip
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import combinations
from pathlib import Path

import networkx
import obonet

from mdsmine.model.known import is_curated
from mdsmine_loaders.references.reading import read_reference
from scripts.knowledge import corrections, naming
from scripts.knowledge.genes import Finder, Gene, table_of

_COMPLEX = "GO:0032991"
# A term with more kinds below it, or with more genes, is a class of complexes.
_MOST_KINDS, _MOST_GENES = 2, 120
# Two entries with this overlap score are one complex, and the second takes the name of the first.
_SAME = 0.6

Position = tuple[Gene, ...]  # any of which fills it
Families = Sequence[frozenset[Gene]]  # of paralogues
Annotations = Mapping[str, set[Gene]]  # by the id of a term


@dataclass
class Known:
    name: str
    accession: str
    positions: list[Position]

    @cached_property
    def genes(self) -> frozenset[Gene]:
        return frozenset(gene for position in self.positions for gene in position)


def from_portal(path: Path, find: Finder, families: Families) -> list[Known]:
    """The curated entries. A subunit that is no gene of the table, such as a virus's, is left out and printed."""
    entries, dropped = [], Counter[str]()
    for known in read_reference(path).sets:
        bracket = {label: min(group) for group in known.either for label in group}
        positions: dict[str, Position] = defaultdict(tuple)
        for accession in known.members["UniProt"]:
            positions[bracket.get(accession, accession)] += tuple(find(accession))
        if is_curated(known.name):
            dropped.update(accession for accession in known.members["UniProt"] if not find(accession))
            name = naming.as_written(" ".join(known.name.split()))
            entries.append(Known(name, known.accession or "", list(dict.fromkeys(filter(None, positions.values())))))
    for accession, count in dropped.most_common():
        print(f"{path.name}: {accession} is no known gene, and was dropped from {count} entries")
    return list(_with_variants_together([each for each in entries if len(each.positions) > 1], families))


def _with_variants_together(entries: Sequence[Known], families: Families) -> Iterator[Known]:
    """Variants that differ only in paralogues become one entry. Other variants stay apart, and share their name."""
    by_stem = defaultdict(list)
    for each in entries:
        by_stem[naming.stem_of(each.name)].append(each)
    for stem, variants in by_stem.items():
        # The many "bZIP transcription factor complexes" have only the start of their name in common.
        if not all("variant" in each.name.lower() for each in variants) and not frozenset.intersection(
            *(each.genes for each in variants)
        ):
            yield from variants
            continue
        linked, alike = networkx.empty_graph(len(variants)), networkx.Graph()
        for (a, one), (b, other) in combinations(enumerate(variants), 2):
            if (swaps := _swaps_between(one, other, families)) is not None:
                linked.add_edge(a, b)
                alike.add_edges_from(swaps)
        for places in map(sorted, networkx.connected_components(linked)):
            first = variants[places[0]]
            if len(places) > 1:
                yield Known(stem, "", _positions_in_any([variants[place] for place in places], alike))
            else:
                yield replace(first, name=stem) if "variant" in first.name.lower() else first


def _swaps_between(one: Known, other: Known, families: Families) -> list[tuple[Position, Position]] | None:
    """The pairs of paralogues in which two variants differ, or None if they differ in anything else."""
    ours = [each for each in one.positions if each not in other.positions]
    theirs = [each for each in other.positions if each not in one.positions]

    def is_alike(a: Gene, b: Gene) -> bool:
        forms = [{gene.symbol, re.sub(r"(L\d?|\d+[A-Z]?|[A-Z])$", "", gene.symbol)} for gene in (a, b)]
        return bool(forms[0] & forms[1]) or any(a in family and b in family for family in families)

    swaps = [(a, b) for a in ours for b in theirs if is_alike(a[0], b[0])]
    is_one_to_one = len(ours) == len(theirs) == len(swaps) == len(dict(swaps)) == len({b for _, b in swaps})
    return swaps if is_one_to_one and len(swaps) < len(one.positions) else None


def _positions_in_any(variants: Sequence[Known], alike: "networkx.Graph") -> list[Position]:
    """`alike` joins the subunits that some variants swap. They stand in for each other, unless a variant has both."""
    places: list[list[Position]] = []
    for position in dict.fromkeys(position for each in variants for position in each.positions):
        swapped = networkx.node_connected_component(alike, position) if position in alike else set()
        beside = {other for each in variants if position in each.positions for other in each.positions}
        free = next((place for place in places if place[0] in swapped and beside.isdisjoint(place)), None)
        if free is None:
            places.append([position])
        else:
            free.append(position)
    return [tuple(dict.fromkeys(gene for position in place for gene in position)) for place in places]


def with_forms_together(known: Known, families: Families, curated: Sequence[Known]) -> Known:
    """A list of genes does not say that ARPC1A and ARPC1B, or ARPC5 and ARPC5L, are forms of one subunit."""
    by_stem: dict[str, Position] = defaultdict(tuple)
    for [gene] in known.positions:
        by_stem[re.sub(r"(?<=\d)[A-Z]$", "", gene.symbol)] += (gene,)
    positions: list[Position] = []
    for genes in by_stem.values():
        are_forms = len(genes) == 2 and any(family.issuperset(genes) for family in families)
        # CD79A and CD79B are paralogues too, but curators list both in one complex.
        are_forms = are_forms and not any(
            (genes[0],) in each.positions and (genes[1],) in each.positions for each in curated
        )
        positions += [genes] if are_forms else [(gene,) for gene in genes]
    return replace(known, positions=positions)


def completed(entries: Iterable[Known], find: Finder) -> list[Known]:
    """With the subunits and the complexes of `corrections.SUBUNITS`."""
    listed = list(entries)
    listed += [Known(name, "", []) for name in corrections.SUBUNITS if all(each.name != name for each in listed)]
    for at, each in enumerate(listed):
        added = [tuple(find(symbol)) for symbol in corrections.SUBUNITS.get(each.name, ())]
        listed[at] = replace(each, positions=each.positions + [one for one in added if each.genes.isdisjoint(one)])
    return listed


def from_groups(genes: Sequence[Gene]) -> list[Known]:
    groups: dict[tuple[int, str], list[Position]] = defaultdict(list)
    for gene in genes:
        for number, group in gene.groups.items() if gene.is_coding else ():
            groups[int(number), group].append((gene,))
    named = ((naming.complex_of_group(group), number, members) for (number, group), members in sorted(groups.items()))
    return [
        Known(name, f"HGNC group {number}", members) for name, number, members in named if name and len(members) > 1
    ]


class Ontology:
    def __init__(self, path: Path) -> None:
        self._terms = obonet.read_obo(path)
        self.release = str(self._terms.graph["data-version"]).removeprefix("releases/").rpartition(", ")[2]
        self._kinds = self._along("is_a")
        self._upwards = self._along("is_a", "part_of")

    def _along(self, *relations: str) -> "networkx.DiGraph":
        graph = networkx.DiGraph([(a, b) for a, b, kind in self._terms.edges(keys=True) if kind in relations])
        graph.add_nodes_from(self._terms)
        return graph

    def genes_in(self, term: str, annotations: Annotations) -> set[Gene]:
        """A gene that is in a complex is also in all that this complex is a kind of, or a part of."""
        terms = {term, *networkx.ancestors(self._upwards, term)}
        merged = {earlier for each in terms for earlier in self._terms.nodes[each].get("alt_id", ())}
        return set[Gene]().union(*(annotations.get(each, ()) for each in terms | merged))

    def complexes(self, annotations: Annotations) -> list[Known]:
        found = []
        for term in sorted(networkx.ancestors(self._kinds, _COMPLEX)):
            genes, title = self.genes_in(term, annotations), self._terms.nodes[term]["name"]
            is_specific = self._kinds.in_degree(term) <= _MOST_KINDS or title in naming.SPECIFIC_TERMS
            if title in corrections.MIXED_TERMS:
                continue
            if (name := naming.complex_of_term(title)) and is_specific and 2 <= len(genes) <= _MOST_GENES:
                found.append(Known(name, term, [(gene,) for gene in sorted(genes, key=_label)]))
        return found


def ribosome(genes: Sequence[Gene], ontology: Ontology, annotations: Annotations) -> Known:
    listed = {each for each in genes if not naming.RIBOSOME_GROUPS.isdisjoint(each.groups.values())}
    listed |= ontology.genes_in(naming.RIBOSOME_TERM, annotations)
    positions: dict[str, Position] = defaultdict(tuple)
    for gene in sorted((each for each in listed if each.is_coding), key=_label):
        # RPL3L takes the place of RPL3, and RPS4Y1 that of RPS4X.
        positions[re.sub(r"^(RP[LS]\d+A?)[LXY]\d*$", r"\1", gene.symbol)] += (gene,)
    return Known(naming.RIBOSOME, "", list(positions.values()))


def _label(gene: Gene) -> tuple[str, str]:
    return gene.symbol, gene.systematic_name


def from_gaf(path: Path, find: Finder) -> tuple[Annotations, str]:
    """The components that curators have given each gene, and the month of the latest."""
    annotations, latest = defaultdict(set), ""
    for line in gzip.decompress(path.read_bytes()).decode().splitlines():
        if line.startswith("!"):
            continue
        (
            _,
            identifier,
            symbol,
            qualifier,
            term,
            _,
            code,
            _,
            aspect,
            *_,
        ) = row = line.split("\t")
        latest = max(latest, row[13])
        if aspect == "C" and code != "IEA" and not re.search("NOT|colocalizes_with", qualifier):
            genes = find(identifier)
            annotations[term].update(genes if len(genes) == 1 else find(symbol, identifier))
    return annotations, f"{latest[:4]}-{latest[4:6]}"


def from_string_terms(path: Path, find: Finder) -> Annotations:
    annotations = defaultdict(set)
    for identifier, _, term, _ in table_of(path).filter(category="Cellular Component (Gene Ontology)").iter_rows():
        annotations[term].update(find(identifier.partition(".")[2]))
    return annotations


def joined(*providers: Sequence[Known]) -> list[Known]:
    """The providers come in the order in which their names are preferred. An entry that adds nothing is left out."""
    kept = list(providers[0])
    for entries in providers[1:]:
        earlier = list(kept)
        seen = {each.genes for each in kept}
        for each in entries:
            if each.genes not in seen:
                seen.add(each.genes)
                closest = max(earlier, key=partial(_overlap, each))
                kept.append(replace(each, name=closest.name) if _overlap(each, closest) >= _SAME else each)
    return kept


def _overlap(one: Known, other: Known) -> float:
    return len(one.genes & other.genes) ** 2 / (len(one.genes) * len(other.genes))
