"""GraphML, GML, XGMML, CX and Parquet."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdsmine
from mdsmine_loaders import limits
from tests.support.damage import check_outcome, damaged
from tests.support.documents import DOCUMENTS, graphml
from tests.support.examples import sampled
from tests.support.files import pairs, pairs_of
from tests.support.tables import CONTAINERS, EDGES, NAMES

KINDS = pytest.mark.parametrize("kind", DOCUMENTS)
SOME = [("A", "B", 0.5), ("B", "C", 0.9), ("C", "D", 0.7)]


def named(edges):
    return [(NAMES[a], NAMES[b], score / 1000) for (a, b), score in edges.items()]


@KINDS
@sampled
@given(edges=EDGES, container=st.sampled_from(CONTAINERS))
def test_a_network_reads_back(write, kind, edges, container):
    assert pairs_of(mdsmine.read(write(container(DOCUMENTS[kind](named(edges)))))) == pairs(*named(edges))


@KINDS
@sampled
@given(edges=EDGES, draws=st.data())
def test_a_damaged_document_gives_a_network_or_our_error(write, kind, edges, draws):
    whole = DOCUMENTS[kind](named(edges))
    assert pairs_of(mdsmine.read(write(whole))) == pairs(*named(edges))
    check_outcome(write(draws.draw(damaged(whole))))


@KINDS
def test_a_document_that_was_cut_off_is_refused(write, kind):
    with pytest.raises(mdsmine.Error, match="cut off"):
        mdsmine.read(write(DOCUMENTS[kind](SOME)[:-12]))


@KINDS
def test_the_minimum_score_and_the_limits_apply(write, monkeypatch, kind):
    path = write(DOCUMENTS[kind](SOME))
    assert pairs_of(mdsmine.read(path, min_score=0.6)) == pairs(*SOME[1:])
    with pytest.raises(mdsmine.Error, match="longer than the limit"):
        mdsmine.read(write(DOCUMENTS[kind]([*SOME, ("A", "x" * 1001, 0.5)]), "long.txt"))
    monkeypatch.setenv("MDSMINE_MAX_PAIRS", "2")
    with pytest.raises(mdsmine.Error, match="MDSMINE_MAX_PAIRS"):
        mdsmine.read(path)


@KINDS
def test_a_file_is_read_up_to_its_limit_and_refused_past_it_without_being_parsed(write, monkeypatch, kind):
    limit = {"gml": "GML_BYTES", "cx": "JSON_BYTES", "cx2": "JSON_BYTES", "parquet": "PARQUET_BYTES"}.get(
        kind, "XML_BYTES"
    )
    whole = DOCUMENTS[kind](SOME)
    monkeypatch.setattr(limits, limit, len(whole))
    assert pairs_of(mdsmine.read(write(whole))) == pairs(*SOME)
    with pytest.raises(mdsmine.Error, match="past the limit"):
        mdsmine.read(write(whole + b" ", "larger.txt"))
    # A parser would stop at the damage, long before it reached the limit.
    monkeypatch.setattr(limits, limit, 2**20)
    with pytest.raises(mdsmine.Error, match="past the limit of 1 MiB"):
        mdsmine.read(write(whole + b"<<" * 2**19, "damaged.txt"))


@pytest.mark.parametrize("entity", ['"expanded"', 'SYSTEM "{file}"'])
def test_xml_entities_are_refused(write, entity):
    doctype = f"<!DOCTYPE graphml [<!ENTITY e {entity.format(file=write('A', 'other.txt').as_uri())}>]>"
    with pytest.raises(mdsmine.Error, match="entities"):
        mdsmine.read(write(doctype.encode() + graphml(SOME).replace(b"0.5", b"&e;")))


@pytest.mark.parametrize("kind", ["graphml", "xgmml"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_xml_that_was_saved_as_utf_16_is_read_whatever_it_declares(write, kind, encoding):
    edges = [*SOME, ("D", "Müller-β", 0.8)]
    body = DOCUMENTS[kind](edges).decode().removeprefix('<?xml version="1.0"?>')
    text = f'\ufeff<?xml version="1.0" encoding="UTF-8"?>{body}'
    assert pairs_of(mdsmine.read(write(text.encode(encoding)))) == pairs(*edges)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_json_is_read_in_any_encoding_that_a_table_may_have(write, encoding):
    edges = [("A", "Bé€", 0.5)]
    assert pairs_of(mdsmine.read(write(DOCUMENTS["cx2"](edges).decode().encode(encoding)))) == pairs(*edges)


def test_a_weight_that_is_mostly_text_is_not_passed_over_in_silence(write, caplog):
    edges = [("A", "B", "n/a"), ("B", "C", 0.9)]
    assert pairs_of(mdsmine.read(write(DOCUMENTS["cx2"](edges)))) == pairs(("A", "B", 1), ("B", "C", 1))
    assert '"weight" holds too few numbers' in caplog.text
