"""Write the answer of `contrast` as tables, a workbook, a page or a picture."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from mdsmine.files import write_whole
from mdsmine.model.contrast import Contrast, Contrasted, TestedComplex, TestedProtein
from mdsmine.model.known import described
from mdsmine.output import file_types, sheets
from mdsmine.output.tables import Rows, pictured
from mdsmine.progress import log
from mdsmine.version import VERSION

_MEANINGS = {
    "name": "The complex.",
    "source": "The catalogue of a known complex.",
    "rank": "The rank of a mined complex.",
    "size": "Its number of subunits. Paralogues that stand in for each other count as one.",
    "measured": "How many of its subunits have a ratio.",
    "found": "How many of its subunits are hits.",
    "hits": "Its proteins that are hits.",
    "missing": "In a pull-down, the subunits that did not come down. Otherwise, those that were not measured.",
    "members": "Its proteins that have a ratio.",
    "median": "The median log2 ratio of its members.",
    "p_value": "That of the moderated t test. It is empty if there were too few values.",
    "fdr": "The false discovery rate, by Benjamini and Hochberg.",
    "direction": "Whether it is higher or lower in the group than in what that was tested against.",
    "moves": "Whether it moves as a whole. If not, it is listed because a subunit departs.",
    "departing": "The members whose ratio differs from that of the rest.",
    "abundance": (
        "In a pull-down, the excess over the control as a share of the bait's. For a complex, its preys' median."
    ),
    "has_bait": "Whether the bait is a member.",
    "similar": "The known complexes that are much the same, and that this row stands for too.",
    "reported": "How much of a complex small-scale studies have reported, or whether they have a hit with the bait.",
    "protein": "The gene symbol, or else the id.",
    "protein_id": "The id of the leading protein in the table's row.",
    "log2_ratio": "The logarithm of the group over what it was tested against.",
    "hit": "Whether both the false discovery rate and the ratio pass their limits.",
    "values": "In how many samples of the group it was measured.",
    "values_against": "The same for the group that this was tested against.",
}


def written(found: Contrasted, plot: str | Path | None, output: str | Path | None) -> Any:
    """Write what is asked for, and give the answer as Python's users get it."""
    answer = found.answer
    if plot is not None:
        write_whole(plot, volcano(found, file_types.ending_of(plot)))
    if output is not None and file_types.ending_of(output) == "html":
        from mdsmine.output.report.of_contrast import page_of

        write_whole(output, page_of(found, parameters_of(answer)))
    elif output is not None:
        _write_tables(answer, Path(output))
    tables = {
        "proteins": Rows(answer["proteins"], TestedProtein),
        "complexes": Rows(answer["complexes"], TestedComplex),
    }
    return pictured({**answer, **tables}, partial(volcano, found, "svg"))


def volcano(found: Contrasted, kind: str) -> bytes:
    from mdsmine.output.pictures.volcano import draw

    return draw(found, kind)


def parameters_of(answer: Contrast) -> Mapping[str, object]:
    plain = ("table", "group", "against", "bait", "quantity", "scale", "max_fdr", "min_ratio")
    # A sample can be named after the path of its raw file, which a page for sharing is not to give away.
    samples = {
        f"samples of {label}": [
            column.replace("\\", "/").rpartition("/")[2] if column.count("/") + column.count("\\") > 1 else column
            for column in columns
        ]
        for label, columns in answer["samples"].items()
    }
    return {name: answer.get(name) for name in plain} | {
        "rows left out": answer["left_out"] or None,
        **samples,
        "known complexes": answer["knowledge"] and described(answer["knowledge"]),
        "mdsmine": VERSION,
    }


def _write_tables(answer: Contrast, output: Path) -> None:
    complexes = sheets.sheet_of("complexes", answer["complexes"], TestedComplex.__annotations__)
    proteins = sheets.sheet_of("proteins", answer["proteins"], TestedProtein.__annotations__)
    meanings = [[sheet.name, column, _MEANINGS[column]] for sheet in (complexes, proteins) for column in sheet.columns]
    more = [proteins, sheets.Sheet("columns", ["sheet", "column", "meaning"], meanings)]
    sheets.write(output, complexes, answer, {**parameters_of(answer), "methods": answer["methods"]}, more)
    if file_types.table_kind(output) in ("tsv", "csv") and output.is_file() and not output.is_relative_to("/dev"):
        beside = output.with_stem(f"{output.stem}-proteins")
        sheets.write(beside, proteins, None, {})
        log.info("The proteins are in %s.", beside)
