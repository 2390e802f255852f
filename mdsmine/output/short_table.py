"""The short table of complexes that the terminal and a notebook show."""

import html
from collections.abc import Sequence

from mdsmine.model.complex import PROPERTIES, Complex, properties_of
from mdsmine.model.result import Listing, Result
from mdsmine.output import text

_IN_A_REPR, _WIDTH = 10, 120


def header_and_rows(listed: Sequence[Listing]) -> tuple[list[str], list[list[object]]]:
    """Each of `listed` has a complex's properties, its `members`, and perhaps its `match`."""
    columns = [each for each in PROPERTIES if each.style is not None]
    matched = any(row.get("match") for row in listed)

    def line(row: Listing) -> list[object]:
        # Whole numbers stay numbers, which a table aligns to the right.
        figures = [row[name] if kind is int else format(row[name], style or "") for name, kind, _, style in columns]
        match = [row["match"]["name"] if row["match"] else "-"] if matched else []
        return [*figures, *match, row["members"]]

    return [*(each.name for each in columns), *["best match"] * matched, "members"], list(map(line, listed))


def as_text(result: Result) -> str:
    if not result.complexes:
        return _heading(result)
    return "\n".join([_heading(result), text.aligned(*_first_rows(result), width=_WIDTH), *_rest(result)])


def as_html(result: Result) -> str:
    def row(tag: str, values: Sequence[object]) -> str:
        cells = (f'<{tag} style="text-align:left">{html.escape(text.cell(value))}</{tag}>' for value in values)
        return f"<tr>{''.join(cells)}</tr>"

    header, rows = _first_rows(result)
    table = (
        f"<table><thead>{row('th', header)}</thead><tbody>{''.join(row('td', each) for each in rows)}</tbody></table>"
    )
    body = f"<p>{html.escape(_heading(result))}</p>{table * bool(rows)}" + "".join(
        f"<p>{each}</p>" for each in _rest(result)
    )
    # The classes keep MathJax from reading a name with dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def _heading(result: Result) -> str:
    count, covered = len(result.complexes), len(result.ranks_of)
    where = f'"{text.safe(result.run["network"])}" ({result.run["method"]})'
    return f"{count:,} complex{'es' * (count != 1)} covering {covered:,} proteins in the network {where}"


def _first_rows(result: Result) -> tuple[list[str], list[list[object]]]:
    return header_and_rows([_row(each) for each in result.complexes[:_IN_A_REPR]])


def _row(each: Complex) -> Listing:
    """Unlike `Result.listing`, this never asks the network for anything, so a repr cannot fail."""
    return {**properties_of(each), "members": list(each.names), "match": each.match}


def _rest(result: Result) -> list[str]:
    more = len(result.complexes) - _IN_A_REPR
    return [f"... and {more:,} more"] * (more > 0)
