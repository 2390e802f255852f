"""Groups of paralogues. No provider lists them as such, so they are told from what each says of its genes."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path

from scripts.knowledge import corrections, naming
from scripts.knowledge.complexes import Known
from scripts.knowledge.genes import Finder, Gene, table_of

# In a larger family, such as the small GTPases, only genes whose symbols have one stem are close enough.
_LARGEST_FAMILY = 25
# A gene group with such a name is one of genes that work together, or that only happen to be alike in some way.
_BY_FUNCTION = re.compile(
    r"(?i)subunits|(?<!transcription )factors$|^general |host genes|molecules|antigens|ribosomal|components|associated"
)
_LONGEST_SERIES, _MOST_FORMS = 10, 4
_A_SUBUNIT = re.compile("subunit|complex|component")
_FORM = re.compile(r"(?<=[A-Z])\d$|(?<=\d)[A-Z]$|(?:(?<=alpha)|(?<=beta)|(?<=gamma)) \d$")
_NUMBER = re.compile(rf"{_FORM.pattern}| (\d+|[A-Z])$|(?<=type \d) (alpha|beta|gamma)$")
# The groups of HGNC whose genes are paralogues that bind each other, whatever their names and symbols say.
_RINGS = (
    "Chaperonin containing TCP1",
    "Clustered protocadherins",
    "ENAH/VASPs",
    "SCAN domain containing",
    "Septins",
    "minichromosome maintenance 2-7 complex",
)
# Genes with such names were numbered in the order in which they were found by one screen, or for one disease.
_ONLY_A_SERIES = re.compile(
    r"(?i)binding protein|interact|candidate|region|reading frame|assembly|biogenesis|syndrome|antigen|expressed|induc"
    r"|regulated|related|susceptib|associated (factor|protein|gene)|associated \d"
    r"|suppressor|readthrough|homolog|transcript\b|respons"
)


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


def from_hgnc(genes: Sequence[Gene], complexes: Sequence[Known]) -> list[list[Gene]]:
    """By its groups, and by its names. The subunits of a complex are grouped and numbered in the same way."""
    coding = {gene.symbol: gene for gene in genes if gene.is_coding}
    groups = [(group, gene) for gene in coding.values() for group in gene.groups.values()]
    rings = _grouped((group, gene) for gene in genes for group in gene.groups.values() if group in _RINGS)
    groups = [each for each in groups if not naming.complex_of_group(each[0])]
    families = _close(_grouped(each for each in groups if each[0].endswith("family")))
    of_one_stem = _by_stem(_grouped(each for each in groups if not _BY_FUNCTION.search(each[0])))
    places = defaultdict(set)
    for at, known in enumerate(complexes):
        for number, position in enumerate(known.positions) if not known.accession.startswith("GO") else ():
            for gene in position:
                places[gene].add((at, number))

    def are_subunits(group: Sequence[Gene]) -> bool:
        # A group of HGNC also lists two forms of one subunit.
        filled = set().union(*(places[gene] for gene in group))
        counts = Counter(at for at, _ in filled if len(group) > 2 or not complexes[at].accession.startswith("HGNC"))
        return max(counts.values(), default=0) > (
            1 if any(_A_SUBUNIT.search(gene.description) for gene in group) else 2
        )

    alike = [each for each in (*of_one_stem, *_numbered(coding.values())) if not are_subunits(each)]
    listed = [[coding[symbol] for symbol in symbols] for symbols in corrections.PARALOGUES]
    return [*rings, *families, *alike, *_likes(coding), *listed]


def _numbered(genes: Iterable[Gene]) -> list[list[Gene]]:
    """Such as "intelectin 1" and "intelectin 2". Among subunits, only such as E1 and E2, or beta 1 and beta 2."""
    series = _grouped(
        ((gene.symbol[:3], (_FORM if _A_SUBUNIT.search(gene.description) else _NUMBER).sub("", gene.description)), gene)
        for gene in genes
        if not _ONLY_A_SERIES.search(gene.description)
    )
    return [
        each
        for each in series
        if len(each) <= (_MOST_FORMS if _A_SUBUNIT.search(each[0].description) else _LONGEST_SERIES)
    ]


def _likes(genes: Mapping[str, Gene]) -> list[list[Gene]]:
    """Such as NUMBL for NUMB, EIF5A2 for EIF5A, and TRAPPC2B for TRAPPC2."""
    pairs = []
    for gene in genes.values():
        if "like" in gene.description and (said := re.fullmatch(r"(.+)L\d?", gene.symbol)):
            pairs += [[gene, genes[other]] for other in (said[1], f"{said[1]}1") if other in genes]
        first = genes.get(gene.symbol[:-1]) if re.search(r"\D2$|\dB$", gene.symbol) else None
        if first and gene.description[:-1].strip() == first.description:
            pairs.append([gene, first])
    return pairs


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
