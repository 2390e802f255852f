"""Other organisms' genes as HCOP pairs them with human ones, and the human complexes that they borrow."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from mdsmine_loaders import organisms
from mdsmine_loaders.knowledge.tables import RODENTS
from scripts.knowledge.complexes import Known, Position
from scripts.knowledge.genes import Finder, Gene, table_of

# So many of HCOP's sources must agree on a pair, and at least this share of those for either gene's best pair.
_FEWEST_SOURCES, _SHARE_OF_THE_BEST = 3, 0.5
# HCOP's own names for the columns, and those of babelgene's copy.
_COLUMNS = {
    "ortholog_species": "taxon_id",
    "human_entrez_gene": "human_entrez",
    "ortholog_species_symbol": "symbol",
    "ortholog_species_entrez_gene": "entrez",
    "ortholog_species_ensembl_gene": "ensembl",
}


def genes_of(path: Path, taxon: int, human: Sequence[Gene]) -> list[Gene]:
    """The genes of one organism that HCOP lists, each with its orthologues, best first."""
    taxa = [str(each) for each in (taxon, *organisms.SAME_SPECIES) if organisms.species(each) == taxon]
    rows = table_of(path).rename(_COLUMNS, strict=False).filter(pl.col("taxon_id").is_in(taxa))
    by_number, find = {gene.entrez: gene for gene in human if gene.entrez}, Finder(human)
    genes: dict[str, Gene] = {}
    sources: dict[tuple[Gene, str], int] = {}
    for row in rows.with_columns(pl.all().replace("-", "")).iter_rows(named=True):
        symbol, locus = row["symbol"] or row["ensembl"], row["ensembl"]
        if not symbol:
            continue
        gene = genes.setdefault(symbol, Gene(symbol, entrez=row["entrez"]))
        if locus and not locus.startswith(("ENS", "WBGene", "FBgn")):
            gene.systematic_name = locus
        elif locus and locus not in gene.ids:
            gene.ids.append(locus)
        for other in (
            [by_number[row["human_entrez"]]] if row["human_entrez"] in by_number else find(row["human_symbol"])
        ):
            count = len(set(row["support"].replace(",", "|").split("|")))
            sources[gene, other.symbol] = max(count, sources.get((gene, other.symbol), 0))
    best: dict[object, int] = {}
    for (gene, symbol), count in sorted(sources.items(), key=lambda item: (-item[1], item[0][1])):
        highest = min(best.setdefault(gene, count), best.setdefault(symbol, count))
        if count >= max(_FEWEST_SOURCES, _SHARE_OF_THE_BEST * highest):
            gene.orthologues[symbol] = count
    listed = [genes[symbol] for symbol in sorted(genes)]
    if taxon in RODENTS:
        _add_former_symbols(listed, find)
    return listed


def _add_former_symbols(genes: Sequence[Gene], find: Finder) -> None:
    """Rodents' genes are renamed along with the human ones: Atp5f1a was Atp5a1, as ATP5F1A was ATP5A1."""
    taken, counts = (
        {gene.symbol.upper() for gene in genes},
        Counter(each for gene in genes for each in gene.orthologues),
    )
    for gene in genes:
        for symbol in gene.orthologues if len(gene.orthologues) == 1 else ():
            names = [symbol, *find(symbol)[0].earlier] if counts[symbol] == 1 else []
            gene.earlier = [name.capitalize() for name in names if name.upper() not in taken and "orf" not in name]


def _by_human(genes: Iterable[Gene]) -> dict[str, list[Gene]]:
    found = defaultdict(list)
    for gene in genes:
        for symbol in gene.orthologues:
            found[symbol].append(gene)
    return found


def borrowed(complexes: Sequence[Known], genes: Sequence[Gene]) -> list[Known]:
    """The human complexes of which most subunits have an orthologue. Subunits that share one become a single one."""
    by_human = _by_human(genes)
    found: dict[frozenset[Gene], tuple[tuple[float, int], Known]] = {}
    for known in complexes:
        positions: list[Position] = []
        conserved = 0
        for position in known.positions:
            own = _best_for([each.symbol for each in position], by_human)
            conserved += bool(own)
            if own and all(set(own).isdisjoint(other) for other in positions):
                positions.append(own)
        if 2 * conserved > len(known.positions) and len(positions) > 1:
            entry = replace(known, positions=positions)
            # Of the human complexes that become one here, the best conserved gives its name.
            sources = sum(max(own[0].orthologues.get(each.symbol, 0) for each in known.genes) for own in positions)
            merit = conserved / len(known.positions), sources
            if entry.genes not in found or merit > found[entry.genes][0]:
                found[entry.genes] = merit, entry
    return [entry for _, entry in found.values()]


def _best_for(symbols: Sequence[str], by_human: dict[str, list[Gene]]) -> Position:
    """The orthologues of these genes. One that is closer to another human gene counts only if there is no better."""
    pairs = [(gene, gene.orthologues[symbol]) for symbol in symbols for gene in by_human.get(symbol, ())]
    closest = [gene for gene, count in pairs if count == max(gene.orthologues.values())]
    return tuple(dict.fromkeys(closest or (gene for gene, _ in pairs)))


def paralogues(human: Iterable[Sequence[Gene]], genes: Sequence[Gene]) -> list[list[Gene]]:
    """The genes that have one orthologue, or orthologues that are paralogues."""
    by_human = _by_human(genes)
    families = [[each.symbol for each in family] for family in human] + [[symbol] for symbol in by_human]
    groups = (list(_best_for(symbols, by_human)) for symbols in families)
    return [group for group in groups if len(group) > 1]
