"""Records of options, and that of the options which decide how a network is read."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import TypeVar

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import OptionError
from mdsmine_loaders.flags import flag, option_name

# The STRING score at which the network of example:yeast was cut.
EXAMPLE_SCORE = 0.7

WEIGHT = "weight"
_LOWEST_OF_STRING = 150
_FILTERS, _BACK, _FILE = "Filters", "Rows to bring back", "Reading the file"
_SAMPLES = "A table of samples"
# Every format takes these, and those that bring rows back. A reader names the others that it takes.
_GENERAL = {"unweighted", "member", "release", "names", "organism"}

T = TypeVar("T")


def as_names(value: Sequence[object] | None) -> list[str]:
    """A list of names, which may be given as one text with commas."""
    items = [value] if isinstance(value, str) else value or ()
    return [part.strip() for item in items for part in str(item).split(",") if part.strip()]


def as_paths(value: str | Path | Sequence[str | Path] | None) -> list[str]:
    """One file or several."""
    return [str(value)] if isinstance(value, str | Path) else list(map(str, value or ()))


def option(default: T, help: str, value: str | None = None, group: str | None = None, **more: object) -> T:
    """A field of a record of options, which says enough to make the command line's option from.

    `value` is the word that stands for the option's value in the help, and `group` the heading it comes under.
    """
    return field(default=default, metadata={"help": help, "value": value, "group": group, **more})


@dataclass
class ReadOptions:
    """The options of `load` that decide what is read. Those of the command line are made from this record."""

    names: str | Path | Sequence[str | Path] | None = option(
        None, "A table of gene symbols for the ids, or builtin, as for `names`.", "FILE"
    )
    against: str | None = option(
        None, "For a table of pull-downs: the group of control samples. Every other group is a bait.", "GROUP", _SAMPLES
    )
    profiles: bool = option(
        False,
        "Pair the proteins whose profiles over fractions or samples are alike. It also takes a folder.",
        group=_SAMPLES,
    )
    samples: str | Path | None = option(
        None, "A sheet with the group of each sample, and perhaps its bait.", "SHEET", _SAMPLES
    )
    quantity: str | None = option(
        None,
        "The quantity to read, such as iBAQ; or for a plain table intensity, counts, log2 or log10.",
        "NAME",
        _SAMPLES,
    )
    min_ratio: float | None = option(
        None, "How many times a hit must exceed the control. By default, 2.", "X", _SAMPLES
    )
    min_score: float | None = option(
        None, "Leave out weaker pairs, such as below 0.7 or 700. For STRING, 0.4 by default.", "X", _FILTERS
    )
    max_fdr: float | None = option(
        None, "The highest false discovery rate: of a table's own column, or with --against of a hit.", "X", _FILTERS
    )
    min_evidence: int | None = option(
        None, "Keep pairs seen in at least N different publications or experimental systems.", "N", _FILTERS
    )
    organism: int | str | None = option(
        None, "Keep one species, or say which it is if the file does not: a taxon id or a name.", "TAXON", _FILTERS
    )
    system: Sequence[str] = option((), "Keep only these experimental systems, or SIF types.", "A,B", _FILTERS)
    exclude_system: Sequence[str] = option((), "Leave out these experimental systems.", "A,B", _FILTERS)
    throughput: str | None = option(None, "Keep BioGRID rows of this throughput.", "low|high", _FILTERS)
    channels: Sequence[str] = option((), "Score by these STRING channels only.", "A,B", _FILTERS)
    exclude_channels: Sequence[str] = option(
        (), "Score without these STRING channels, such as textmining.", "A,B", _FILTERS
    )
    keep_genetic: bool = option(False, "Keep genetic interactions.", group=_BACK)
    keep_cross_species: bool = option(False, "Keep pairs of proteins from two species.", group=_BACK)
    keep_rna: bool = option(False, "Keep evidence that rests on RNA.", group=_BACK)
    keep_negative: bool = option(False, "Keep pairs that MITAB marks as not interacting.", group=_BACK)
    keep_non_protein: bool = option(False, "Keep small molecules, RNA and the like.", group=_BACK)
    keep_isoforms: bool = option(False, "Keep MITAB's isoforms and chains as proteins of their own.", group=_BACK)
    keep_non_physical: bool = option(False, "Keep MITAB's predicted and functional interactions.", group=_BACK)
    rescale: bool = option(False, "Divide an edge list's weights by the largest.", group=_FILE)
    unweighted: bool = option(False, "Give every interaction the weight 1.", group=_FILE)
    columns: Sequence[str] = option(
        (), "The columns of the two proteins and the weight, by name or number.", "A,B,W", _FILE
    )
    weight: str | None = option(WEIGHT, "The column that holds the weight, by name or number.", "COLUMN", _FILE)
    evidence: str | None = option(
        None, "A table's column of evidence: counts, or the ids of publications.", "COLUMN", _FILE
    )
    bait: str | int | None = option(
        None, "Which of a table's two columns of proteins holds the baits.", "COLUMN", _FILE
    )
    header: bool | None = option(None, "Whether an edge list has a header.", group=_FILE)
    member: str | None = option(None, "The member of an archive, or sheet of a workbook.", "NAME", _FILE)
    info: str | Path | None = option(None, "STRING's info file, if not beside the links.", "FILE", _FILE)
    aliases: str | Path | None = option(None, "STRING's aliases file, if not beside the links.", "FILE", _FILE)
    release: str | None = option(None, "The version to download, such as 12.5 for STRING.", "VERSION", _FILE)

    def __post_init__(self) -> None:
        self.warnings: list[str] = []
        # In Python the sheet can be a table or a dict, which is not recorded.
        self.sheet: object = self.samples
        if self.samples is not None and not isinstance(self.samples, str | Path):
            self.samples = "table"
        if self.against is not None and self.profiles:
            raise OptionError(f"Give either {flag('against')} or {flag('profiles', True)}, not both.")
        if self.weight is None:  # As in networkx, this asks for no weights.
            self.weight, self.unweighted = WEIGHT, True
        for each in fields(self):
            if each.type == Sequence[str]:
                setattr(self, each.name, as_names(getattr(self, each.name)))
        self.names = as_paths(self.names) or None
        if isinstance(self.evidence, bool):
            raise OptionError(f"When a network is read, {flag('evidence')} is the name or number of a column.")
        self.weight = str(self.weight)
        if self.evidence is not None:
            self.evidence = str(self.evidence)
        if self.bait is not None:
            self.bait = str(self.bait)
        if (score := self.min_score) is not None:
            if not (math.isfinite(score) and 0 <= score <= 1000 and (score <= 1 or score == int(score))):
                raise OptionError(f"{flag('min_score')} must be on 0-1 (0.7) or on STRING's 0-1000 (700), not {score}.")
            self._check_scale(score)
            self.min_score = score / 1000 if score > 1 else float(score)
        if self.max_fdr is not None and not 0 <= self.max_fdr <= 1:
            raise OptionError(f"{flag('max_fdr')} must be between 0 and 1, such as 0.01, not {self.max_fdr}.")
        if self.min_evidence is not None and self.min_evidence < 1:
            raise OptionError(f"{flag('min_evidence')} must be 1 or more, not {self.min_evidence}.")
        # Strains of one species are one organism to the filters, but an archive can have a member for each.
        self.strain = int(self.organism) if str(self.organism).isdecimal() and self.organism is not None else None
        if self.organism is not None:
            self.organism = organisms.taxon_of(self.organism) or str(self.organism)
        if self.throughput is not None:
            self.throughput = self.throughput.lower()
            if self.throughput not in ("low", "high"):
                raise OptionError(f"{option_name('throughput')} must be low or high, not {self.throughput}.")
        if self.rescale and self.unweighted:
            raise OptionError(f"Give either {flag('rescale', True)} or {flag('unweighted', True)}, not both.")

    def _check_scale(self, score: float) -> None:
        """A number above 1 is read on STRING's scale, whose files start at 150. A lower one may be meant otherwise."""
        if self.rescale and 1 < score < _LOWEST_OF_STRING:
            raise OptionError(
                f"{flag('min_score')} {score:g} would mean {score / 1000:g}. With {flag('rescale', True)} it applies "
                "to the weights after they are divided by the largest, so give it as a share of that, between 0 and "
                "1."
            )
        if score > 1 and (self.rescale or score < _LOWEST_OF_STRING):
            of = "of the largest weight" if self.rescale else "on a scale from 0 to 1"
            self.warnings.append(
                f"{flag('min_score')} {score:g} was read on STRING's scale up to 1000, and means {score / 1000:g} {of}."
            )

    @property
    def taxon(self) -> int | None:
        """`organism` as an id. Any other name can only have served to choose a member of an archive."""
        if isinstance(self.organism, str):
            raise OptionError(f"The organism {self.organism!r} is not known by name. Give its NCBI taxon id.")
        return self.organism

    @property
    def weight_column(self) -> str | None:
        """The column of weights, if the user has named one."""
        return None if self.weight == WEIGHT else self.weight

    @property
    def needs_weights(self) -> bool:
        return not self.unweighted or bool(self.min_score)

    @property
    def sets_columns(self) -> bool:
        """Whether the user has said how the table is laid out, which makes it a plain edge list."""
        return bool(self.columns) or self.header is not None or self.weight != WEIGHT

    def given(self) -> dict[str, object]:
        """The options that differ from their defaults, as JSON can hold them."""
        plain = asdict(ReadOptions())
        changed = {name: value for name, value in asdict(self).items() if value != plain[name]}
        return {name: str(value) if isinstance(value, Path) else value for name, value in changed.items()}

    def allow(self, kind: str, *names: str) -> None:
        """Refuse any option that a file of this `kind` would silently ignore."""
        general = _GENERAL | {each.name for each in fields(self) if each.metadata["group"] == _BACK}
        if ignored := self.given().keys() - general - set(names):
            raise OptionError(f"{option_name(min(ignored))} does not apply to {kind}. Leave it out.")
