"""Which columns of a table of pairs hold the two proteins, what else is said of them, and the weight."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.formats import evidence, sample_tables
from mdsmine_loaders.options import WEIGHT, ReadOptions
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.tables import cells, words
from mdsmine_loaders.tables.columns import Column, Header, Table

FORMATS = "BioGRID, STRING, MITAB, SIF, or a list with two proteins and perhaps a weight on each line"
# Cytoscape's name for an edge: "A (pp) B".
EDGE_NAME = r"^(.+?) \(([^()]*)\) (.+)$"
# The main score of SAINT, MiST, CompPASS, BioPlex and Cytoscape's stringApp, each of which writes several.
_KNOWN_SCORES = (
    "saintscore",
    "avgp",
    "mistscore",
    "mist",
    "pint",
    "pinteraction",
    "nwd",
    "nwdscore",
    "wdscore",
    "wd",
    "stringdbscore",
)
_NOT_A_WEIGHT = r"p|q|.*(pval|qval|padj|fdr|evalue|pubmed|pmid|year|taxon|taxid|distance).*"
_IDS = ("id", "suid", "key", "rootindex")
_SIDES = [("a", "b"), ("1", "2"), ("source", "target"), ("bait", "prey"), ("from", "to"), ("x", "y")]
_FACTS = {"name": r"symbol|name", "uniprot": r"uniprot|accession", "entrez": r"entrez|geneid"}


class Choice(NamedTuple):
    """Columns by their places. `facts` has keys such as "name_a" and "uniprot_b", and those of the evidence."""

    a: int
    b: int
    weight: int | None
    facts: dict[str, int]

    def places(self) -> dict[str, int]:
        return {"a": self.a, "b": self.b} | ({} if self.weight is None else {"weight": self.weight}) | self.facts


def choose(table: Table, options: ReadOptions, aside: Collection[int] = ()) -> Choice:
    """The columns `aside` have another use."""
    weight = None if options.weight_column is None else table.place_of(options.weight_column)
    if options.columns:
        places = table.places_of(options.columns, lambda columns: not any(map(_holds_fractions, columns[:2])))
        if len(places) not in (2, 3):
            raise OptionError(
                f"{option_name('columns')} takes two proteins and perhaps a weight, such as SymbolA,SymbolB,pInt."
            )
        a, b, *third = places
        if third and weight not in (None, *third):
            raise OptionError(
                f"{option_name('columns')} names the weight already. Leave out {flag('weight')}, or the third column."
            )
        weight = third[0] if third else weight
        choice = Choice(a, b, weight, evidence.places_in(table, options, {a, b, weight}))
    else:
        attested = evidence.places_in(table, options, {weight})
        choice = _Guess(table, options, [*attested.values(), *aside]).choice(weight)
        choice.facts.update(attested)
    if len(set(choice.places().values())) < len(choice.places()):
        raise OptionError(f"{option_name('columns')} names one column twice.")
    _check_proteins(table, choice, is_guess=not options.columns)
    return choice


def weights_among(header: Header, places: Sequence[int]) -> list[int]:
    """The columns at `places` whose names say that they are weights: the one that is known by name, or else all."""
    if (known := header.find(*_KNOWN_SCORES)) in places:
        return [at for at in places if at == known]
    return [at for at in places if words.heads_weights(header[at])]


def is_doubtful(name: str) -> bool:
    """Whether this names a number of which more is not better."""
    return re.fullmatch(_NOT_A_WEIGHT, cells.column_key(name)) is not None


def _holds_fractions(column: Column) -> bool:
    return column.is_numeric and not column.is_mostly(lambda cell: identifiers.without_decimals(cell).isdecimal())


def _holds_signs(column: Column) -> bool:
    """Whether it says that one protein activates or inhibits the other, which is no weight."""
    numbers = {cells.number(cell) if cells.is_number(cell) else None for cell in column.filled}
    return -1 in numbers and numbers <= {-1, 0, 1}


def _check_proteins(table: Table, choice: Choice, *, is_guess: bool) -> None:
    rows = table.sample()
    for at in (choice.a, choice.b) if rows else ():
        values = [row[at] for row in rows]
        if 2 * len(edges := [value for value in values if re.match(EDGE_NAME, value)]) > len(values):
            cause = f"column {at + 1} holds whole interactions, such as {quoted(edges[0])}, and not one protein"
            raise table.origin.fault(
                table.first_line, cause, f"Leave out {flag('columns')} and {flag('header', True)}."
            )
        is_fraction = all(re.fullmatch(r"0?[.,]\d+|1([.,]0*)?|0", value) for value in values)
        if is_guess and is_fraction and not all(map(str.isdecimal, values)):
            cause = f"column {at + 1} holds weights such as {quoted(values[0])} where a protein should be"
            raise table.origin.fault(
                table.first_line, cause, f"Use one separator throughout, or choose the columns with {flag('columns')}."
            )


def _are_accessions(names: Collection[str]) -> bool:
    return 2 * sum(bool(identifiers.accessions_in(name)) for name in names) > len(names)


class _Guess:
    """The columns of a table that the user has not named, where there is one sensible choice."""

    def __init__(self, table: Table, options: ReadOptions, aside: Collection[int]) -> None:
        """The columns `aside` have another use."""
        self._table, self._rows, self._needs_weight = table, table.sample(), options.needs_weights
        self._names = table.header or Header([""] * table.width)
        self._keys = self._names.keys
        self._filled = [at for at in range(table.width) if not self._rows or any(row[at] for row in self._rows)]
        if options.evidence is not None:
            self._filled = [at for at in self._filled if at not in aside]
        self._filled = [at for at in self._filled if at not in table.marks]
        self._aside = aside
        if table.header and self._keys[0] in ("", "unnamed0", "index", "row") and len(self._filled) > 2:
            self._filled = [at for at in self._filled if at]  # Row numbers from pandas or R.

    def _is_numeric(self, at: int) -> bool:
        return sum(cells.is_number(row[at]) for row in self._rows) > 0.5 * len(self._rows)

    def choice(self, named_weight: int | None) -> Choice:
        weights = weights_among(self._names, self._filled) if named_weight is None else [named_weight]
        proteins, facts = self._proteins([*weights, *self._aside])
        self._check_no_stand_in(proteins)
        rest = [at for at in self._filled if at not in proteins and at not in facts.values()]
        if not weights and len(rest) == 1 and (not self._table.header or self._is_numeric(rest[0])):
            weights = [at for at in rest if at not in self._aside and not _holds_signs(self._table.columns[at])]
        is_unclear = named_weight is None and (len(weights) > 1 or any(is_doubtful(self._names[at]) for at in weights))
        if len(proteins) != 2 or (is_unclear and self._needs_weight):
            raise self._refusal(proteins)
        weights = [] if is_unclear else weights
        if self._needs_weight:
            ignored = [at for at in rest if at not in weights and at not in self._aside]
            self._warn(ignored, weights, is_named=named_weight is not None)
        return Choice(proteins[0], proteins[1], weights[0] if weights else None, facts)

    def _check_no_stand_in(self, proteins: list[int]) -> None:
        """If the header's column of proteins is empty, a column of notes or scores must not take its place."""
        headed = [at for at, name in enumerate(self._names) if words.heads_partners(name)]
        empty = [at for at in headed if self._keys[at] not in ("id", "name") and not any(row[at] for row in self._rows)]
        if self._rows and empty and len(set(proteins).intersection(headed)) == 1:
            cause = f"the column {quoted(self._names[empty[0]])} is empty in the first rows"
            remedy = f"Fill in a protein in each row, or name the two columns of proteins with {flag('columns')}."
            raise self._table.origin.fault(self._table.first_line, cause, remedy)

    def _proteins(self, weights: list[int]) -> tuple[list[int], dict[str, int]]:
        filled = self._filled
        proteins = [at for at in filled if words.heads_partners(self._names[at]) and at not in weights]
        if len(proteins) > 2:  # Gephi's "Id" and Cytoscape's "name" belong to the edge.
            proteins = [at for at in proteins if self._keys[at] not in ("id", "name")]
        if len(filled) > 3 and (paired := self._paired()):
            # Where just two columns are headed like proteins, those are the ids, whichever others come in pairs.
            return paired if len(proteins) != 2 or sorted(paired[0]) == proteins else (proteins, {})
        if len(filled) <= 3 and (
            len(proteins) != 2 or (not weights and proteins != filled[:2] and self._is_numeric(filled[2]))
        ):
            return [at for at in filled if at not in weights][:2], {}
        return proteins, {}

    def _paired(self) -> tuple[list[int], dict[str, int]] | None:
        """Columns come in twos that differ only in their side, such as GeneA and GeneB, or Bait and Prey."""
        place = {self._keys[at]: at for at in reversed(self._filled)}
        if {"bait", "preygene"} <= place.keys():
            return self._of_saint(place["bait"], place.get("prey"), place["preygene"])
        kinds = defaultdict(list)
        for key, at in sorted(place.items(), key=lambda item: item[1]):
            for mine, theirs in _SIDES:
                for side in re.finditer(mine, key) if words.heads_partners(key) else ():
                    stem = key[: side.start()] + key[side.end() :]
                    if (other := place.get(key[: side.start()] + theirs + key[side.end() :])) is not None:
                        kinds[next((fact for fact, words in _FACTS.items() if re.search(words, stem)), "id")].append(
                            [at, other]
                        )
        if not kinds or any(len(pairs) > 1 for pairs in kinds.values()):
            return None
        best = next(kind for kind in ("id", "entrez", "uniprot", "name") if kind in kinds)
        facts = {
            f"{kind}_{side}": at
            for kind, [pair] in kinds.items()
            if kind != best
            for side, at in zip("ab", pair, strict=True)
        }
        return kinds[best][0], facts

    def _of_saint(self, bait: int, prey: int | None, gene: int) -> tuple[list[int], dict[str, int]]:
        """SAINT names a prey twice. The column to take is the one that names proteins as the baits are named."""
        baits = {row[bait] for row in self._rows}

        def likeness(at: int) -> tuple[int, bool]:
            preys = {row[at] for row in self._rows}
            return len(baits & preys), _are_accessions(preys) == _are_accessions(baits)

        if prey is not None and likeness(prey) > likeness(gene):
            return [bait, prey], {"name_b": gene}
        return [bait, gene], {}

    def _refusal(self, proteins: list[int]) -> Exception:
        table, numeric = self._table, [at for at in self._filled if self._is_numeric(at)]
        fault = table.origin.fault
        if len(proteins) != 2 and len(numeric) > 3 and len(numeric) >= len(self._filled) - 1 and self._has_no_two_ids():
            cause = "this is a matrix of numbers, but its rows and columns are not named by the same proteins"
            remedy = f"Name them, as in an adjacency matrix. {sample_tables.ways_to_load()}"
            return fault(table.first_line, cause, remedy)
        example = "SymbolA,SymbolB,pInt" if table.header else "1,2,3"
        remedy = f"Name them with {flag('columns')}, as in {flag('columns')} {example}. Or give {FORMATS}."
        if len(proteins) == 2:
            remedy = (
                f"Name a weight of which more is better with {flag('weight')}, or give {flag('unweighted', True)}. "
                f"{flag('columns')} names all three."
            )
        if table.separator in (",", " ") and not table.header:
            remedy += f" If names or weights hold {cells.SEPARATORS[table.separator]}, save the file with tabs."
        cause = "the format is not recognised: it is unclear which columns hold the two proteins and any weight"
        return table.question(cause, remedy)

    def _has_no_two_ids(self) -> bool:
        """Entrez ids are numbers too, but whole and large ones."""
        could_be_ids = (
            at
            for at in self._filled
            if not self._is_numeric(at)
            or (all(row[at].isdecimal() for row in self._rows) and any(len(row[at]) > 2 for row in self._rows))
        )
        return len(list(could_be_ids)) < 2

    def _warn(self, ignored: list[int], weights: list[int], *, is_named: bool) -> None:
        names, line, warn = self._names, self._table.first_line, self._table.origin.warn
        if ignored and not (weights and self._keys[weights[0]] in _KNOWN_SCORES):
            listed = ", ".join(names[at] or str(at + 1) for at in ignored)
            could_weigh = any(self._is_numeric(at) and not is_doubtful(names[at]) for at in ignored)
            advice = f" {flag('weight')} takes a score from one, if more is better there." if could_weigh else ""
            warn(line, f"columns not used: {listed}.{advice}")
        for at in weights_among(names, range(len(names))) if not weights else ():
            if at not in self._filled and at not in self._aside:
                warn(
                    line,
                    f"the column {quoted(names[at])} is empty in the first rows, so it was not taken for the weight.",
                )
        if weights and self._table.header and not is_named and not weights_among(names, weights):
            warn(line, f"the column {quoted(names[weights[0]])} was taken for the weight.")


