"""What the header and the numbers of a column say of their meaning."""

import re
from collections.abc import Sequence
from statistics import median

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.origin import Origin

_OF_P_VALUES = (
    r"(?i)(?<![a-z])[pqs][\W_]?val|[pq]value|p[\W_]?adj|fdr|fwer|lfsr|adj[\W_]?p|^[pq]($|[\W_])|^(pep|bh)$|^pr\(>"
    r"|^(-|neg)?[\W_]?log\d*[\W_]*[pq]\W*$"
)
_OF_RANKS = r"(?i:(?<![a-z])rank(ing|s)?(?![a-z]))|[a-z]Rank"
_OF_RRA_SCORES = r"(?i)^(pos|neg)[\W_]?score$|(?<![a-z])rra(?![a-z])"
_OF_CHANGES = r"(?i)lfc|log\w*[\W_]*(fc|fold|ratio)|fold[\W_]?change|(?<![a-z])(beta|difference|effect)$"
_OF_INTENSITIES = r"(?i)intensit|ibaq|lfq|abundance|(?<![a-z])(area|quantity)"
_OF_OTHER_NUMBERS = r"(?i)mean|score|count|cpm|aveexpr|change|value|^stat$"
# A mass spectrometer's intensities are far above this, and fold changes, scores and most counts are below it.
_LEAST_INTENSITY = 10_000


def heads_names(header: str) -> bool:
    return re.fullmatch(r"(?i)(feature|probe|target|marker|locus|transcript)[\W_]?(id|name)?", header) is not None


def heads_numbers(header: str) -> bool:
    kinds = (_OF_P_VALUES, _OF_RANKS, _OF_CHANGES, _OF_INTENSITIES, _OF_OTHER_NUMBERS)
    return any(re.search(kind, header) for kind in kinds)


def are_zeros_missing(origin: Origin, title: str, numbers: Sequence[float]) -> bool:
    """They are if the header speaks of intensities. If only the numbers look like such, the user is told."""
    detected = [number for number in numbers if number]
    if len(detected) == len(numbers) or min(numbers) < 0:
        return False
    zeros = f"{len(numbers) - len(detected):,} of the {len(numbers):,} values of {quoted(title)} are 0"
    if re.search(_OF_INTENSITIES, title) and not re.search(_OF_CHANGES, title):
        origin.warn(None, f"{zeros}, which for an intensity means not detected. They were taken as missing.")
        return True
    if detected and median(detected) >= _LEAST_INTENSITY:
        origin.warn(None, f"{zeros}, and count as measured. If they mean not detected, leave those cells blank.")
    return False


def warn_of_direction(origin: Origin, title: str, numbers: Sequence[float], headers: Sequence[str]) -> None:
    """If a high number is not a gene that goes up. One of the table's `headers` may be a better choice."""
    if min(numbers) < 0:
        return
    is_counting = len(numbers) > 20 and sorted(numbers) == list(range(1, len(numbers) + 1))
    if re.search(_OF_RRA_SCORES, title) or re.search(_OF_RANKS, title) or is_counting:
        kind = "scores" if re.search(_OF_RRA_SCORES, title) else "ranks"
        best = {"pos": "enriched", "neg": "depleted"}.get(title[:3].lower(), "the best")
        cause = f'holds {kind} of which small values mean {best}, so such complexes are called "down"'
    elif re.search(_OF_P_VALUES, title):
        cause = "looks like p-values, which have no direction"
    else:
        return
    changes = [each for each in headers if re.search(_OF_CHANGES, each) and not each.endswith("SE")]
    better = max(changes, key=lambda header: header[:3] == title[:3], default=None)
    advice = "Use a fold change." if better is None else f"The column {quoted(better)} is a better choice."
    origin.warn(None, f"{quoted(title)} {cause}. {advice}")
