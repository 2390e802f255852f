"""Every format, written and saved again in the ways people do, gives the same network."""

import bz2
import csv
import gzip
import io
import lzma

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

import mdsmine
from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.references.reading import read_reference
from mdsmine_loaders.text import decoding
from tests.support.files import TAB2, lines, pairs, pairs_of, tab2_row, zipped

NAMES = ["NAN1", "NA", "NULL", "007", "1E5", "ADE5,7", "MF(ALPHA)1", "B'", 'x"y', "Dmel\\CG1", "GP ALPHA 1", "Né1"]
EDGES = st.dictionaries(
    st.tuples(st.integers(0, 11), st.integers(0, 11)).filter(lambda pair: pair[0] < pair[1]),
    st.integers(400, 999),
    min_size=4,
    max_size=12,
)
TAB1 = "INTERACTOR_A INTERACTOR_B OFFICIAL_SYMBOL_A OFFICIAL_SYMBOL_B"
TAB1 += " EXPERIMENTAL_SYSTEM PUBMED_ID ORGANISM_A_ID ORGANISM_B_ID"
MITAB = (
    "#ID(s) interactor A|ID(s) interactor B|Alt. ID(s) interactor A|Alt. ID(s) interactor B|Alias(es) interactor A|"
    "Alias(es) interactor B|Interaction detection method(s)|Publication 1st author(s)|Publication Identifier(s)|"
    "Taxid interactor A|Taxid interactor B|Interaction type(s)|Source database(s)|Interaction identifier(s)|"
    "Confidence value(s)"
)


def mitab_row(a, b, _):
    return [
        *(f"uniprotkb:P{a}", f"uniprotkb:P{b}", "-", "-", *(f"uniprotkb:{NAMES[end]}(gene name)" for end in (a, b))),
        *('psi-mi:"MI:0018"(two hybrid)', "Simulated et al. (2020)", "pubmed:1", "taxid:9606", "taxid:9606"),
        *('psi-mi:"MI:0915"(physical association)', "-", "-", "-"),
    ]


