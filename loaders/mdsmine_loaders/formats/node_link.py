"""What GraphML, XGMML, GML and CX have in common: nodes with attributes, and edges that point to them."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import accumulate
from typing import Any

import polars as pl

from mdsmine_loaders import checks, graphs, limits
from mdsmine_loaders.errors import Origin, quoted
from mdsmine_loaders.files import decoding
from mdsmine_loaders.files.opening import UnpackError
from mdsmine_loaders.flags import flag
from mdsmine_loaders.folding import Interactions, PairCollector
from mdsmine_loaders.formats import filters, layout
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables.columns import Header
from mdsmine_loaders.tables.frames import FrameTable
from mdsmine_loaders.tables.opening import Input

_LABELS = ("label", "name", "shared name", "display name")
# What `mdsmine-db export` adds to the interactions.
_OUR_OWN = ["MEMBER_OF", "VARIANT_OF"]


def opening_of(given: Input) -> str:
    """The first characters of a file, in whatever encoding, without a byte-order mark and white space."""
    try:
        return (
            next(decoding.in_utf8(given.chunks(), Origin("")), b"")[:4000]
            .decode(errors="replace")
            .lstrip("\ufeff \t\r\n")
        )
    except UnpackError:
        return ""  # The readers of text come later, and report this with its line.


class NodesAndEdges:
    """A document is read whole, unlike delimited text, since an edge can come before its nodes."""

    def __init__(self, given: Input, kind: str, most_bytes: int) -> None:
        assert given.entry is not None
        self._given, self._kind, self.origin = given, kind, Origin(given.entry.label, "edge")
        self.nodes: dict[str, dict[str, object]] = {}
        self.ends: list[tuple[str, str]] = []
        self._attributes: dict[str, dict[int, str]] = {}
        self._most_bytes, self._most_edges = most_bytes, limits.most_pairs()

    def chunks(self) -> Iterator[bytes]:
        """The size is counted first, so that a file that is too large is refused before minutes of parsing."""
        try:
            if any(size > self._most_bytes for size in accumulate(map(len, self._given.chunks()))):
                cause = f"it is past the limit of {self._most_bytes // 2**20:,} MiB for {self._kind}"
                raise UnpackError(cause, "Export its edges as a table, and load that.")
            yield from self._given.chunks()
        except UnpackError as error:
            raise self.origin.fault(None, *error.args) from None

    def text(self) -> str:
        try:
            return b"".join(decoding.in_utf8(self.chunks(), self.origin)).decode("utf-8-sig")
        except UnpackError as error:
            raise self.origin.fault(None, *error.args) from None

    @contextmanager
    def json_of(self, element: str) -> Iterator[Any]:
        """The file as JSON. Whatever has another shape than its reader expects is reported as damage to `element`."""
        try:
            yield json.loads(self.text())
        except KeyError as error:
            raise self.damaged(f"{element} lacks {error}") from None
        except (ValueError, TypeError, AttributeError, RecursionError) as error:
            raise self.damaged(error) from None

    def damaged(self, cause: object) -> Exception:
        return self.origin.fault(None, f"this is not valid {self._kind} ({cause})", "It may be cut off. Save it again.")

    def add_edge(self, source: object, target: object, attributes: Mapping[str, object]) -> None:
        if len(self.ends) == self._most_edges:
            cause = f"it has more pairs than the limit of {self._most_edges:,}"
            raise self.origin.fault(None, cause, "Keep fewer, or raise MDSMINE_MAX_PAIRS.")
        if source is None or target is None:
            raise self.origin.fault(len(self.ends) + 1, "it lacks a source or a target", "Save the file again.")
        for name, value in attributes.items():
            if isinstance(value, str | int | float) and (
                name in self._attributes or len(self._attributes) < limits.ATTRIBUTES
            ):
                self._attributes.setdefault(str(name), {})[len(self.ends)] = _clean(value)
        self.ends.append((str(source), str(target)))

    def _keys(self, has_own_ids: bool) -> dict[str, str]:
        """What each node is called: its id, or its label where the ids are only a numbering."""
        is_numbering = list(self.nodes) == list(map(str, range(len(self.nodes)))) or all(
            re.fullmatch(r"n\d+", each) for each in self.nodes
        )
        if has_own_ids and not is_numbering and not any("SUID" in each for each in self.nodes.values()):
            return {node: _clean(node) for node in self.nodes}
        labels = {node: _label(attributes) for node, attributes in self.nodes.items()}
        if not any(labels.values()):
            if not has_own_ids and self._kind in ("CX", "CYJS", "XGMML"):  # Their ids are the program's own.
                self.origin.warn(
                    None, "its nodes have no names, so they go by their numbers in the file, which are no genes' ids."
                )
            return {node: _clean(node) for node in self.nodes}
        if merged := len(named := list(filter(None, labels.values()))) - len(set(named)):
            self.origin.warn(
                None, f"{merged:,} node(s) have the label of another, and were taken for the same protein."
            )
        return labels

    def finish(self, options: ReadOptions, *, has_own_ids: bool = False) -> Interactions:
        options.allow(self._kind, "min_score", "rescale", "weight", *filters.TYPE_OPTIONS)
        origin, keys, count = self.origin, self._keys(has_own_ids), len(self.ends)
        if not count:
            raise origin.fault(None, "it has no edges", "Give a file with interactions.")
        for number, ends in enumerate(self.ends, 1):
            if missing := [end for end in ends if end not in keys]:
                raise origin.fault(
                    number, f"it leads to the node {quoted(missing[0])}, which is not listed", "Save the file again."
                )
        attributes = pl.DataFrame(
            {name: [values.get(at, "") for at in range(count)] for name, values in self._attributes.items()}
        )
        frame = pl.DataFrame(
            [(keys[a], keys[b]) for a, b in self.ends], schema=["a", "b"], orient="row"
        ).with_row_index("line", 1)
        table = FrameTable(attributes, origin)
        weight = layout.weight_beside(table, [], options)
        if filters.uses_weights(origin, options, present=weight is not None) and weight is not None:
            frame = frame.with_columns(weight=attributes[:, weight])
        if (kinds := _types_of(attributes, table.header)) is not None:
            frame = frame.with_columns(type=kinds)

        pairs = PairCollector(origin, values=["weight"] if "weight" in frame.columns else [])
        types, frame = filters.InteractionTypes(origin, pairs, options), pairs.count(frame)
        if (own := table.header.find("type")) is not None:
            frame = pairs.drop(frame, "membership of a complex", pl.lit(attributes[:, own].is_in(_OUR_OWN)))
        if not options.keep_non_protein:
            frame = self._between_proteins(pairs, frame)
        pairs.add(filters.weighed(origin, pairs, types.keep(pairs.identified(frame)), options))
        types.check()
        described = {keys[node]: _properties(attributes) for node, attributes in self.nodes.items()}
        found = pairs.finish(self._kind.lower(), options, lambda said: described[said["key"]])
        found.columns = {"weight": table.header[weight]} if "weight" in frame.columns and weight is not None else {}
        return found

    def _between_proteins(self, pairs: PairCollector, frame: pl.DataFrame) -> pl.DataFrame:
        others = {node: kind for node, attributes in self.nodes.items() if (kind := checks.other_kind_in(attributes))}
        lines = [line for line in frame["line"] if not others.keys().isdisjoint(self.ends[line - 1])] if others else []
        if lines:
            ends = {end for line in lines for end in self.ends[line - 1]}
            counts = Counter(kind for node, kind in others.items() if node in ends)
            listed = ", ".join(f"{count:,} {kind}" for kind, count in counts.most_common())
            self.origin.warn(
                None, f"nodes that are no protein were left out: {listed}. {flag('keep_non_protein', True)} keeps them."
            )
        return pairs.drop(frame, checks.NO_PROTEIN, pl.col("line").is_in(lines))


def _types_of(attributes: pl.DataFrame, header: Header) -> pl.Series | None:
    """Each edge's type. Cytoscape's GML has it only in the label, which is "pp" or "A (pp) B"."""
    for key in ("interaction", "sharedinteraction", "type"):
        # Cytoscape gives "-" to an edge that had no interaction when it was imported.
        if (place := header.find(key)) is not None and (kinds := attributes[:, place].replace("-", "")).ne("").any():
            return kinds
    if (place := header.find("label")) is None:
        return None
    labels = attributes[:, place]
    if labels.str.contains(layout.EDGE_NAME).all():
        return labels.str.extract(layout.EDGE_NAME, 2)
    return labels if all(map(filters.USUAL_TYPE.fullmatch, labels.unique())) else None


def _clean(value: object) -> str:
    """JSON can hold half of a character, which no table can."""
    return str(value).strip().encode(errors="replace").decode()


def _label(attributes: Mapping[str, object]) -> str:
    return next(
        (_clean(value) for name in _LABELS if isinstance(value := attributes.get(name), str | int) and value != ""), ""
    )


def _properties(attributes: Mapping[str, object]) -> Mapping[str, object]:
    texts = {name: _clean(value) for name, value in attributes.items() if isinstance(value, str | int)}
    return graphs.protein_properties(
        texts | {"name": texts.get("display name") or texts.get("name") or _label(attributes)}
    )