def weight_beside(table: Table, taken: Sequence[int], options: ReadOptions) -> int | None:
    """The weight's column in a table whose proteins are known to be at `taken`."""
    if options.weight_column is not None:
        return table.place_of(options.weight_column)
    if not options.needs_weights:
        return None
    header, rows = table.header or Header([""] * table.width), table.sample()
    others = [at for at in range(table.width) if at not in taken and header.keys[at] not in _IDS]
    numeric = [
        at for at in others if 2 * sum(cells.is_number(row[at]) for row in rows) > sum(bool(row[at]) for row in rows)
    ]
    named = [at for at in weights_among(header, numeric) if not is_doubtful(header[at])]
    chosen = [at for at in named if header.keys[at] == WEIGHT] or named or ([] if table.header else numeric)
    if len(chosen) > 1:
        cause = f"which of these is the weight: {', '.join(table.columns[at].title for at in chosen)}"
        raise table.question(cause, f"Name it with {flag('weight')}, or give {flag('unweighted', True)}.", chosen)
    for at in weights_among(header, others) if not chosen else ():
        if at not in numeric and any(row[at] for row in rows):
            table.origin.warn(None, f"{quoted(header[at])} holds too few numbers, so each interaction counts as 1.")
    if numeric and not chosen:
        listed = ", ".join(header[at] for at in numeric[:8])
        table.origin.warn(
            None,
            f"no number is named as a weight, so each interaction counts as 1. {flag('weight')} can name one of: "
            f"{listed}.",
        )
    return chosen[0] if chosen else None
