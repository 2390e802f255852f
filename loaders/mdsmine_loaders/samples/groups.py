"""Which samples are replicates of each other: by their names, or by a sample sheet."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from mdsmine_loaders.errors import OptionError, Origin, quoted, some
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.samples.table import SampleTable
from mdsmine_loaders.tables.cells import BLANKS, column_key
from mdsmine_loaders.tables.columns import Cells, Column, columns_of, question
from mdsmine_loaders.tables.headers import TableKind
from mdsmine_loaders.tables.opening import opened_input

# The places of each group's samples, by its name.
Groups = dict[str, list[int]]
_ENDING = re.compile(r"(?i)\.(raw|d|mzml|mzxml|wiff2?|dia|htrms|mgf)(\.dia)?$")
_NAMED_REPLICATE = re.compile(r"(?i)[\W_]+(?:(?:bio|tech)?[\W_]?rep(?:l|licate)?[\W_]?|[bt]?r)\d+(?=$|[\W_])")
# What programs add to a sample's name: a replicate before it, the file and channel of Proteome Discoverer, the well
# and the run of a timsTOF, and a TMT channel.
_ADDITIONS = (
    re.compile(r"(?i)^(?:(?:bio|tech)?rep(?:licate)?[\W_]?|[bt]?r)\d+[\W_]+"),
    re.compile(r"^F\d+[:.][ .](?:1[23]\d[NC]?[,.][ .])?"),
    re.compile(r"_(?:S\d+[.-][A-H]\d+|Slot\d+[.-]\d+|[A-Z]{2}\d+)_\d+_\d{3,}$"),
    re.compile(r"[\W_]1[23]\d[NC]?$"),
)
_LAST_NUMBER = re.compile(r"(?i)(.*?[^\W_][+)-]?)(?:[\W_]+(?:ip|n|exp|run|s)?\d+|[\W_][a-f]|rep\d+)")
_GLUED_NUMBER = re.compile(r"(.*\D)(\d+)")
_OF_GROUPS = re.compile(r"group|condition|treatment|genotype|bait|factor")
_OF_SHEETS = re.compile(rf"{_OF_GROUPS.pattern}|sample|experiment|replicate|label|file|run|name|column")
_OF_BAITS = ("baitgene", "baitid", "baitprotein", "bait", "gene")
_CONTROL = re.compile(
    r"(?i)(?<![a-z])(controls?|ctrl?|ctl|igg|e?gfp|mock|empty|beads|neg|untagged|parental|wt)(?![a-z])"
)


class Sheet(NamedTuple):
    origin: Origin
    columns: list[Column]
    sha256: str = ""


class Design(NamedTuple):
    groups: Groups
    baits: dict[str, str] | None = None  # what the sheet gives as each group's bait; "" for a control


class _SheetKind(TableKind):
    def is_header(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """A header in other words is read as a row, and names no sample."""
        return (
            len(row) > 1
            and any(_OF_SHEETS.search(key) and key.isalpha() for key in map(column_key, row[:1] + row[-1:]))
            and not any(re.search(r"\d", cell) for cell in row)
        )

    def is_row(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        return len(row) == width > 1 and any(re.search(r"\d", cell) for cell in row)

    def heads_data(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        has_digits = (any(re.search(r"\d", cell) for cell in each) for each in (row, *below[:1]))
        return list(has_digits) == [False, True]


def read_sheet(source: object) -> Sheet:
    """A file, a data frame, or a dict with the group of each sample."""
    if isinstance(source, Mapping):
        rows = [[str(sample), str(group)] for sample, group in source.items()]
        return Sheet(Origin("The sample sheet", "row"), columns_of(["sample", "group"], rows))
    with opened_input(source) as given:
        table = given.table(_SheetKind)
        rows = [list(row) for _, row in table.rows(min(2, table.width))]
    return Sheet(table.origin, columns_of(table.header, rows), given.sha256)


def short_name(sample: str) -> str:
    """Without the folder and the ending of a raw file, or the number that Spectronaut puts before it."""
    name = re.sub(r"^(\[\d+\] |X\.\d+\.\.)", "", sample)
    return _ENDING.sub("", re.split(r"[\\/]", name)[-1] if _ENDING.search(name) else name)


def groups_by_name(samples: Sequence[str]) -> Groups:
    """The samples' names less their replicate. If that leaves each by itself, what names the run is dropped too."""
    names = list(map(short_name, samples))
    groups = _grouped(_without_replicates(names))
    if len(groups) < len(names):
        return groups
    others = (_grouped(_without_replicates(shorter)) for shorter in _without_runs(names))
    return next((each for each in others if 1 < len(each) < len(names)), groups)


