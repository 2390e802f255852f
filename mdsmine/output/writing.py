"""Write an answer as a picture, a page or a table. matplotlib and the layouts are imported when they are needed."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mdsmine.analysis import known_sets, lookup
from mdsmine.analysis.details import Details, marked
from mdsmine.errors import Error, UsageError
from mdsmine.files import write_whole
from mdsmine.model.network import Protein
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Listing, Result
from mdsmine.model.summaries import Compared, Enrichment, Hits, Partner, ReportSummary, Shift, Shifts
from mdsmine.output import file_types, run_sheets, sheets
from mdsmine.output.tables import Answer, pictured
from mdsmine.progress import log
from mdsmine_loaders.flags import flag

if TYPE_CHECKING:
    from mdsmine.analysis.comparison import Comparison

_LARGEST_PICTURE = 600


def check_drawable(size: int) -> None:
    if size > _LARGEST_PICTURE:
        raise Error(
            f"This complex has {size:,} members, and a picture can hold {_LARGEST_PICTURE:,}. Nothing was drawn.\n"
            f"For a table of its members, give {flag('output')} in place of {flag('plot')}."
        )


def complex_picture(result: Result, shown: Details, seen_in: str | None, overlay: Overlay | None, kind: str) -> bytes:
    from mdsmine.output.pictures.complex_plot import draw

    return draw(shown, kind, marked(shown.complex, shown.interactions, result.network.facts, seen_in), overlay)


def of_an_outsider(result: Result, protein: Protein, output: str | Path | None) -> Listing:
    """What `show` gives and writes for a protein that is in no complex. `result` has its partners' complexes."""
    described = lookup.as_outsider(result, protein) | known_sets.about_protein(result, protein.id)
    partners = sheets.sheet_of("partners", described["partners"], Partner.__annotations__)
    sheets.write(output, partners, described, {"protein": protein.name} | sheets.parameters_of(result))
    return described


def of_a_known_complex(
    result: Result, seen: known_sets.Seen, overlay: Overlay | None, plot: str | Path | None, output: str | Path | None
) -> Listing:
    def draw(kind: str) -> bytes:
        from mdsmine.output.pictures.complex_plot import draw_known

        return draw_known(seen, kind, overlay)

    described = known_sets.as_json(result, seen)
    if plot is not None:
        write_whole(plot, draw(file_types.ending_of(plot)))
    rows = [[name, "member", None] for name in described["members"]]
    rows += [[name, "absent", None] for name in described["absent"] or ()]
    rows += [[each["protein"], "neighbour", each["partners"]] for each in described["neighbours"]]
    proteins = sheets.Sheet("proteins", ["protein", "role", "partners"], rows)
    if overlay is not None:
        values = described["values"] = {each.name: overlay.proteins.get(key) for key, each in seen.proteins.items()}
        proteins = sheets.Sheet("proteins", [*proteins.columns, "value"], [[*row, values.get(row[0])] for row in rows])
    sheets.write(output, proteins, described, {"known complex": seen.known.name} | sheets.parameters_of(result))
    answer: Listing = pictured(described, partial(draw, "svg"))
    return answer


def of_hits(
    result: Result,
    found: Hits | Shifts,
    overlays: Sequence[Overlay],
    max_fdr: float,
    output: str | Path | None,
    *,
    known: bool,
) -> Answer:
    """What `hits` gives and writes, for a list of genes or for columns of values."""
    if not found["complexes"] and not known and result.catalogues:
        log.info("With %s, the known complexes are tested in place of these.", flag("known", True))
    kind = file_types.table_kind(output, "html", *file_types.PICTURES)
    row_type = Enrichment if "background" in found else Shift
    overlay = None if known or len(overlays) > 1 else overlays[0]
    if output is not None and kind in ("html", *file_types.PICTURES):
        if overlay is None:
            raise UsageError(
                f"A picture shows neither {flag('known', True)} nor several columns. Give {flag('output')} a table."
            )
        (write_report if kind == "html" else write_map)(result, overlay, output)
    elif output is not None:
        asked: dict[str, object] = {"value": ", ".join(each.title for each in overlays)}
        if "background" in found:
            asked = {"genes": found["genes"], "background": found.get("background")}
        members = [run_sheets.members_of(result, overlay.significant, overlay)] if overlay and kind == "xlsx" else []
        sheet = sheets.sheet_of("hits", found["complexes"], row_type.__annotations__)
        sheets.write(output, sheet, found, sheets.parameters_of(result) | asked | {"max_fdr": max_fdr}, members)
    return Answer(found, row_type)


def of_a_comparison(found: "Comparison", first: Result, second: Result, output: str | Path | None) -> list[Compared]:
    rows = [fate.row for fate in found.fates]
    if output is not None and file_types.ending_of(output) == "html":
        from mdsmine.output.report import of_comparison, page

        write_whole(output, page.render_page(of_comparison.content(found)))
    else:
        parameters = {f"first: {name}": value for name, value in sheets.parameters_of(first).items()}
        parameters |= {f"second: {name}": value for name, value in sheets.parameters_of(second).items()}
        sheets.write(output, sheets.sheet_of("comparison", rows, Compared.__annotations__), rows, parameters)
    return rows


def write_map(result: Result, overlay: Overlay | None, output: str | Path) -> ReportSummary:
    from mdsmine.output.pictures.map_plot import draw

    kind = file_types.picture_kind(output, "output")
    picture = draw(result, kind, overlay)
    write_whole(output, picture)
    as_svg = partial(bytes, picture) if kind == "svg" else partial(draw, result, "svg", overlay)
    summary: ReportSummary = pictured(_summary(result, output), as_svg)
    return summary


def write_report(result: Result, overlay: Overlay | None, output: str | Path) -> ReportSummary:
    from mdsmine.output.report import of_run, page

    write_whole(output, page.render_page(of_run.content(result, overlay)))
    return _summary(result, output)


def _summary(result: Result, output: str | Path) -> ReportSummary:
    run = result.run
    return ReportSummary(network=run["network"], run=run["name"], complexes=len(result.complexes), output=str(output))
