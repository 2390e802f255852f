import pytest

import mdsmine
from tests.support.files import lines, pairs, pairs_of, tab2, tab2_row, zipped
from tests.support.tables import MITAB, TAB1, mitab_row

ROWS = [
    tab2_row(1, 2),
    tab2_row(2, 1, pubmed=2),
    tab2_row(1, 2, pubmed=2),
    tab2_row(1, 3, "Affinity Capture-MS", throughput="High Throughput|Low"),
    tab2_row(1, 4, "Synthetic Lethality", "genetic"),
    tab2_row(1, 5, "Protein-RNA"),
    tab2_row(1, 6, taxa=(559292, 9606)),
    tab2_row(6, 7, taxa=(9606, 9606), throughput="High", names=("GEN6", "GEN1")),
    tab2_row(1, 1),
]
DETAILED = (
    "protein1 protein2 experimental database textmining combined_score\n9.A 9.B 600 500 900 978\n9.A 9.C 0 0 800 800\n"
)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "12 13 67"),
        ({"keep_genetic": True}, "12 13 14 67"),
        ({"keep_rna": True}, "12 13 15 67"),
        ({"keep_cross_species": True}, "12 13 16 67"),
        ({"organism": 4932}, "12 13"),
        ({"organism": "559292", "keep_cross_species": True}, "12 13 16"),
        ({"organism": "human"}, "67"),
        ({"min_evidence": 2}, "12"),
        ({"system": "affinity capture-ms,Synthetic Lethality"}, "13 14"),
        ({"exclude_system": ["Two-hybrid"]}, "13"),
        ({"throughput": "high"}, "13 67"),
        ({"throughput": "low"}, "12 13"),
    ],
)
def test_biogrid(write, options, expected):
    assert pairs_of(mdsmine.read(write(tab2(*ROWS)), **options)) == pairs(*expected.split())


def test_evidence_is_kept_and_species_are_counted(write, caplog):
    graph = mdsmine.read(write(tab2(*ROWS))).to_networkx()
    evidence = {"systems": ["Two-hybrid"], "publications": ["1", "2"], "evidence": 2, "worth": 1.5}
    assert graph.edges["1", "2"] == {"weight": 1, **evidence}
    assert "2 species: 3 of 559292 (Saccharomyces cerevisiae), 2 of 9606" in caplog.text


def test_tab1_ids_of_two_species_stay_apart(write):
    rows = [TAB1.split(), ["X", "Y", "x", "y", "FRET", "1;2", 1, 1], ["X", "Z", "x", "z", "FRET", 1, 2, 2]]
    assert pairs_of(mdsmine.read(write(lines(rows)))) == pairs(("1.X", "Y"), ("2.X", "Z"))
    assert mdsmine.read(write(lines(rows)), min_evidence=2).interactions == 1


def test_mitab(write):
    def row(b, **changes):
        cells = mitab_row(1, b, 0) + ["-"] * 31
        for place, value in changes.items():
            cells[int(place[1:]) - 1] = value
        return cells

    rows = [
        row(2, c15="author score:C|intact-miscore:0.6", c1="intact:EBI-1|uniprotkb:P1"),
        row(3, c36="true"),
        row(4, c22='psi-mi:"MI:0320"(ribonucleic acid)'),
        row(5, c12='psi-mi:"MI:2370"(synthetic lethality (sensu BioGRID))'),
        row(6, c15="intact-miscore:0.3"),
        row(7, c2="-"),
    ]
    path = write(lines(rows))
    for options, partners in [({}, "26"), ({"min_score": 0.5}, "2"), ({"keep_negative": True}, "236")]:
        assert pairs_of(mdsmine.read(path, **options)) == pairs(*(("P1", f"P{b}") for b in partners))
    assert mdsmine.read(path, keep_non_protein=True, keep_genetic=True).interactions == 4


def test_mitab_with_more_columns_than_its_header(write):
    row = ["DIP-1N|uniprotkb:P1", "DIP-2N", *mitab_row(1, 2, 0)[2:], "dip:0002(small scale)", "", "-"]
    assert pairs_of(mdsmine.read(write(lines([MITAB.split("|"), row])))) == pairs(("P1", "DIP-2N"))


def test_channels_are_recombined_around_the_prior(write):
    # 1 - (0.4 / 0.959) x (0.5 / 0.959) = 0.7825, and 0.7825 x 0.959 + 0.041 = 0.791.
    network = mdsmine.read(write(DETAILED), exclude_channels="textmining", min_score=0)
    assert pairs_of(network) == pairs(("9.A", "9.B", 0.791))
    assert network.to_networkx().edges["9.A", "9.B"]["textmining"] == 0.9
    assert pairs_of(mdsmine.read(write(DETAILED), channels=["experiments"], min_score=0.6)) == pairs(
        ("9.A", "9.B", 0.6)
    )


def test_only_bulk_string_files_are_cut_by_default(write):
    assert mdsmine.read(write("protein1 protein2 combined_score\n9.A 9.B 400\n9.A 9.C 399\n")).interactions == 1
    assert mdsmine.read(write("node1 node2 combined_score\nA B 0.4\nA C 0.2\n")).interactions == 2


@pytest.mark.parametrize(("name", "warned"), [("9.protein.links.txt", True), ("9.protein.physical.links.txt", False)])
def test_a_string_file_may_be_functional(write, caplog, name, warned):
    mdsmine.read(write("protein1 protein2 combined_score\n9.A 9.B 400\n", name))
    assert ("functional" in caplog.text) == warned


def test_names_by_option(write):
    info = write("#string_protein_id\tpreferred_name\tprotein_size\tannotation\n9.A\tNA\t1\t5' end \"cap\n", "i")
    aliases = write("## string_protein_id ## alias ## source ##\n9.B\tP12345\tBLAST_UniProt_AC Ensembl\n", "a")
    nodes = mdsmine.read(write(DETAILED), info=info, aliases=aliases).to_networkx().nodes
    assert (nodes["9.A"]["name"], nodes["9.A"]["description"]) == ("NA", "5' end \"cap")
    assert (nodes["9.B"]["name"], nodes["9.B"]["uniprot"]) == ("B", "P12345")


def test_the_zip_of_all_organisms(write):
    members = {
        "BIOGRID-ORGANISM-Human_Herpesvirus_4-4.4.245.tab3.txt": tab2(tab2_row(8, 9, taxa=(10376, 9606))),
        "BIOGRID-ORGANISM-Homo_sapiens-4.4.245.tab3.txt": tab2(ROWS[7], ROWS[6]),
        "BIOGRID-ORGANISM-Saccharomyces_cerevisiae_S288c-4.4.245.tab3.txt": tab2(ROWS[0]),
        "BIOGRID-ORGANISM-Zea_mays-4.4.245.tab3.txt": tab2(tab2_row(3, 4, taxa=(4577, 4577))),
        "__MACOSX/._x": "\0",
    }
    path = write(zipped(**members), "all.zip")
    with pytest.raises(mdsmine.Error, match=r"(?s)organism=TAXON.*Homo_sapiens.*9606.*Zea_mays"):
        mdsmine.read(path)
    for organism, expected in [(4932, "12"), (559292, "12"), (9606, "67"), ("Zea mays", "34")]:
        assert pairs_of(mdsmine.read(path, organism=organism)) == pairs(expected)
    assert pairs_of(mdsmine.read(path, member="zea")) == pairs("34")
    with pytest.raises(mdsmine.Error, match="no member is about 7227"):
        mdsmine.read(path, organism=7227)
