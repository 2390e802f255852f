"""Every format, written and saved again in the ways people do, gives the same network."""

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

import mdsmine
from mdsmine_loaders.files import decoding
from mdsmine_loaders.references.reading import read_reference
from tests.support.damage import check_outcome, damaged
from tests.support.examples import sampled
from tests.support.files import FAULTS, lines, pairs, pairs_of
from tests.support.tables import EDGES, FORMATS, NAMES, STYLES, example, saved


@pytest.mark.parametrize("kind", FORMATS)
@sampled
@given(edges=EDGES, style=STYLES)
def test_resaved_text(write, kind, edges, style):
    header, rows, expected = example(kind, edges)
    network = mdsmine.read(write(saved(header, rows, style)))
    assert pairs_of(network) == expected
    if "links" not in kind:
        names = {NAMES[end] for pair in edges for end in pair}
        if "NA" in names and kind in ("id and symbol", "bioplex", "omnipath"):
            # Beside an id, this is how R writes a missing symbol.
            names ^= {"NA", FORMATS[kind][2](NAMES.index("NA"))}
        assert {name for _, name in network.to_networkx().nodes(data="name")} == names


@pytest.mark.parametrize("kind", FORMATS)
def test_resaved_as_a_workbook(tmp_path, kind):
    header, rows, expected = example(kind, {(a, a + 1): 500 + a for a in range(11)})
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Empty")
        book.add_worksheet("Read me").write_row(0, 0, ["Made by", "the lab"])
        book.add_worksheet("Sheet1").write(0, 0, "Remarks")
        sheet = book.add_worksheet("Interactions")
        sheet.write(0, 0, "Table S1. All the interactions")
        for at, row in enumerate([header or [], *rows], 2):
            sheet.write_row(at, 0, row)
    assert pairs_of(mdsmine.read(tmp_path / "book.xlsx")) == expected


@pytest.mark.parametrize("kind", FORMATS)
@sampled
@given(edges=EDGES, style=STYLES, draws=st.data())
def test_a_mutated_file_gives_a_network_or_our_error(write, kind, edges, style, draws):
    header, rows, expected = example(kind, edges)
    plain = draws.draw(st.sampled_from([{}, {"container": bytes, "encoding": "utf-8"}]))
    whole = saved(header, rows, style | plain)
    assert pairs_of(mdsmine.read(write(whole))) == expected
    check_outcome(write(draws.draw(damaged(whole))))


@pytest.mark.parametrize("kind", FORMATS)
def test_damage_to_one_row_is_refused_or_leaves_the_other_rows_as_they_are(write, kind):
    header, rows, expected = example(kind, {(a, a + 1): 500 + a for a in range(11)})
    outcomes = []
    for damage in ("", "x", "#N/A", '"', "9" * 30, 777):
        for place in range(len(rows[-1])):
            last = [*rows[-1][:place], damage, *rows[-1][place + 1 :]]
            try:
                found = pairs_of(mdsmine.read(write(lines([header or [], *rows[:-1], last]))))
            except mdsmine.Error:
                continue
            outcomes.append(len(expected.items() - found.items()))
    assert outcomes
    assert max(outcomes) <= 1


SAMPLES = sorted(each for each in FAULTS.iterdir() if each.stat().st_size < 3000)


def test_most_samples_are_read_before_they_are_damaged():
    assert sum(map(check_outcome, SAMPLES)) > 0.75 * len(SAMPLES)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
@sampled
@given(draws=st.data())
def test_a_mutated_sample_gives_a_result_or_our_error(write, path, draws):
    assert check_outcome(write(path.read_bytes() + b"\n", path.name)) == check_outcome(path)
    check_outcome(write(draws.draw(damaged(path.read_bytes())), path.name))


@sampled
@given(edges=EDGES, style=STYLES, is_triangle=st.booleans())
def test_resaved_matrix(write, edges, style, is_triangle):
    crossings = edges if is_triangle else edges | {(b, a): score for (a, b), score in edges.items()}
    rows = [[name, *(crossings.get((a, b), 0) / 1000 for b in range(len(NAMES)))] for a, name in enumerate(NAMES)]
    network = mdsmine.read(write(saved(["name", *NAMES], rows, style | {"reordered": False})))
    assert pairs_of(network) == pairs(*((NAMES[a], NAMES[b], score / 1000) for (a, b), score in edges.items()))


SETS = {"one": NAMES[:4], "two of them": NAMES[3:8], "3": NAMES[8:]}
LISTINGS = {
    "a row for each member": (
        ["complex", "gene"],
        [[name, each] for name, members in SETS.items() for each in members],
    ),
    "a column of members": (
        ["Complex name", "Size", "Members"],
        [[name, len(each), ";".join(each)] for name, each in SETS.items()],
    ),
    "clusterMaker": (
        ["__mclCluster", "name", "selected"],
        [[name, each, "false"] for name, members in SETS.items() for each in members],
    ),
    "corum": (
        ["complex_id", "complex_name", "subunits_gene_name"],
        [[at, name, ";".join(each)] for at, (name, each) in enumerate(SETS.items())],
    ),
}


@pytest.mark.parametrize("kind", LISTINGS)
@sampled
@given(style=STYLES)
def test_resaved_sets(write, kind, style):
    found = read_reference(write(saved(*LISTINGS[kind], style))).sets
    assert {each.name: list(each.members.values()) for each in found} == {name: [each] for name, each in SETS.items()}


def test_lines_are_counted_across_blocks(write, monkeypatch):
    monkeypatch.setattr(decoding, "_BLOCK", 1)
    rows = [[f"A{at}", f"B{at}", 0.5] for at in range(90_000)]
    assert mdsmine.read(write(lines(rows).replace("\n", "\r\n"))).interactions == 90_000
    rows[80_000][2] = "high"
    with pytest.raises(mdsmine.Error, match='line 80001: the weight "high"'):
        mdsmine.read(write(lines(rows).replace("\n", "\r\n")))
