"""The short table of complexes that the terminal and a notebook show."""

import html
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mdsmine.model import tiers
from mdsmine.model.complex import PROPERTIES, Property, extended
from mdsmine.model.result import Listing, Result
from mdsmine.output import text

_IN_A_REPR, _WIDTH, _NAMES, _LONGEST_TITLE = 10, 140, 10, 48


def header_and_rows(listed: Sequence[Listing]) -> tuple[list[str], list[list[object]]]:
    """Each of `listed` has a complex's properties, its `members`, and perhaps its `known_as`."""
    columns = [
        each
        for each in PROPERTIES
        if each.style is not None and any(_says_something(row.get(each.name)) for row in listed)
    ]
    matched, has_variants = any(map(_known_as, listed)), any("relation" in row for row in listed)

    def line(row: Listing) -> list[object]:
        figures = [_figure(each, row) for each in columns]
        if has_variants:
            figures.append(f"{row['number']}: {row['relation']}" if "relation" in row else "")
        if matched:
            figures.append(text.cut(_known_as(row) or "-", _LONGEST_TITLE))
        return [*figures, _members(row)]

    header = [each.name for each in columns]
    if has_variants:
        header.append("variant")
    if matched:
        header.append("best match")
    header.append("members (attachments)" if any(len(_core(row)) < row["size"] for row in listed) else "members")
    return header, list(map(line, listed))


def _says_something(value: object) -> bool:
    return value is not None and value is not False


def _figure(column: Property, row: Listing) -> object:
    value = row.get(column.name)
    if column.name == "confidence" and value is not None:
        return tiers.as_text(value)
    if column.name == "tier" and row.get("publications") == 1:
        return f"{value} (one paper)"
    if column.kind is bool:
        return "yes" if value else ""
    return format(value, column.style or "") if column.kind is float and value is not None else value


def _known_as(row: Listing) -> str | None:
    """Its earned name, or else that of the known complex which it extends."""
    return row.get("known_as") or extended(row.get("status"), row.get("known", ()))


def _core(row: Listing) -> list[str]:
    """A run of format version 1 has no roles, and is shown as all core."""
    return list(row["core" if "core" in row else "members"])


def _members(row: Listing) -> str:
    """The core, and then the attachments in brackets. A long list is cut short."""
    core = _core(row)
    attachments = list((Counter[str](row["members"]) - Counter(core)).elements())
    room = row["size"] if row["size"] <= _NAMES + 1 else _NAMES
    shown = attachments[: max(0, room - len(core))]
    more = f" and {row['size'] - room:,} more" if row["size"] > room else ""
    return ", ".join(core[:room]) + (f" ({', '.join(shown)})" if shown else "") + more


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
    body = f"<p>{html.escape(_heading(result))}</p>{table if rows else ''}" + "".join(
        f"<p>{each}</p>" for each in _rest(result)
    )
    # The classes keep MathJax from reading a name with dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def _heading(result: Result) -> str:
    count, covered = len(result.without_variants().complexes), len(result.ranks_of)
    variants = f" and {len(result.complexes) - count:,} variant(s)" if len(result.complexes) > count else ""
    where = f'"{text.safe(result.run["network"])}" ({result.run["method"]})'
    return f"{text.complexes(count)}{variants} covering {covered:,} proteins in the network {where}"


def _first_rows(result: Result) -> tuple[list[str], list[list[object]]]:
    first = result.complexes[:_IN_A_REPR]
    return header_and_rows(list(map(replace(result, complexes=first).listing, first)))


def _rest(result: Result) -> list[str]:
    more = len(result.complexes) - _IN_A_REPR
    return [f"... and {more:,} more"] if more > 0 else []
