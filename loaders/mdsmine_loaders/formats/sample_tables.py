"""Tell a table of proteins by samples from a table of pairs, and say how to load it."""

from mdsmine_loaders.flags import flag
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.samples.proteins import OF_PROGRAMS
from mdsmine_loaders.tables import words
from mdsmine_loaders.tables.columns import Table
from mdsmine_loaders.tables.opening import Input

_CAUSE = "this is a table of proteins by samples, and not a list of interactions"
_FEWEST_SAMPLES, _FEWEST_ROWS = 4, 10


def ways_to_load() -> str:
    return (
        f"For pull-downs, give {flag('against', 'CONTROL')} with the group of control samples. For fractions, or many "
        f"samples, give {flag('profiles', True)}. `mdsmine-db contrast` tests one group against another."
    )


def _head_samples(keys: set[str]) -> bool:
    is_from_perseus = sum(key.startswith("lfqintensity") for key in keys) >= _FEWEST_SAMPLES
    return is_from_perseus or not keys.isdisjoint(OF_PROGRAMS) or {"proteinid", "entryname"} <= keys


def refuse_by_header(given: Input, options: ReadOptions) -> None:
    """Refuse the protein tables of MaxQuant, FragPipe, DIA-NN and Spectronaut."""
    table = given.table_under(_head_samples)
    if table and not options.bait and not any("bait" in key for key in table.header.keys):
        raise table.origin.fault(table.first_line, _CAUSE, ways_to_load())


def refuse_by_shape(table: Table) -> None:
    """Refuse a table of many numbers in which no protein comes twice. An id and a symbol would pass for a pair."""
    if not table.header or table.width <= _FEWEST_SAMPLES or len(table.columns[0].values) < _FEWEST_ROWS:
        return
    first = [each._replace(values=each.values[:200]) for each in table.columns[:60]]
    numeric = [each for each in first if each.is_numeric and not words.heads_partners(each.header)]
    naming = [each for each in first if each not in numeric and words.heads_partners(each.header)] or first[:1]
    names = [cell for each in naming for cell in set(each.filled)]
    is_sided = any(words.are_two_sides(a.header, b.header) for a in naming for b in naming)
    is_once = len(set(names)) > 0.95 * sum(len(each.filled) for each in naming)
    if len(numeric) >= _FEWEST_SAMPLES and is_once and not is_sided:
        remedy = f"{ways_to_load()} If two of its columns do hold pairs, name them with {flag('columns')}."
        raise table.origin.fault(table.first_line, _CAUSE, remedy)
