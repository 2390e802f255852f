"""Each kind of table, and the ways in which people save one again."""

import bz2
import csv
import gzip
import io
import lzma

from hypothesis import strategies as st

from tests.support.files import TAB2, pairs, tab2_row, zipped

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
    "source and target": (
        ["source", "target", "directed", "symbol", "score"],
        lambda a, b, s: [NAMES[a], NAMES[b], "FALSE", f"e{a}", s / 1000],
        NAMES.__getitem__,
        True,
    ),
    "id and symbol": (
        ["GeneID1", "Symbol1", "GeneID2", "Symbol2"],
        lambda a, b, s: [900 + a, NAMES[a], 900 + b, NAMES[b]],
        lambda a: str(900 + a),
        False,
    ),
    "bioplex": (
        ["GeneA", "GeneB", "UniprotA", "UniprotB", "SymbolA", "SymbolB", "pW", "pNI", "pInt"],
        lambda a, b, s: [900 + a, 900 + b, f"Q9X{a:03}", f"Q9X{b:03}", NAMES[a], NAMES[b], 0.01, 0.02, s / 1000],
        lambda a: str(900 + a),
        True,
    ),
    "omnipath": (
        ["source", "target", "source_genesymbol", "target_genesymbol", "is_directed", "is_stimulation"],
        lambda a, b, s: [f"Q9X{a:03}", f"Q9X{b:03}", NAMES[a], NAMES[b], 1, 0],
        "Q9X{:03}".format,
        False,
    ),
    "saint": (
        ["Bait", "Prey", "PreyGene", "Spec", "AvgP", "MaxP", "SaintScore", "FoldChange", "BFDR"],
        lambda a, b, s: [NAMES[a], f"Q9X{b:03}", NAMES[b], "8|12", 0.1, 0.2, s / 1000, 20.0, 0.01],
        NAMES.__getitem__,
        True,
    ),
    "mist": (
        ["Bait", "Prey", "Abundance", "Reproducibility", "Specificity", "MIST", "Ip"],
        lambda a, b, s: [NAMES[a], NAMES[b], 0.01, 0.5, 0.9, s / 1000, "run1"],
        NAMES.__getitem__,
        True,
    ),
    "cytoscape": (
        ["interaction", "name", "selected", "stringdb::experiments", "stringdb::score"],
        lambda a, b, s: ["pp", f"{NAMES[a]} (pp) {NAMES[b]}", "false", 0.3, s / 1000],
        NAMES.__getitem__,
        True,
    ),
    "extended sif": (
        ["PARTICIPANT_A", "INTERACTION_TYPE", "PARTICIPANT_B", "INTERACTION_DATA_SOURCE"],
        lambda a, b, s: [NAMES[a], "interacts-with", NAMES[b], "One"],
        NAMES.__getitem__,
        False,
    ),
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
