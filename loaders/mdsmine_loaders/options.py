"""What the user asks of a file."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import OptionError

WEIGHT = "weight"
_LOWEST_OF_STRING = 150
_LISTS = ("system", "exclude_system", "channels", "exclude_channels", "columns")
# Every format takes these. A reader names the others that it takes.
_GENERAL = {"unweighted", "member", "release", "names", "keep_genetic", "keep_rna", "keep_cross_species"}
_GENERAL |= {"keep_negative", "keep_non_protein", "keep_isoforms", "keep_non_physical"}


def as_names(value: Sequence[object] | None) -> list[str]:
    """A list of names, which may be given as one text with commas."""
    items = [value] if isinstance(value, str) else value or ()
    return [part.strip() for item in items for part in str(item).split(",") if part.strip()]


def as_paths(value: str | Path | Sequence[str | Path] | None) -> list[str]:
    """One file or several."""
    return [str(value)] if isinstance(value, str | Path) else list(map(str, value or ()))


@dataclass
class ReadOptions:
    """The options of `load` that decide what is read. docs/formats.md describes each."""

    min_score: float | None = None
    min_evidence: int | None = None
    organism: int | str | None = None
    rescale: bool = False
    unweighted: bool = False
    system: Sequence[str] = ()
    exclude_system: Sequence[str] = ()
    throughput: str | None = None
    keep_genetic: bool = False
    keep_rna: bool = False
    keep_cross_species: bool = False
    keep_negative: bool = False
    keep_non_protein: bool = False
    keep_isoforms: bool = False
    keep_non_physical: bool = False
    channels: Sequence[str] = ()
    exclude_channels: Sequence[str] = ()
    columns: Sequence[str] = ()
    weight: str = WEIGHT
    evidence: str | None = None
    header: bool | None = None
    member: str | None = None
    info: str | Path | None = None
    aliases: str | Path | None = None
    release: str | None = None
    names: str | Path | Sequence[str | Path] | None = None

    def __post_init__(self) -> None:
        self.warnings: list[str] = []
        for name in _LISTS:
            setattr(self, name, as_names(getattr(self, name)))
        self.names = as_paths(self.names) or None
        if isinstance(self.evidence, bool):
            raise OptionError("When a network is read, --evidence is the name or number of a column.")
        if self.evidence is not None:
            self.evidence = str(self.evidence)
        if (score := self.min_score) is not None:
            if not (math.isfinite(score) and 0 <= score <= 1000 and (score <= 1 or score == int(score))):
                raise OptionError(f"--min-score must be on 0-1 (0.7) or on STRING's 0-1000 (700), not {score}.")
            self._check_scale(score)
            self.min_score = score / 1000 if score > 1 else float(score)
        if self.min_evidence is not None and self.min_evidence < 1:
            raise OptionError(f"--min-evidence must be 1 or more, not {self.min_evidence}.")
        # Strains of one species are one organism to the filters, but an archive can have a member for each.
        self.strain = int(self.organism) if str(self.organism).isdecimal() and self.organism is not None else None
        if self.organism is not None:
            self.organism = organisms.taxon_of(self.organism) or str(self.organism)
        if self.throughput is not None:
            self.throughput = self.throughput.lower()
            if self.throughput not in ("low", "high"):
                raise OptionError(f"--throughput must be low or high, not {self.throughput}.")
        if self.columns and len(self.columns) not in (2, 3):
            raise OptionError("--columns takes two proteins and perhaps a weight, such as SymbolA,SymbolB,pInt.")
        if len(self.columns) == 3 and self.weight not in (WEIGHT, self.columns[2]):
            raise OptionError("--columns names the weight already. Leave out --weight, or the third column.")
        if self.rescale and self.unweighted:
            raise OptionError("Give either --rescale or --unweighted, not both.")

    def _check_scale(self, score: float) -> None:
        """A number above 1 is read on STRING's scale, whose files start at 150. A lower one may be meant otherwise."""
        if self.rescale and 1 < score < _LOWEST_OF_STRING:
            raise OptionError(
                f"--min-score {score:g} would mean {score / 1000:g}. With --rescale it applies to the weights after "
                "they are divided by the largest, so give it as a share of that, between 0 and 1."
            )
        if score > 1 and (self.rescale or score < _LOWEST_OF_STRING):
            of = "of the largest weight" if self.rescale else "on a scale from 0 to 1"
            self.warnings.append(
                f"--min-score {score:g} was read on STRING's scale up to 1000, and means {score / 1000:g} {of}."
            )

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
        for name in sorted(self.given().keys() - _GENERAL - set(names)):
            raise OptionError(f"--{name.replace('_', '-')} does not apply to {kind}. Leave it out.")