# The header, a row, each protein's id, and whether there are weights.
FORMATS = {
    "edges": (
        ["protein1", "protein2", "weight"],
        lambda a, b, s: [NAMES[a], NAMES[b], s / 1000],
        NAMES.__getitem__,
        True,
    ),
    "bare edges": (None, lambda a, b, s: [NAMES[a], NAMES[b], s / 1000], NAMES.__getitem__, True),
    "pairs": (["Bait", "Prey"], lambda a, b, s: [NAMES[a], NAMES[b]], NAMES.__getitem__, False),
    "bare pairs": (None, lambda a, b, s: [NAMES[a], NAMES[b]], NAMES.__getitem__, False),
    "sif": (None, lambda a, b, s: [NAMES[a], "pp", NAMES[b]], NAMES.__getitem__, False),
    "links": (
        ["protein1", "protein2", "combined_score"],
        lambda a, b, s: [f"9.Y{a}", f"9.Y{b}", s],
        "9.Y{}".format,
        True,
    ),
    "bare links": (None, lambda a, b, s: [f"9.Y{a}", f"9.Y{b}", float(s)], "9.Y{}".format, True),
    "website": (
        ["#node1", "node2", "node1_string_id", "node2_string_id", "database_annotated", "combined_score"],
        lambda a, b, s: [NAMES[a], NAMES[b], f"9.Y{a}", f"9.Y{b}", 0.5, s / 1000],
        "9.Y{}".format,
        True,
    ),
    "api": (
        ["stringId_A", "stringId_B", "preferredName_A", "preferredName_B", "ncbiTaxonId", "score", "tscore"],
        lambda a, b, s: [f"9.Y{a}", f"9.Y{b}", NAMES[a], NAMES[b], 9, s / 1000, 0.1],
        "9.Y{}".format,
        True,
    ),
    "tab1": (
        TAB1.split(),
        lambda a, b, s: [f"Y{a}", f"Y{b}", NAMES[a], NAMES[b], "Two-hybrid", 1, 9, 9],
        "Y{}".format,
        False,
    ),
    "tab2": (TAB2, lambda a, b, s: tab2_row(a, b, names=(NAMES[a], NAMES[b])), str, False),
    "tab3": (
        [name.replace("Pubmed ID", "Publication Source").replace("Organism", "Organism ID") for name in TAB2],
        lambda a, b, s: tab2_row(a, b, pubmed="PUBMED:1", names=(NAMES[a], NAMES[b])),
        str,
        False,
    ),
    "mitab": (MITAB.split("|"), mitab_row, "P{}".format, False),
    "bare mitab": (None, mitab_row, "P{}".format, False),
}
CONTAINERS = [bytes, gzip.compress, bz2.compress, lzma.compress, lambda data: zipped(inner=gzip.compress(data))]
STYLES = st.fixed_dictionaries(
    {
        "separator": st.sampled_from("\t,; "),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "newline": st.sampled_from(["\n", "\r\n", "\r"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
        "case": st.sampled_from([str, str.upper, str.lower]),
        "above": st.sampled_from(["", "# exported on Monday\n", "Supplementary table of interactions\n\n"]),
        "between": st.sampled_from(["", "\n", "# a remark, in passing\n"]),
        "decimal": st.sampled_from(".,"),
        "reordered": st.booleans(),
        "container": st.sampled_from(CONTAINERS),
    }
)


def saved(header, rows, style):
    def line(row):
        cells = [str(cell).replace(".", style["decimal"]) if isinstance(cell, float) else cell for cell in row]
        text = io.StringIO()
        writer = csv.writer(text, delimiter=style["separator"], quoting=style["quoting"], lineterminator="\n")
        writer.writerow(cells[::-1] if header and style["reordered"] else cells)
        return text.getvalue()

    text = (
        style["above"] + (line(map(style["case"], header)) if header else "") + style["between"].join(map(line, rows))
    )
    return style["container"](text.replace("\n", style["newline"]).encode(style["encoding"]))


def example(kind, edges):
    header, row, id_of, weighted = FORMATS[kind]
    expected = pairs(*((id_of(a), id_of(b), score / 1000 if weighted else 1.0) for (a, b), score in edges.items()))
    return header, [row(a, b, score) for (a, b), score in edges.items()], expected


@pytest.mark.parametrize("kind", FORMATS)
@settings(max_examples=20)
@given(edges=EDGES, style=STYLES)
def test_resaved_text(write, kind, edges, style):
    header, rows, expected = example(kind, edges)
    network = mdsmine.read(write(saved(header, rows, style)))
    assert pairs_of(network) == expected
    if "links" not in kind:
        assert {name for _, name in network.to_networkx().nodes(data="name")} == {
            NAMES[end] for pair in edges for end in pair
        }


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
@settings(max_examples=20)
@given(edges=EDGES, style=STYLES, draws=st.data())
def test_a_mutated_file_gives_a_network_or_our_error(write, kind, edges, style, draws):
    header, rows, _ = example(kind, edges)
    content = bytearray(
        saved(header, rows, style | draws.draw(st.sampled_from([{}, {"container": bytes, "encoding": "utf-8"}])))
    )
    for _ in range(draws.draw(st.integers(1, 4))):
        at, cut = draws.draw(st.integers(0, len(content))), draws.draw(st.sampled_from([0, 1, 7, 10_000]))
        content[at : at + cut] = draws.draw(
            st.sampled_from([b"", b"\t", b"\n", b'"', b"\xff", b"\0", b"-", b"9" * 30, b"#"])
        )
    path = write(bytes(content))
    try:
        sets = read_reference(path).sets
    except ReadError as error:
        assert path.name in str(error)
    else:
        members = [member for known in sets for listed in known.members.values() for member in listed]
        assert len(members) > 1
        assert all(member and member == member.strip() and "\0" not in member for member in members)
    try:
        network = mdsmine.read(path)
    except mdsmine.Error as error:
        assert path.name in str(error)
    else:
        assert all(len(pair) == 2 and 0 <= weight <= 1 for pair, weight in pairs_of(network).items())


def test_lines_are_counted_across_blocks(write, monkeypatch):
    monkeypatch.setattr(decoding, "_BLOCK", 1)
    rows = [[f"A{at}", f"B{at}", 0.5] for at in range(90_000)]
    assert mdsmine.read(write(lines(rows).replace("\n", "\r\n"))).interactions == 90_000
    rows[80_000][2] = "high"
    with pytest.raises(mdsmine.Error, match='line 80001: the weight "high"'):
        mdsmine.read(write(lines(rows).replace("\n", "\r\n")))
