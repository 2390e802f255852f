"""Read the built-in tables of one organism.

Its archive has a file for each column, with a line for each gene, so that a command reads only what it needs. A gene
is known by the number of its line. Bars part the items of a cell. A column of names also has an index: sorted lines
with an item in upper case, a tab and its genes.
"""

import json
import zipfile
from bisect import bisect_left
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from mdsmine_loaders.proteins import identifiers

FOLDER = Path(__file__).parent
# `earlier` are symbols that were once approved. Genes that share a number in `paralogues` are paralogues.
INDEXED = ("symbol", "earlier", "aliases", "systematic_name", "entrez", "uniprot", "ids")
# Each of the `orthologues` is a human symbol, a space, and the number of sources that agree on it.
COLUMNS = (*INDEXED, "description", "paralogues", "orthologues")
HUMAN, FLY, RODENTS = 9606, 7227, (10090, 10116)
ARCHIVES = {HUMAN: "human.zip", 4932: "yeast.zip", 511145: "e-coli.zip", 10090: "mouse.zip", 10116: "rat.zip"}
ARCHIVES |= {7955: "zebrafish.zip", FLY: "fly.zip", 6239: "worm.zip", 284812: "fission-yeast.zip"}
# The first have all their genes, and complexes of their own. The others have the genes that resemble human ones, and
# borrow the human complexes.
CURATED, BORROWING = tuple(ARCHIVES)[:3], tuple(ARCHIVES)[3:]

# What the user gives in place of a file of names or of a catalogue.
BUILTIN = "builtin"

_ALL_SOURCES = 99

GeneLines = tuple[int, ...]


class KnownComplex(NamedTuple):
    name: str
    accession: str | None
    positions: list[GeneLines]  # Any of its genes fills a position.


class Named(NamedTuple):
    """The genes that go by a name, and the column that has it. Identical proteins share an accession."""

    genes: GeneLines
    column: str

    @property
    def is_former(self) -> bool:
        return self.column in ("earlier", "aliases")

    @property
    def is_doubtful(self) -> bool:
        """Whether several genes have had the name."""
        return self.is_former and len(self.genes) > 1


class BuiltinGenes:
    """The built-in table of one organism's genes and complexes."""

    def __init__(self, taxon: int) -> None:
        self.taxon = taxon
        self._files: dict[str, list[str]] = {}

    def _lines(self, name: str) -> list[str]:
        if name not in self._files:
            with zipfile.ZipFile(FOLDER / ARCHIVES[self.taxon]) as archive:
                self._files[name] = archive.read(name).decode().split("\n")
        return self._files[name]

    def column(self, name: str) -> list[str]:
        return self._lines(f"{name}.txt")

    def items(self, gene: int, column: str) -> list[str]:
        return [each for each in self.column(column)[gene].split("|") if each]

    def having(self, column: str, item: str) -> GeneLines:
        """The genes that have this item in a column, in any letter case."""
        lines, start = self._lines(column + ".index"), item.upper() + "\t"
        at = bisect_left(lines, start)
        if at == len(lines) or not lines[at].startswith(start):
            return ()
        return _genes_in(lines[at][len(start) :])

    @cached_property
    def sources(self) -> list[dict[str, str]]:
        """The `name` and `release` of each provider."""
        return list(json.loads(self._lines("sources.json")[0]))

    def complexes(self) -> list[KnownComplex]:
        return self._complexes

    @cached_property
    def _complexes(self) -> list[KnownComplex]:
        found = []
        for line in self._lines("complexes.tsv"):
            name, accession, listed = line.split("\t")
            positions = list(map(_genes_in, listed.split()))
            found.append(KnownComplex(name, accession or None, positions))
        return found

    def symbols(self, genes: GeneLines) -> list[str]:
        return [self.column("symbol")[gene] for gene in genes]

    def orthologues(self, genes: GeneLines) -> dict[str, int]:
        """The human symbols for these genes, each with the number of sources that agree. A human gene has its own."""
        if self.taxon == HUMAN:
            return dict.fromkeys(self.symbols(genes), _ALL_SOURCES)
        items = (each.split() for gene in genes for each in self.items(gene, "orthologues"))
        return {symbol: int(sources) for symbol, sources in items}

    @cached_property
    def conserved(self) -> frozenset[str]:
        """The symbols of the human genes that have an orthologue here."""
        return frozenset(self.orthologues(tuple(range(len(self.column("symbol"))))))

    def by_number(self, entrez: str) -> Named | None:
        genes = self.having("entrez", entrez)
        return Named(genes, "entrez") if genes else None

    def by_identifier(self, label: str) -> Named | None:
        """A number is not looked for, since only the caller can know that it is one of Entrez."""
        if label.isalnum() and (genes := self.having("uniprot", label) if identifiers.protein_of(label) else ()):
            return Named(genes, "uniprot")  # Most networks have these, and they need none of the steps below.
        bare = identifiers.stem_of(identifiers.without_taxon(label)).upper()
        if bare.isdecimal() or not identifiers.is_identifier(bare):
            return None
        columns = ("uniprot",) if identifiers.protein_of(bare) else ("systematic_name", "ids")
        return next((Named(genes, each) for each in columns if (genes := self.having(each, bare))), None)

    def by_symbol(self, label: str) -> Named | None:
        """Today's symbol wins. Any other name comes with all the genes that have had it."""
        genes = self.having("symbol", label)
        if self.taxon == FLY:  # Dl and dl are two genes.
            genes = tuple(gene for gene in genes if self.column("symbol")[gene] == label)
        if genes:
            return Named(genes, "symbol")
        earlier, aliases = self.having("earlier", label), self.having("aliases", label)
        if earlier or aliases:
            return Named(tuple(sorted({*earlier, *aliases})), "earlier" if earlier else "aliases")
        return None

    def by_any_name(self, label: str) -> Named | None:
        if (number := identifiers.without_decimals(label)).isdecimal():
            return self.by_number(number)
        return self.by_identifier(label) or self.by_symbol(label)


def _genes_in(cell: str) -> GeneLines:
    return tuple(map(int, cell.split("|"))) if "|" in cell else (int(cell),)


@cache
def table_of(taxon: int) -> BuiltinGenes:
    return BuiltinGenes(taxon)


def is_builtin(given: object) -> bool:
    """A file of that name is still a file."""
    return isinstance(given, str) and given.lower() == BUILTIN and not Path(given).is_file()
