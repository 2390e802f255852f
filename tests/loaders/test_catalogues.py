"""Catalogues that are downloaded, from a server on loopback, and the Gene Ontology's names and ancestors."""

import gzip

import networkx as nx
import pytest

import mdsmine
from mdsmine_loaders import downloads
from tests.support.files import lines
from tests.support.web import serving

ACCESSIONS = ["P00001", "P00002", "P00003", "P00004"]
HEADER = ["#Complex ac", "Recommended name", "Taxonomy identifier", "Expanded participant list"]
PORTAL = lines([HEADER, ["CPX-1", "ring", 559292, "|".join(f"{each}(1)" for each in ACCESSIONS)]]).encode()
TERMS = [["#string_protein_id", "category", "term", "description"]]
TERMS += [[f"4932.Y{at}", "Cellular Component (Gene Ontology)", "GO:0000001", "loop"] for at in range(4)]
STRING = {
    "enrichment.terms": TERMS,
    "aliases": [
        ["#string_protein_id", "alias", "source"],
        *([f"4932.Y{at}", each, "UniProt_AC"] for at, each in enumerate(ACCESSIONS)),
    ],
    "info": [["#string_protein_id", "preferred_name"], *([f"4932.Y{at}", f"GEN{at}"] for at in range(4))],
    "physical.links.detailed": [
        ["protein1", "protein2", "experimental", "combined_score"],
        *([f"4932.Y{a}", f"4932.Y{b}", 900, 900] for a, b in nx.complete_graph(4).edges),
    ],
}
FILES = {"/559292.tsv": PORTAL} | {
    f"/protein.{kind}.v12.5/4932.protein.{kind}.v12.5.txt.gz": gzip.compress(lines(rows).encode())
    for kind, rows in STRING.items()
}


@pytest.fixture
def provider(tmp_path, monkeypatch):
    files = dict(FILES)
    with serving(lambda path: files.get(path, 404)) as (url, asked):
        for name, value in {"STRING_URL": url, "COMPLEXPORTAL_URL": url, "CACHE": tmp_path / "cache"}.items():
            monkeypatch.setenv(f"MDSMINE_{name}", str(value))
        monkeypatch.setattr(downloads, "FIRST_PAUSE", 0)
        yield files, asked


def test_the_network_says_which_organism_and_release(provider):
    found = mdsmine.mine(mdsmine.read("string:yeast", release="12.5"))
    assert [found.annotate(name)[0].known_as for name in ("complexportal", "string", "ComplexPortal")] == [
        "ring",
        "loop",
        "ring",
    ]
    assert sorted(provider[1]) == sorted(FILES)
    text = found.annotate("complexportal").cite()["text"]
    assert "STRING 12.5 (Szklarczyk et al. 2025)" in text
    assert "Complex Portal (downloaded on 20" in text


@pytest.mark.parametrize("ids", [ACCESSIONS, ["gen0", "gen1", "gen2", "gen3"], ["Y0", "Y1", "Y2", "Y3"]])
def test_strings_terms_reach_a_network_with_other_ids(provider, ids):
    found = mdsmine.mine(nx.complete_graph(ids))
    with pytest.raises(mdsmine.Error, match="Give organism="):
        found.annotate("string")
    assert found.annotate("string", organism="yeast", release="12.5")[0].known_as == "loop"


@pytest.mark.parametrize(
    ("reply", "cause"), [(b"<html>Log in</html>", "error page"), (PORTAL[:-50], "cut off"), (404, "404")]
)
def test_a_bad_download_is_never_kept(provider, tmp_path, reply, cause):
    provider[0]["/559292.tsv"] = reply
    with pytest.raises(mdsmine.Error, match=cause):
        mdsmine.mine(nx.complete_graph(ACCESSIONS)).annotate("complexportal", organism=4932)
    assert not list(tmp_path.rglob("*.tsv"))


@pytest.mark.parametrize("ids", [["gen0", "gen1", "gen2", "gen3"], ["Y0", "Y1", "Y2", "Y3"]])
def test_complex_portal_reaches_a_network_without_accessions(provider, ids, caplog):
    found = mdsmine.mine(nx.complete_graph(ids))
    with pytest.raises(mdsmine.Error, match="Only 0 of the 4"):
        found.annotate("complexportal", organism="yeast")
    assert "STRING's names could not stand in" in caplog.text
    provider[0].update({path.replace("12.5", "12.0"): content for path, content in FILES.items()})
    assert found.annotate("complexportal", organism="yeast")[0].known_as == "ring"


OBO = """format-version: 1.2

[Term]
id: GO:0000001
name: core
alt_id: GO:0000009
relationship: part_of GO:0000003 ! whole

[Term]
id: GO:0000002
name: lid
is_a: GO:0000003 {source="x"} ! whole
relationship: has_part GO:0000001

[Term]
id: GO:0000003
name: whole
is_a: GO:0005575

[Typedef]
id: part_of
name: part of
"""


@pytest.mark.parametrize("saved", [OBO, OBO.replace("\n", "\r\n").encode("utf-16"), OBO.replace("\n\n", "\n")])
def test_an_ontology_gives_names_and_ancestors(write, saved):
    terms = zip("ABCDEF", (1, 1, 9, 2, 2, 2), strict=True)
    gaf = write(lines(["DB", name, name, "", f"GO:000000{term}", "", "IDA", "", "C"] for name, term in terms), "go.gaf")
    ontology = write(saved, "go.obo")
    for members, name in (("ABC", "core"), ("DEF", "lid"), ("ABCDEF", "whole")):
        [found] = mdsmine.mine(nx.complete_graph(members)).annotate(gaf, ontology=ontology)
        assert (found.status, found.known_as) == ("known", name)
    for reference, given, cause in (
        (write("A B C\n"), ontology, "none of the terms"),
        (gaf, gaf, r"holds no \[Term\]"),
    ):
        with pytest.raises(mdsmine.Error, match=cause):
            mdsmine.mine(nx.complete_graph("ABC")).annotate(reference, ontology=given)
