"""Networks, names, references, lists and values are held to the same saved forms and spellings of a protein."""

from itertools import combinations, pairwise

import networkx as nx
import pytest

import mdsmine
from mdsmine_loaders.references.reading import read_reference
from tests.support.files import lines, pairs_of

# Symbol, accession and Entrez number.
GENES = [
    ("MED1", "Q15648", "5469"),
    ("MED4", "Q9NPJ6", "29079"),
    ("MED6", "O75586", "10001"),
    ("MED7", "O43513", "9443"),
    ("MED8", "Q96G25", "112950"),
    ("HLA-A", "P04439", "3105"),
    ("EIF3A", "Q14152", "8661"),
    ("EIF3B", "P55884", "8662"),
]
SYMBOLS, ACCESSIONS, NUMBERS = map(list, zip(*GENES, strict=True))


def mined(ids):
    graph = nx.Graph([*combinations(ids[:5], 2), *combinations(ids[5:], 2)])
    return mdsmine.mine(graph, knowledge=False)


def network(write, saved, cells, ids):
    path = write(saved(["protein1", "protein2", "score"], [[a, b, 0.5] for a, b in pairwise(cells)]))
    assert pairs_of(mdsmine.read(path)) == {frozenset(pair): 0.5 for pair in pairwise(ids)}


def names(write, saved, cells, ids):
    table = write(saved(["id", "symbol"], [[cell, f"NEW{at}"] for at, cell in enumerate(cells)]), "names.txt")
    named = mdsmine.read(write(lines(pairwise(ids))), names=table).to_networkx()
    assert dict(named.nodes(data="name")) == {each: f"NEW{at}" for at, each in enumerate(ids)}


def reference(write, saved, cells, ids):
    path = write(saved(["complex", "gene"], [["one" if at < 5 else "two", cell] for at, cell in enumerate(cells)]))
    assert len(read_reference(path).sets) == 2
    assert mined(ids).evaluate(path)["composite"] == 3


def gene_list(write, saved, cells, ids):
    answer = mined(ids).hits(write(saved(["gene", "note"], [[cell, "seen"] for cell in cells])))
    assert (sorted(answer["placed"]), answer["unknown"]) == (sorted(ids), [])


def values(write, saved, cells, ids):
    path = write(saved(["gene", "log2FC"], [[cell, at + 0.5] for at, cell in enumerate(cells)]))
    answer = mined(ids).hits(path, value="log2FC", max_fdr=1)
    assert (answer["genes"], answer["unknown"]) == (len(ids), [])
    assert sorted(each["median"] for each in answer["complexes"]) == [2.5, 6.5]


READERS = pytest.mark.parametrize("reader", [network, names, reference, gene_list, values])
TITLES = "".join(f"Supplementary table, with a remark on line {at}\n" for at in range(12))
FORMS = {
    "plain": lambda header, rows: lines([header, *rows]),
    "# header": lambda header, rows: "#" + lines([header, *rows]),
    "# and a space": lambda header, rows: "# Made by a script\n# " + lines([header, *rows]),
    "a dozen titles": lambda header, rows: TITLES + lines([header, *rows]),
    "titles above commas": lambda header, rows: TITLES + "\n" + lines([header, *rows], ","),
    "repeated header": lambda header, rows: lines([header, *rows[:3], header, *rows[3:]]),
    "repeated # header": lambda header, rows: "#" + lines([header, *rows[:3]]) + "#" + lines([header, *rows[3:]]),
    "commas": lambda header, rows: lines([header, *rows], ","),
    "semicolons": lambda header, rows: lines([header, *rows], ";"),
    "spaces": lambda header, rows: lines([header, *rows], " "),
    "bars": lambda header, rows: lines([header, *rows], "|"),
    "R's write.csv": lambda header, rows: lines(
        ([f'"{cell}"' for cell in (at or "", *row)] for at, row in enumerate([header, *rows])), ","
    ),
    "UTF-16": lambda header, rows: lines([header, *rows]).replace("\n", "\r\n").encode("utf-16"),
}


@READERS
@pytest.mark.parametrize("form", FORMS)
def test_each_saved_form_gives_the_same(write, reader, form):
    reader(write, FORMS[form], SYMBOLS, SYMBOLS)


SPELLINGS = {
    "pandas' floats": ([f"{each}.0" for each in NUMBERS], NUMBERS),
    "a prefix": ([f"UniProtKB:{each}" for each in ACCESSIONS], ACCESSIONS),
    "FASTA": ([f"sp|{accession}|{symbol.replace('-', '')}_HUMAN" for symbol, accession, _ in GENES], ACCESSIONS),
    "a group of isoforms": ([f"{each};{each}-2" for each in ACCESSIONS], ACCESSIONS),
}
# A network's cells are its ids, so nothing else can bear these out.
BORNE_OUT = {
    "R's dots": ([each.replace("-", ".") for each in SYMBOLS], SYMBOLS),
    "isoforms": ([f"{each}-2" for each in ACCESSIONS], ACCESSIONS),
    "entry names": ([f"{each}_HUMAN" if each.isalnum() else each for each in SYMBOLS], SYMBOLS),
}


@READERS
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_spelling_names_the_same_protein(write, reader, spelling):
    reader(write, FORMS["plain"], *SPELLINGS[spelling])


@pytest.mark.parametrize("reader", [names, reference, gene_list, values])
@pytest.mark.parametrize("spelling", BORNE_OUT)
def test_so_does_one_that_the_network_bears_out(write, reader, spelling):
    reader(write, FORMS["plain"], *BORNE_OUT[spelling])


@READERS
@pytest.mark.parametrize("prefix", ["REV__", "CON__", "rev_sp|", "decoy:", "cRAP-"])
def test_a_row_with_the_prefix_of_a_decoy_or_contaminant_is_left_out(write, reader, prefix):
    def saved(header, rows):
        marked = [f"{prefix}{ACCESSIONS[0]}" if cell == ACCESSIONS[-1] else cell for cell in rows[-1]]
        return lines([header, *rows, marked])

    reader(write, saved, ACCESSIONS, ACCESSIONS)


@READERS
@pytest.mark.parametrize(("column", "no", "yes"), [("Reverse", "", "+"), ("isDecoy", "false", "true")])
def test_so_is_one_that_a_column_marks(write, reader, column, no, yes):
    def saved(header, rows):
        marked = ["MED1" if cell == SYMBOLS[-1] else cell for cell in rows[-1]]
        return lines([[*header, column], *([*row, no] for row in rows), [*marked, yes]])

    reader(write, saved, SYMBOLS, SYMBOLS)
