"""Warnings about a network's names: damage by spreadsheets, and mixtures that may be unintended."""

import re
from collections import Counter
from collections.abc import Sequence

import polars as pl

from mdsmine_loaders import non_proteins, organisms
from mdsmine_loaders.index import BLANKS

_MONTH = "(jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sept?|o[ck]t|nov|de[cz])"
_DATE = (
    rf"(?i)^(\d{{1,2}}[-. ]+{_MONTH}([-. ]+\d{{2,4}})?|{_MONTH}[- ]\d{{2}}(\d{{2}})?"
    r"|\d{1,2}/\d{1,2}/\d{2,4}|\d{1,2}\.\d{1,2}\.\d{4}|\d{4}-\d\d-\d\d([ T][\d:]+)?)$"
)


def species_counts(proteins: pl.DataFrame) -> dict[int, int]:
    """How many proteins each taxon has, most first."""
    return dict(Counter(proteins["taxon"].drop_nulls().sort().to_list()).most_common())


def dates_among(names: Sequence[str]) -> list[str]:
    return [name for name in names if re.match(_DATE, name)]


def warnings_about(proteins: pl.DataFrame, pairs: pl.DataFrame, *, may_have_others: bool) -> list[str]:
    """`may_have_others` if the user has asked for interactors that are no protein."""
    found = []
    names = pl.concat([proteins["id"], proteins["name"]]).unique().sort()
    if dates := names.filter(names.str.contains(_DATE)).to_list():
        found.append(
            f"Some names look like dates: {_some(dates)}. A spreadsheet may have changed genes such as "
            "SEPT2 or OCT1. They were kept as they are; the original download has the real names."
        )
    ids = proteins["id"]
    if alike := ids.filter(ids.str.to_lowercase().is_duplicated()).to_list():
        found.append(
            f"Some ids differ only in letter case: {_some(sorted(alike, key=str.lower))}. "
            "They were kept as different proteins."
        )
    for place in ids.is_in([*BLANKS, "?", "UNKNOWN"]).arg_true():
        rows = (pairs["first"] == place).sum() + (pairs["second"] == place).sum()
        found.append(f"{ids[place]} may stand for a missing name, but was kept as one protein ({rows:,} rows).")
    is_other = ids.str.contains(non_proteins.PREFIXED_ID) | ids.str.contains(non_proteins.BARE_ID)
    if not may_have_others and (others := ids.filter(is_other).to_list()):
        found.append(
            f"Some ids are those of small molecules, RNAs or whole complexes: {_some(others)}. They were kept, and "
            "can turn up as members of a complex. Remove their rows if you want proteins alone."
        )
    counts = species_counts(proteins)
    if len(set(map(organisms.species, counts))) > 1:
        listed = [f"{count:,} of {organisms.describe(taxon)}" for taxon, count in counts.items()]
        found.append(f"The proteins are of {len(counts)} species: {_some(listed)}. --organism keeps one.")
    return found


def _some(items: list[str]) -> str:
    return ", ".join(items[:8]) + (f" and {len(items) - 8:,} more" if len(items) > 8 else "")
