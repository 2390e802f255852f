"""Which columns of a protein table hold a quantity for each sample."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from mdsmine_loaders.tables import cells, words
from mdsmine_loaders.tables.columns import Column, Table

PLAIN = "the columns of numbers"
# What stands for a value that was not measured, in lower case. R writes the logarithm of 0 as -Inf.
NO_VALUE = [
    *map(str.lower, cells.BLANKS),
    "filtered",
    "-inf",
    "n.d.",
    "nd",
    ".",
    "#num!",
    "#div/0!",
    "#value!",
    "#name?",
]
# The quantities that programs name, best first. S is the sample. A space stands for any punctuation, which R changes.
_NAMED = {
    "LFQ intensity": "lfq intensity S",
    "MaxLFQ intensity": "S maxlfq intensity",
    "PG.Quantity": "S pg quantity",
    "PG.Label-Free Quant": "S pg label free quant",
    "PG.MS2Quantity": "S pg ms2quantity",
    "PG.MS1Quantity": "S pg ms1quantity",
    "Reporter intensity corrected": "reporter intensity corrected S",
    "Reporter intensity": "reporter intensity (?!corrected|count)S",
    "Abundances (Normalized)": "abundances normalized S",
    "Abundance": r"abundance (?=f\d)S",
    "Intensity": "intensity S|S (?:razor )?intensity",
    "iBAQ": "ibaq (?!peptides)S|S pg ibaq",
    "Top3": "top3 S",
    "MS/MS count": "ms ms count S",
    "Spectral count": "S (?:razor )?spectral count",
}
COUNTS = ("MS/MS count", "Spectral count")
# Perseus puts the type of a column before its name.
_PATTERNS = {
    name: re.compile(r"(?i)(?:[mn]: )?(?:" + form.replace(" ", r"[\W_]+").replace("S", r"(\S.*?)") + r")[\W_]*")
    for name, form in _NAMED.items()
}
# What those patterns leave of a column that is a total, or of another quantity.
_NO_SAMPLE = re.compile(
    r"(?i)(.*[\W_])?(unique|total|maxlfq|max.lfq|razor|combined|summarized|sum|mean|median|average)"
)
_STATISTIC = re.compile(
    r"(?i)(?<![a-z])(peptides?|sequences?|psms?|precursors?|coverage|length|weight|mw|kda|aas?|score|probability"
    r"|mean|avg|average|ave.?expr|median|sd|stdev|std|sem|se|cv|var|variance|anova|t.?test|statistic|stat|df|sig"
    r"|significant|cluster|rank|index|entrez|taxon|taxid|valid|missing|stripped)(?![a-z])|^reference.?intensity$|(?<![a-z])(l|log2?.?)?fc(?![a-z])"
    r"|^(id|t|b|f|n|pi|calc.pi|gene.?id|row|x|v1|ox|pe|sv|unnamed..0)$|^#|^x?\W*n\W|number.of"
)
# A sample can be called Total_1 too.
_OF_TOTALS = re.compile(r"(?i)total|(?<![a-z])(sum|max|min|count|ratio|num|unique|vs)(?![a-z])")


class Quantity(NamedTuple):
    name: str
    samples: dict[int, str]  # the name of the sample in each column, by the column's place


def named_quantities(header: Sequence[str]) -> list[Quantity]:
    """Those that the header has for two samples or more, best first."""
    found: dict[str, dict[int, str]] = defaultdict(dict)
    for place, title in enumerate(header):
        for name, pattern in _PATTERNS.items():
            if match := pattern.fullmatch(title):
                sample = next(filter(None, match.groups()))
                if not _NO_SAMPLE.fullmatch(sample) and not re.search(words.OF_P_VALUES, sample):
                    found[name][place] = sample
                break
    for samples in found.values():  # With SILAC, "Intensity L" is the total of "Intensity L one" and its like.
        names = set(samples.values())
        for place, sample in list(samples.items()):
            if sample in ("L", "M", "H") and any(re.match(rf"{sample}\W", other) for other in names):
                del samples[place]
    return [Quantity(name, found[name]) for name in _NAMED if len(found[name]) > 1]


def quantities_in(table: Table, aside: Collection[int]) -> list[Quantity]:
    """The quantities that have any values, best first. The columns `aside` name the proteins."""
    named = [
        each
        for each in named_quantities(table.header)
        if any(re.search("[1-9]", cell) for place in each.samples for cell in table.columns[place].values)
    ]
    if named:
        return named
    numeric = [each for each in table.columns if each.place not in (*aside, *table.marks) and holds_numbers(each)]
    samples = {
        each.place: each.header
        for each, is_in_series in zip(numeric, are_in_series([each.header for each in numeric]), strict=True)
        if each.header
        and not _names_a_statistic(each.header)
        and (is_in_series or not _OF_TOTALS.search(_spaced(each.header)))
    }
    return [Quantity(PLAIN, samples)] if len(samples) > 1 else []


def are_in_series(names: Sequence[str]) -> list[bool]:
    """For each name, whether another differs from it only in its numbers, as those of replicates and fractions do."""
    stems = [re.sub(r"\d+", "#", name) for name in names]
    counts = Counter(stems)
    return [stem != name and counts[stem] > 1 for stem, name in zip(stems, names, strict=True)]


def _spaced(header: str) -> str:
    """With the words of NumberPSM or MaxPepProb set apart. A name with a digit is more likely that of a sample."""
    return header if re.search(r"\d", header) else re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header)


def _names_a_statistic(header: str) -> bool:
    name = re.split(r"[\\/]", header)[-1] if re.search(r"(?i)\.(raw|d|mzml|wiff|dia)$", header) else header
    kinds = (_STATISTIC, words.OF_P_VALUES, words.OF_CHANGES)
    return any(re.search(kind, each) for kind in kinds for each in {name, _spaced(name)})


def holds_numbers(column: Column) -> bool:
    """A sample can have no value in the first rows."""
    filled = [cell for cell in column.values[:300] if cell.lower() not in NO_VALUE]
    return not filled or column._replace(values=filled).is_numeric


def asked_quantity(table: Table, quantities: Sequence[Quantity], asked: str) -> Quantity | None:
    """The quantity of this name, or else the columns that have this text in theirs."""
    key = cells.column_key(asked)
    exact = [each for each in quantities if cells.column_key(each.name) == key]
    if found := exact or [each for each in quantities if each.name != PLAIN and key in cells.column_key(each.name)]:
        return found[0]
    text = re.compile(r"(?i)[\W_]*" + r"[\W_]+".join(re.findall(r"[^\W_]+", asked)) + r"[\W_]*")
    holding = (each for each in table.columns if key and text.search(each.header) and holds_numbers(each))
    samples = {each.place: rest for each in holding if (rest := text.sub(" ", each.header).strip())}
    return Quantity(asked, samples) if len(samples) > 1 else None
