"""Write a run as a picture or a page. matplotlib and the layouts are imported only here, when they are needed."""

from functools import partial
from pathlib import Path

from mdsmine.analysis.contribution import marked
from mdsmine.analysis.details import Details
from mdsmine.files import write_whole
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Result
from mdsmine.model.summaries import ReportSummary
from mdsmine.output import endings
from mdsmine.output.notebook import pictured


def complex_picture(result: Result, shown: Details, seen_in: str | None, overlay: Overlay | None, kind: str) -> bytes:
    from mdsmine.output.pictures.complex_plot import draw

    return draw(shown, kind, marked(shown.complex, shown.interactions, result.network.facts, seen_in), overlay)


def write_map(result: Result, overlay: Overlay | None, output: str | Path) -> ReportSummary:
    from mdsmine.output.pictures.map_plot import draw

    kind = endings.picture_kind(output, "--output")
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
