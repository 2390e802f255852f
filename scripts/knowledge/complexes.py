"""An organism's known complexes: Complex Portal's, HGNC's groups that are complexes, and GO's specific ones."""

import gzip
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

import networkx
import obonet

from mdsmine.model.known import is_curated
from mdsmine_loaders.references.reading import read_reference
from scripts.knowledge import naming
from scripts.knowledge.genes import Finder, Gene, table_of

_COMPLEX = "GO:0032991"
# A term with more kinds below it, or with more genes, is a class of complexes.
_MOST_KINDS, _MOST_GENES = 2, 120
# Two entries with this overlap score are one complex, and the second takes the name of the first.
_SAME = 0.6

Position = tuple[Gene, ...]  # any of which fills it
Annotations = Mapping[str, set[Gene]]  # by the id of a term


@dataclass
class Known:
    name: str
    accession: str
    positions: list[Position]

    @cached_property
    def genes(self) -> frozenset[Gene]:
        return frozenset(gene for position in self.positions for gene in position)


def from_portal(path: Path, find: Finder) -> list[Known]:
    """The curated entries. A subunit that is no gene of the table, such as a virus's, is left out."""
    entries = []
    for known in read_reference(path).sets:
        bracket = {label: min(group) for group in known.either for label in group}
        positions: dict[str, Position] = defaultdict(tuple)
        for accession in known.members["UniProt"]:
            positions[bracket.get(accession, accession)] += tuple(find(accession))
        if is_curated(known.name):
            name = naming.as_written(" ".join(known.name.split()))
            entries.append(Known(name, known.accession or "", list(dict.fromkeys(filter(None, positions.values())))))
    return list(_with_variants_together([each for each in entries if len(each.positions) > 1]))


def _with_variants_together(entries: Sequence[Known]) -> Iterator[Known]:
    """The variants of a complex become one entry. A network that lacks a paralogue does not show that a cell does."""
    by_stem = defaultdict(list)
    for each in entries:
        by_stem[naming.stem_of(each.name)].append(each)
    for stem, variants in by_stem.items():
        are_called_so = all("variant" in each.name.lower() for each in variants)
        if len(variants) == 1:
            yield replace(variants[0], name=stem) if are_called_so else variants[0]
        elif are_called_so or frozenset.intersection(*(each.genes for each in variants)):
            yield Known(stem, "", _positions_in_any(variants))
        else:
            yield from variants


def _positions_in_any(variants: Sequence[Known]) -> list[Position]:
    """Subunits that no variant has together stand in for each other."""
    counts = Counter(position for each in variants for position in each.positions)
    places: list[list[Position]] = []
    for position, _ in counts.most_common():
        beside = {other for each in variants if position in each.positions for other in each.positions}
        if (free := next((place for place in places if beside.isdisjoint(place)), None)) is None:
            places.append([position])
        else:
            free.append(position)
    return [tuple(dict.fromkeys(gene for position in place for gene in position)) for place in places]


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
        self.release = str(self._terms.graph["data-version"]).removeprefix("releases/")
        self._kinds = self._along("is_a")
        self._upwards = self._along("is_a", "part_of")

    def _along(self, *relations: str) -> "networkx.DiGraph":
        graph = networkx.DiGraph([(a, b) for a, b, kind in self._terms.edges(keys=True) if kind in relations])
        graph.add_nodes_from(self._terms)
        return graph

    def genes_in(self, term: str, annotations: Annotations) -> set[Gene]:
        """A gene that is in a complex is also in all that this complex is a kind of, or a part of."""
        return set[Gene]().union(
            *(annotations.get(each, ()) for each in {term, *networkx.ancestors(self._upwards, term)})
        )

    def complexes(self, annotations: Annotations) -> list[Known]:
        found = []
        for term in sorted(networkx.ancestors(self._kinds, _COMPLEX)):
            genes, title = self.genes_in(term, annotations), self._terms.nodes[term]["name"]
            is_specific = self._kinds.in_degree(term) <= _MOST_KINDS or title in naming.SPECIFIC_TERMS
            if (name := naming.complex_of_term(title)) and is_specific and 2 <= len(genes) <= _MOST_GENES:
                found.append(Known(name, term, [(gene,) for gene in sorted(genes, key=_label)]))
        return found


def ribosome(genes: Sequence[Gene], ontology: Ontology, annotations: Annotations) -> Known:
    listed = {each for each in genes if each.is_coding and not naming.RIBOSOME_GROUPS.isdisjoint(each.groups.values())}
    positions: dict[str, Position] = defaultdict(tuple)
    for gene in sorted(listed | ontology.genes_in(naming.RIBOSOME_TERM, annotations), key=_label):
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
