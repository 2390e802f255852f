"""Other species: their names and borrowed complexes, lists and comparisons through orthologues, and the catalogue."""

import logging
import random
import subprocess
import sys
from itertools import combinations

import networkx as nx
import pytest

import mdsmine
from mdsmine.analysis.catalogues import builtin_catalogue
from mdsmine.analysis.status import labels_of
from mdsmine_loaders.knowledge.tables import BuiltinGenes, table_of
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.organism import organism_of
from mdsmine_loaders.references.reading import read_reference
from tests.support.samples import ARP, COPS, GINS

YEAST_ARP = ["ARP2", "ARP3", "ARC40", "ARC35", "ARC18", "ARC19", "ARC15"]
DASH = ["DAM1", "DUO1", "DAD1", "ASK1", "SPC19"]


def cliques(*groups):
    return nx.Graph(pair for group in groups for pair in combinations(group, 2))


def orthologues(taxon, symbols, column):
    table = table_of(taxon)
    genes = range(len(table.column("symbol")))
    return [table.items(gene, column)[0] for gene in genes if next(iter(table.orthologues((gene,))), "") in symbols]


@pytest.fixture(autouse=True)
def notes(caplog):
    caplog.set_level(logging.INFO, "mdsmine")


@pytest.mark.parametrize(
    ("taxon", "column", "name"),
    [
        (6239, "ids", "worm"),
        (7227, "ids", "fly"),
        (7955, "ids", "zebrafish"),
        (10116, "ids", "rat"),
        (10090, "entrez", "mouse"),
        (284812, "systematic_name", "fission yeast"),
    ],
)
def test_a_network_of_bare_ids_gets_names_and_borrowed_complexes(taxon, column, name, caplog):
    graph = cliques(*(orthologues(taxon, each, column) for each in (ARP, GINS)))
    found = mdsmine.mine(mdsmine.read(graph, names="builtin"))
    assert {each.known_as for each in found} == {"Arp2/3 complex", "GINS complex"}
    assert not set(found[0].names) & set(graph)
    assert f"for human, which {name} borrows through orthologues" in caplog.text
    assert "Yates et al. 2021" in found.cite()["text"]


def test_a_complex_is_borrowed_only_with_most_of_its_members():
    names = {each.name for each in table_of(284812).complexes()}
    assert "GINS complex" in names
    assert not {"BBSome complex", "CCC complex"} & names


def test_a_command_reads_only_the_tables_that_it_needs():
    program = "import sys, mdsmine, networkx; sys.addaudithook(lambda e, a: e == 'open' and print(a[0]))\n"
    program += f"mdsmine.mine(networkx.complete_graph({ARP})).hits({ARP})"
    opened = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert "human.zip" in opened
    assert not [name for name in ("mouse", "rat", "fly", "worm") if f"{name}.zip" in opened]


def test_genes_of_another_species_go_through_orthologues_and_never_through_aliases(caplog):
    found = mdsmine.mine(cliques(ARP, ["TP53", "SUPT5H", "WASHC2C", "FH"], ["FLNB", "PIGQ", "CLTC", "PDGFB"]))
    answer = found.hits(["Trp53", "Supt5", "Washc2", "Fh1", "Gpi1", "Hc", "Sis"])
    assert (sorted(answer["placed"]), answer["unknown"]) == (["FH", "SUPT5H", "TP53", "WASHC2C"], ["Gpi1", "Hc", "Sis"])
    assert "Read as genes of mouse, and through their orthologues, Fh1 is FH" in caplog.text
    assert found.show("Fh1")["protein"] == "FH"
    with pytest.raises(mdsmine.Error, match="is a gene of mouse, and has no orthologue in this network"):
        found.show("Hc")
    assert sorted(found.hits(YEAST_ARP)["placed"]) == ARP
    # The worm has one gene for ARPC1A and ARPC1B.
    assert sorted(found.hits(orthologues(6239, [*ARP, "ARPC1A"], "ids"))["placed"]) == ARP


def test_own_names_are_not_taken_for_those_of_another_species(caplog):
    found = mdsmine.mine(cliques(ARP, GINS))
    assert len(found.hits([each.lower() for each in ARP])["placed"]) == len(ARP)
    assert found.show("ARC21")["protein"] == "ARPC3"
    assert "orthologue" not in caplog.text