def _without_runs(names: Sequence[str]) -> Iterator[list[str]]:
    """The names without an addition that all have, and then without a running number and all that is before it."""
    for addition in _ADDITIONS:
        if all(map(addition.search, names)):
            names = [addition.sub("", name) for name in names]
            yield names
    words = [re.split(r"(?<=[_ .-])", name) for name in names]
    for place in range(min(map(len, words)) - 1):
        column = [each[place] for each in words]
        if len(set(column)) == len(column) and all(re.search(r"\d\d", word) for word in column):
            yield ["".join(each[place + 1 :]) for each in words]


def _grouped(labels: Sequence[str]) -> Groups:
    groups = defaultdict(list)
    for place, label in enumerate(labels):
        groups[label].append(place)
    return dict(groups)


def _without_replicates(names: Sequence[str]) -> list[str]:
    """A number straight after a word is a replicate only if it counts on, since MED4 and MED6 are two genes."""
    stems, glued = [], defaultdict(list)
    for place, name in enumerate(names):
        stem = _NAMED_REPLICATE.sub("", name)
        if stem == name and (found := _LAST_NUMBER.fullmatch(name)):
            stem = found[1]
        elif stem == name and (found := _GLUED_NUMBER.fullmatch(name)):
            glued[found[1]].append((int(found[2]), place))
        stems.append(stem)
    last = 0
    for stem, numbered in sorted(glued.items(), key=lambda item: min(item[1])):
        numbers = sorted(number for number, _ in numbered)
        is_counting = len(numbers) > 1 and all(0 < b - a <= 2 for a, b in pairwise(numbers))
        if is_counting and (numbers[0] <= 2 or numbers[0] == last + 1):
            last = numbers[-1]
            for _, place in numbered:
                stems[place] = stem
    return stems


def _words(text: str) -> str:
    """So that one name lies within another only word for word."""
    return " ".join(["", *re.findall(r"[^\W_]+|[+]", text.lower()), ""])


class _Samples:
    """Finds a table's samples by the names that a sheet has for them."""

    def __init__(self, table: SampleTable) -> None:
        self._spellings = [
            (column, name, short_name(name)) for column, name in zip(table.columns, table.samples, strict=True)
        ]
        # R puts an X before a name that does not start with a letter.
        self._words = [[_words(re.sub(r"^X(?=[\d.])", "", each)) for each in names] for names in self._spellings]

    def called(self, cell: str) -> list[int]:
        if cell in BLANKS:
            return []
        whole, part = _words(cell), _words(short_name(cell))
        ways = (
            (at for at, names in enumerate(self._spellings) if cell in names),
            (at for at, words in enumerate(self._words) if whole in words or part in words),
            (at for at, words in enumerate(self._words) if part in words[0]),
            (at for at, names in enumerate(self._spellings) if cell in names[1] and not cell.isdecimal()),
        )
        return next(filter(None, map(list, ways)), [])


def design_of(table: SampleTable, sheet: Sheet | None, wanted: Sequence[str]) -> Design:
    """`wanted` are the groups that the user has named, by which a sheet's column of groups is told."""
    if sheet is None:
        return Design(groups_by_name(table.samples))
    names, places = _column_of_samples(table, sheet)
    others = [each.at(places) for each in sheet.columns if each is not names]
    labels = _column_of_groups(sheet.origin, others, wanted)
    groups: Groups = defaultdict(list)
    for label, place in sorted(zip(labels.values, places.values(), strict=True), key=lambda each: each[1]):
        if label not in BLANKS:
            groups[label].append(place)
    for a, b in combinations(groups, 2):
        if _spelling_of(a) == _spelling_of(b):
            cause = f"the groups {quoted(a)} and {quoted(b)} differ only in their spelling"
            raise sheet.origin.fault(None, cause, "Spell them alike, or give them clearly different names.")
    if unlisted := [name for at, name in enumerate(table.samples) if not any(at in each for each in groups.values())]:
        sheet.origin.warn(None, f"it gives no group for {some(list(map(short_name, unlisted)))}, so they are not used.")
    return Design(dict(groups), _baits_of(labels, others))


def _spelling_of(label: str) -> str:
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", label).casefold()).rstrip(".")


