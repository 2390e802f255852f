"""Tables of names, in the shapes that their providers give them. All genes here are made up."""

import gzip

import pytest

import mdsmine
from tests.support.files import cliques, lines, tab2, tab2_row

GENES = [(23065, "EMC1", "KIAA0090", "Q8N766"), (9694, "EMC2", "TTC35", "Q15006"), (51234, "EMC4", "TMEM85", "Q5J8M3")]
TABLES = {
    "HGNC": lines(
        [
            ["hgnc_id", "symbol", "name", "alias_symbol", "prev_symbol", "entrez_id", "uniprot_ids"],
            *(
                [f"HGNC:{at}", new, "a subunit", '"EMC1|x"', old, number, accession]
                for at, (number, new, old, accession) in enumerate(GENES)
            ),
        ]
    ),
    "HGNC, custom": lines(
        [
            ["Approved symbol", "Approved name", "Previous symbols", "NCBI Gene ID", "UniProt ID(supplied by UniProt)"],
            *([new, "a subunit", f"{old}, y", number, accession] for number, new, old, accession in GENES),
        ]
    ),
    "gene_info": lines(
        [
            ["#tax_id", "GeneID", "Symbol", "LocusTag", "Synonyms", "dbXrefs", "description"],
            *([9606, number, new, "-", f"{old}|z", "MIM:9694", "a subunit"] for number, new, old, _ in GENES),
        ]
    ),
    "UniProt": lines(
        [
            ["Entry", "Entry Name", "Protein names", "Gene Names", "Length", "GeneID"],
            *(
                [accession, f"{new}_HUMAN", "a subunit", f"{new} {old}", 9694, f"{number};"]
                for number, new, old, accession in GENES
            ),
        ]
    ),
    "STRING": lines(
        [
            ["#string_protein_id", "alias", "source"],
            *(
                [f"9606.ENSP0{gene[0]}", alias, source]
                for gene in GENES
                for alias, source in zip(
                    gene, ("UniProt_DR_GeneID", "UniProt_GN_Name", "UniProt_GN_Synonyms", "UniProt_AC"), strict=True
                )
            ),
        ]
    ),
    "from pandas": lines(
        [["", "GeneID", "gene", "synonyms"], *([at, f"{gene[0]}.0", *gene[1:3]] for at, gene in enumerate(GENES))], ","
    ),
}


def named(write, ids, *tables):
    paths = [write(table, f"names{at}.txt") for at, table in enumerate(tables)]
    return mdsmine.read(write(cliques(ids)), names=paths)


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("by", [0, 2], ids=["entrez", "old symbol"])
def test_each_table_names_the_proteins(write, table, by):
    ids = [str(gene[by]) for gene in GENES]
    network = named(write, [*ids, "77777"], TABLES[table])
    nodes = network.to_networkx().nodes
    assert [(nodes[each]["name"], nodes[each]["entrez"]) for each in ids] == [(gene[1], str(gene[0])) for gene in GENES]
    assert nodes["77777"]["name"] == "77777"
    for column in (1, 2):
        reference = write(" ".join(gene[column] for gene in GENES), "known.txt")
        assert mdsmine.mine(network).annotate(reference)[0].known[0]["listed"] == sorted(ids)


@pytest.mark.parametrize("separator", "\t,; ")
@pytest.mark.parametrize("order", [1, -1])
def test_two_columns_without_a_header(write, separator, order, caplog):
    caplog.set_level("INFO", "mdsmine")
    table = gzip.compress(lines((gene[:2][::order] for gene in GENES), separator).encode("utf-8-sig"))
    assert mdsmine.mine(named(write, ["23065", "9694", "51234", "77777"], table))[0].names == (
        "77777",
        "EMC1",
        "EMC2",
        "EMC4",
    )
    assert "1 of 4 proteins were not found, and keep the names they had: 77777" in caplog.text


def test_two_columns_give_symbols_their_numbers_and_warn_of_dates(write, caplog):
    table = lines([*(gene[:2] for gene in GENES), (4735, "2-Sep")])
    assert named(write, ["EMC1", "EMC2", "EMC4"], table).to_networkx().nodes["EMC2"]["entrez"] == "9694"
    named(write, ["23065", "9694", "4735"], table)
    assert "into dates: 2-Sep" in caplog.text


def test_an_alias_counts_only_if_it_is_unambiguous(write):
    table = lines([["symbol", "aliases"], ["A1", "BOTH|B1|OLDA"], ["A2", "BOTH"], ["B1", ""], ["C1", "OLDC"]])
    nodes = named(write, ["BOTH", "B1", "OLDC", "A1"], table).to_networkx().nodes
    assert {each: node["name"] for each, node in nodes.items()} == {
        "BOTH": "BOTH",
        "B1": "B1",
        "OLDC": "C1",
        "A1": "A1",
    }
    assert nodes["A1"]["aliases"] == ["BOTH", "OLDA"]


def test_numbers_of_another_kind_name_nothing(write):
    biogrid = write(tab2(tab2_row(1, 2), tab2_row(2, 3)), "biogrid.txt")
    gene_info = write(
        lines([["#tax_id", "GeneID", "Symbol"], [559292, 1, "WRONG"], [4932, 902, "RIGHT"], [9606, 903, "HUMAN"]]),
        "info.txt",
    )
    assert dict(mdsmine.read(biogrid, names=gene_info).to_networkx().nodes(data="name")) == {
        "1": "GEN1",
        "2": "RIGHT",
        "3": "GEN3",
    }
    for table in (
        lines([["", "symbol"], *([at, f"GENE{at}"] for at in range(10_000))], ","),
        lines([["#string_protein_id", "preferred_name", "protein_size"], ["9606.ENSP1", "GENE", 9694]]),
    ):
        with pytest.raises(mdsmine.Error, match="lists only 0 of the 3 proteins"):
            named(write, ["23065", "9694", "51234"], table)


@pytest.mark.parametrize(
    ("ids", "kind"),
    [
        (["23065", "9694", "51234"], "entrez"),
        (["Q8N766", "Q15006", "A0A024R161"], "uniprot"),
        (["1", "2", "3"], None),
        (["P2RY12", "P2RX4", "GNAI2"], None),
    ],
)
def test_ids_that_are_plainly_of_a_kind_serve_as_such(write, ids, kind):
    nodes = mdsmine.read(write(cliques(ids))).to_networkx().nodes
    assert [nodes[each] for each in ids] == [{"name": each} | ({kind: each} if kind else {}) for each in ids]


@pytest.mark.parametrize(
    ("table", "cause"), [("1\n2\n3\n", "no column of symbols"), ("id,symbol\n1,A\n2,B,C,D\n", "line 3")]
)
def test_a_table_that_cannot_be_read_says_why(write, table, cause):
    with pytest.raises(mdsmine.Error, match=cause):
        named(write, ["1", "2", "3"], table)


@pytest.mark.parametrize(
    "header",
    [
        "From\tEntry\tGene Names",
        "Entrez Gene ID\tSome Accession ID\tMarker Symbol",
        "## A symbol and ID table\n##entrez\tprimary_number#\tgene_symbol",
    ],
)
def test_a_header_is_read_by_its_cells_and_not_by_its_words(write, header):
    table = f"{header}\n" + lines((number, accession, symbol) for number, symbol, _, accession in GENES)
    network = named(write, [str(gene[0]) for gene in GENES], table)
    assert dict(network.to_networkx().nodes(data="name")) == {str(gene[0]): gene[1] for gene in GENES}
