"""Made-up files in the shapes that NDEx, Cytoscape and OmniPath write, which hold more than proteins."""

import json

import networkx as nx
import pytest

import mdsmine
from tests.support.commands import run_json
from tests.support.files import lines, pairs, pairs_of

NAMES = ["GEN1", "GEN2", "GEN3", "other"]
LINKS = [(0, 1), (1, 2), (2, 3), (0, 3)]
AMONG_PROTEINS = pairs(("GEN1", "GEN2"), ("GEN2", "GEN3"))


def cx(attribute, value):
    aspects = {
        "nodes": [{"@id": at, "n": name, "r": f"uniprot knowledgebase:Q9X00{at}"} for at, name in enumerate(NAMES)],
        "edges": [{"@id": at, "s": a, "t": b, "i": "in-complex-with"} for at, (a, b) in enumerate(LINKS)],
        "nodeAttributes": [{"po": 0, "n": "type", "v": "Protein"}, {"po": 3, "n": attribute, "v": value}],
    }
    return json.dumps([{name: elements} for name, elements in aspects.items()])


def xgmml(attribute, value):
    said = {3: f'<att name="{attribute}" value="{value}"/>'}
    nodes = (f'<node label="{name}" id="{-1 - at}">{said.get(at, "")}</node>' for at, name in enumerate(NAMES))
    edges = (f'<edge source="{-1 - a}" target="{-1 - b}"/>' for a, b in LINKS)
    return f'<graph xmlns="http://www.cs.rpi.edu/XGMML">{"".join([*nodes, *edges])}</graph>'


def graphml(attribute, value):
    graph = nx.Graph((NAMES[a], NAMES[b]) for a, b in LINKS)
    graph.nodes["other"][attribute] = value
    return "\n".join(nx.generate_graphml(graph))


@pytest.mark.parametrize("document", [cx, xgmml, graphml])
@pytest.mark.parametrize(
    ("attribute", "value", "kind"),
    [
        ("type", "SmallMolecule", "smallmolecule"),
        ("TYPE", "phenotype", "phenotype"),
        ("stringdb::node type", "compound", "compound"),
        ("NumChildren", 2, "group"),
    ],
)
def test_a_node_that_is_marked_as_no_protein_is_left_out(write, caplog, document, attribute, value, kind):
    path = write(document(attribute, value))
    assert pairs_of(mdsmine.read(path)) == AMONG_PROTEINS
    assert f"no protein were left out: 1 {kind}." in caplog.text
    summary = run_json("load", path, "--dry-run")
    assert (summary["rows"], summary["left_out"]) == (4, {"not a protein": 2})
    assert mdsmine.read(path, keep_non_protein=True).interactions == 4


@pytest.mark.parametrize(
    ("attribute", "value"),
    [("type", "bait"), ("type", "RNA polymerase"), ("NODE_TYPE", "DefaultNode"), ("role", "complex")],
)
def test_any_other_node_is_a_protein(write, caplog, attribute, value):
    assert mdsmine.read(write(cx(attribute, value))).interactions == 4
    assert not caplog.text


def test_a_file_without_two_proteins_names_the_way_back(write):
    graph = nx.Graph([("GEN1", "ATP")])
    graph.nodes["ATP"]["type"] = "chemical"
    with pytest.raises(mdsmine.Error, match=r"1 not a protein[\s\S]*keep_non_protein"):
        mdsmine.read(write("\n".join(nx.generate_graphml(graph))))


def test_the_accessions_of_ndex_are_taken(write):
    assert mdsmine.read(write(cx("type", "Protein"))).to_networkx().nodes["GEN2"]["uniprot"] == "Q9X001"


@pytest.mark.parametrize("other", ["COMPLEX:Q9X001_Q9X002", "CHEBI:15422", "MIMAT0000001", "CIDm00000001"])
def test_such_an_id_in_a_plain_table_is_kept_with_a_warning(write, caplog, other):
    path = write(lines([("source", "target"), ("MIR1", "CID1"), ("CID1", other)]))
    assert mdsmine.read(path, keep_non_protein=True).interactions == 2
    assert not caplog.text
    assert mdsmine.read(path).interactions == 2
    assert f"RNAs or whole complexes: {other}. They were kept" in caplog.text


@pytest.mark.parametrize("label", ["{kind}", "{a} ({kind}) {b}"])
def test_the_gml_of_cytoscape_has_its_types_in_the_labels(write, caplog, label):
    nodes = (f'node\t[\nroot_index\t{-1 - at}\nid\t{-1 - at}\nlabel\t"{name}"\n]\n' for at, name in enumerate(NAMES))
    edges = (
        f"edge\t[\nroot_index\t{-1 - at}\ntarget\t{-1 - b}\nsource\t{-1 - a}\n"
        f'label\t"{label.format(a=NAMES[a], b=NAMES[b], kind="pd" if b == 3 else "pp")}"\n]\n'
        for at, (a, b) in enumerate(LINKS)
    )
    path = write(f'Creator\t"Cytoscape"\nVersion\t1.0\ngraph\t[\n{"".join([*nodes, *edges])}]\nTitle\t"made up"\n')
    assert pairs_of(mdsmine.read(path, system="pp")) == AMONG_PROTEINS
    assert not caplog.text
    assert mdsmine.read(path).interactions == 4
    assert "may not be protein binding: 2 pd" in caplog.text