def _column_of_samples(table: SampleTable, sheet: Sheet) -> tuple[Column, dict[int, int]]:
    """The column that names most samples, and the sample of each of its rows that names one."""
    samples = _Samples(table)
    # FragPipe's manifest has an experiment and a replicate, which together name the sample.
    joined = [
        a._replace(values=list(map("_".join, zip(a.values, b.values, strict=True)))) for a, b in pairwise(sheet.columns)
    ]
    found = [(each, list(map(samples.called, each.values))) for each in (*sheet.columns, *joined)]
    names, fits = max(found, key=lambda each: len({fit[0] for fit in each[1] if len(fit) == 1}))
    places = {row: fit[0] for row, fit in enumerate(fits) if len(fit) == 1}
    if len(set(places.values())) < 2:
        remedy = f"One must hold names such as {some(list(map(short_name, table.samples)), 3)}. Its columns:"
        raise question(
            sheet.origin, None, f"no column names the samples of {table.origin.label}", sheet.columns, remedy
        )
    for row, fit in enumerate(fits):
        cell = quoted(names.values[row])
        if len(fit) > 1:
            cause = f"{cell} fits {len(fit)} samples, such as {some([table.samples[at] for at in fit], 3)}"
            raise sheet.origin.fault(None, cause, "Give the sample's whole name.")
        if fit and list(places.values()).count(fit[0]) > 1:
            raise sheet.origin.fault(None, f"it lists the sample {cell} twice", "Keep one row for each sample.")
        if not fit and names.values[row] not in BLANKS:
            sheet.origin.warn(None, f"{cell} is no sample of {table.origin.label}, so its row is not used.")
    return names, places


def _column_of_groups(origin: Origin, columns: Sequence[Column], wanted: Sequence[str]) -> Column:
    def merit(column: Column) -> tuple[int, int, bool, bool, bool]:
        labels = dict.fromkeys(column.values)
        exact = sum(name in labels for name in wanted)
        loose = sum(bool(_fitting(name, list(labels))) for name in wanted)
        key = column_key(column.header)
        return exact, loose, "group" in key or "condition" in key, bool(_OF_GROUPS.search(key)), not column.is_numeric

    def partition(column: Column) -> list[int]:
        return list(map(list(column.values).index, column.values))

    useful = [each for each in columns if len(set(each.filled)) > 1]
    if not useful:
        raise question(
            origin, None, "no column tells two groups apart", columns, "Add a column with each sample's group."
        )
    best, *others = sorted(useful, key=merit, reverse=True)
    if rivals := [each for each in others if merit(each) == merit(best) and partition(each) != partition(best)]:
        cause = "it is unclear which column holds the groups"
        raise question(origin, None, cause, [best, *rivals], 'Head that column "group", or remove the others.')
    return best


def _baits_of(labels: Column, columns: Sequence[Column]) -> dict[str, str] | None:
    by_key = {column_key(each.header): each for each in columns if each is not labels}
    named = next((by_key[key] for key in _OF_BAITS if key in by_key), None)
    # SAINT's sheets mark tests with T and controls with C.
    kinds = next((each for each in columns if set(each.values) == {"T", "C"}), None)
    if named is None and kinds is None:
        return None
    baits: dict[str, str] = {}
    for row, label in enumerate(labels.values):
        bait = (named or labels).values[row]
        is_control = bait in BLANKS or (kinds is not None and kinds.values[row] == "C")
        baits[label] = baits.get(label) or ("" if is_control else bait)
    return baits


def is_like_a_control(label: str) -> bool:
    return _CONTROL.search(label) is not None


def _fitting(name: str, labels: Sequence[str]) -> list[str]:
    ways = (
        (label for label in labels if label == name),
        (label for label in labels if label.lower() == name.lower()),
        (label for label in labels if _words(name).strip() and _words(name) in _words(label)),
    )
    return next(filter(None, map(list, ways)), [])


def groups_named(table: SampleTable, groups: Groups, option: str, name: str) -> list[str]:
    """The group that the user means by its name or by some of its words. Names with commas between them are pooled."""
    labels = list(groups)
    parts = [name] if _fitting(name, labels) else [part.strip() for part in name.split(",")]
    found = [_fitting(part, labels) for part in parts]
    if all(len(each) == 1 for each in found):
        return list(dict.fromkeys(each[0] for each in found))
    fault = "fits several groups" if any(len(each) > 1 for each in found) else "is no group"
    raise OptionError(
        f"{option_name(option)} {quoted(name)} {fault} of {table.origin.label}. Its groups:\n"
        f"{described(table, groups)}\n"
        f"If these are wrong, give {flag('samples')} a sheet with a column of samples and a column of groups."
    )


def described(table: SampleTable, groups: Groups) -> str:
    """A line for each group, with its first samples."""
    lines = [
        f"  {label} ({len(places)}): {some([short_name(table.samples[at]) for at in places], 4)}"
        for label, places in groups.items()
    ]
    return "\n".join(lines[:60] + [f"  and {len(lines) - 60:,} more"] * (len(lines) > 60))