def test_two_species_are_compared_and_confirm_each_other(tmp_path):
    yeast = mdsmine.mine(cliques(YEAST_ARP, DASH, ["SLD5", "PSF1", "PSF2", "PSF3"]))
    human = mdsmine.mine(cliques([*ARP, "ARPC1A"], COPS))
    rows = {row["members"][0]: row for row in yeast.compare(human, output=tmp_path / "page.html")}
    arp, dash, gins = rows["ARC15"], rows["ASK1"], rows["PSF1"]
    assert (arp["outcome"], arp["members"], arp["orthologues"]) == ("kept", sorted(YEAST_ARP), sorted([*ARP, "ARPC1A"]))
    assert (dash["outcome"], dash["no_orthologue"], dash["absent"]) == ("not_measured", sorted(DASH), [])
    assert (gins["outcome"], gins["no_orthologue"], gins["absent"]) == ("not_measured", [], gins["members"])
    assert "ARC40 = ARPC1A/ARPC1B" in (tmp_path / "page.html").read_text()
    assert [(each.size, each.confirmed) for each in yeast.select(confirm_in=human)] == [(7, 1), (5, None), (4, None)]


def test_yeast_complexes_are_conserved_in_bioplex_unless_the_orthologues_are_shuffled(all_data, monkeypatch):
    def conserved():
        rows = yeast.compare(human, tier="high")
        return [row["name"] for row in rows if row["first_rank"] and row["outcome"] in ("kept", "changed")]

    yeast = mdsmine.mine(mdsmine.read(all_data / "benchmark" / "networks" / "collins.txt"))
    human = mdsmine.mine(mdsmine.read(all_data / "two-cell-lines" / "293T.tsv.gz"))
    names = conserved()
    assert len(names) >= 40
    assert all(word in " ".join(names) for word in ("Arp2/3", "exosome", "COPI ", "20S proteasome", "TRAPP"))
    column = BuiltinGenes(4932).column("orthologues")
    others = iter(random.Random(1).sample(filled := list(filter(None, column)), len(filled)))
    monkeypatch.setitem(table_of(4932)._files, "orthologues.txt", [each and next(others) for each in column])
    assert len(conserved()) <= 2


def entries(name, taxon=9606):
    table = table_of(taxon)
    return [[set(table.symbols(place)) for place in each.positions] for each in table.complexes() if name in each.name]


def test_what_the_catalogue_has_to_get_right():
    human, yeast = table_of(9606), table_of(4932)
    assert all({"name": "Complex Portal", "release": "2022-07-11"} in each.sources for each in (human, yeast))
    assert {"CALM1", "CALM2", "CALM3"} in entries("Calcineurin-Calmodulin complex")[0]
    assert [human.items(human.by_symbol(each).genes[0], "uniprot")[0] for each in ("PRNP", "RPL36")] == [
        "P04156",
        "Q9Y3U8",
    ]
    assert not [
        place for each in entries("") for place in each if {"HCFC1", "KDM6A"} <= place or {"KMT2A", "KMT2C"} <= place
    ]
    assert all({symbol} in entries("CCC complex")[0] for symbol in ("COMMD2", "COMMD5"))
    assert len(yeast.by_symbol("IMP2").genes) == 1
    groups = ["TAF1A TAF1B TAF1C TAF1D", "PELP1 WDR18 TEX10 LAS1L NOL9 SENP3", "NONO SFPQ PSPC1"]
    groups.append("CCDC22 CCDC93 " + " ".join(f"COMMD{number}" for number in range(1, 11)))
    found = mdsmine.mine(cliques(*map(str.split, groups)))
    expected = [("CCC complex", False), ("Rixosome complex", False), ("SL1 complex", False), (None, True)]
    assert [(each.known_as, each.paralogues) for each in found] == expected


@pytest.mark.parametrize(
    ("taxon", "file"), [(9606, "knowledge/complexportal_9606.tsv.gz"), (4932, "references/complexportal_559292.tsv")]
)
def test_each_curated_complex_is_known_by_its_members(all_data, taxon, file):
    table = table_of(taxon)
    listed = [
        set(filter(table.by_identifier, each.members["UniProt"])) for each in read_reference(all_data / file).sets
    ]
    # Both subunits of molybdopterin synthase come from one gene.
    listed = [each for each in listed if len({table.by_identifier(one).genes for one in each}) > 1]
    proteins = [Protein(each, each) for each in set().union(*listed)]
    sets = builtin_catalogue(organism_of(taxon, proteins), "builtin", 0.05).sets
    assert {label.status for label in labels_of(listed, sets)} == {"known"}


@pytest.mark.parametrize("organism", ["worm", "C. elegans", "Caenorhabditis elegans", 6239])
def test_an_organism_goes_by_any_of_its_names(organism):
    [found] = mdsmine.mine(mdsmine.read(cliques([f"mcm-{n}" for n in range(2, 8)]), organism=organism))
    assert found.known_as == "MCM complex"


def test_a_subunit_of_a_sister_complex_is_no_new_subunit():
    graph = cliques([*(f"LSM{n}" for n in range(1, 9)), "C1orf198"], [f"VPS{n}" for n in range(50, 55)])
    found = mdsmine.mine(mdsmine.read(graph, organism="human"))
    assert [row["protein"] for row in found.subunits()] == ["C1orf198"]
