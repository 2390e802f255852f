"""Groups of paralogues. No provider lists them as such, so they are told from what each says of its genes."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from pathlib import Path

from scripts.knowledge import naming
from scripts.knowledge.genes import Finder, Gene, table_of

# In a larger family, such as the small GTPases, only genes whose symbols have one stem are close enough.
_LARGEST_FAMILY = 25
# A gene group with such a name is one of genes that work together, or that only happen to be alike in some way.
_BY_FUNCTION = re.compile(r"(?i)subunits|factors$|host genes|molecules|antigens|ribosomal|components|associated")


def _stem(gene: Gene) -> str:
    """ENO1 and ENO2 have one, and so have ALDOA and ALDOC."""
    if numbered := re.match(r"\D{2,}(?=\d)", gene.symbol):
        return numbered[0]
    return gene.symbol[: max(3, len(gene.symbol) - 1)]


def _grouped(keyed: Iterable[tuple[Hashable, Gene]]) -> list[list[Gene]]:
    groups: dict[Hashable, dict[Gene, None]] = defaultdict(dict)
    for key, gene in keyed:
        groups[key][gene] = None
    return [list(genes) for genes in groups.values() if len(genes) > 1]


def _by_stem(families: Iterable[Sequence[Gene]]) -> list[list[Gene]]:
    return [group for family in families for group in _grouped((_stem(gene), gene) for gene in family)]


def _close(families: Sequence[list[Gene]]) -> list[list[Gene]]:
    large = [each for each in families if len(each) > _LARGEST_FAMILY]
    return [each for each in families if len(each) <= _LARGEST_FAMILY] + _by_stem(large)


def from_annotations(genes: Sequence[Gene]) -> list[list[Gene]]:
    """STRING passes on UniProt's "Belongs to the enolase family", and SGD's "ENO1 has a paralog, ENO2"."""
    find = Finder(genes)
    families = (
        (said[1], gene) for gene in genes if (said := re.search(r"[Bb]elongs to the (.*?family)\b", gene.annotation))
    )
    pairs = (
        [gene, other]
        for gene in genes
        for symbol in re.findall(r"has a paralog, ([\w,'-]*\w)", gene.annotation)
        for other in find(symbol)
        if other is not gene
    )
    return [*_close(_grouped(families)), *pairs]


def from_groups(genes: Sequence[Gene]) -> list[list[Gene]]:
    """A group of HGNC that is a complex says nothing of descent."""
    groups = [
        (group, gene)
        for gene in genes
        for group in gene.groups.values()
        if gene.is_coding and not naming.complex_of_group(group)
    ]
    families = _grouped((group, gene) for group, gene in groups if group.endswith("family"))
    others = _grouped((group, gene) for group, gene in groups if not _BY_FUNCTION.search(group))
    return _close(families) + _by_stem(others)


def from_domains(terms: Path, find: Finder) -> list[list[Gene]]:
    """Genes that have just the same domains."""
    domains = defaultdict(set)
    for identifier, _, term, _ in table_of(terms).filter(category="Protein Domains (Pfam)").iter_rows():
        domains[identifier.partition(".")[2]].add(term)
    alike = _grouped((frozenset(own), gene) for locus, own in sorted(domains.items()) for gene in find(locus))
    return [each for each in alike if len(each) <= _LARGEST_FAMILY]


def distinct(groups: Iterable[Sequence[Gene]]) -> list[frozenset[Gene]]:
    """Without those that lie within another."""
    kept: list[frozenset[Gene]] = []
    holding: dict[Gene, list[frozenset[Gene]]] = defaultdict(list)
    for genes in sorted(groups, key=len, reverse=True):
        if not any(other.issuperset(genes) for other in holding[genes[0]]):
            kept.append(frozenset(genes))
            for gene in genes:
                holding[gene].append(kept[-1])
    return kept
