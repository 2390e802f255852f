"""Jobs for the AlphaFold Server, whose format AlphaFold 3 reads too."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mdsmine.analysis.subunits import pairs_to_test
from mdsmine.errors import Error
from mdsmine.model.complex import ids_of, label_of, title_of
from mdsmine.model.result import Result
from mdsmine.progress import log
from mdsmine_loaders.errors import some
from mdsmine_loaders.flags import flag

_MOST_RESIDUES, _MOST_JOBS = 5000, 100
_STANDARD = re.compile(r"[ACDEFGHIKLMNPQRSTVWY]+")


class _Job(NamedTuple):
    label: str  # in a message
    name: str
    members: Sequence[str]


def _of_complexes(result: Result, names: Mapping[str, str]) -> Iterator[_Job]:
    for each in result.complexes:
        members = sorted(ids_of(each.members), key=lambda member: (names[member], member))
        yield _Job(label_of(each), f"complex {label_of(each)} {title_of(each)}", members)


def _of_pairs(result: Result, names: Mapping[str, str]) -> Iterator[_Job]:
    if not (pairs := pairs_to_test(result.without_variants())):
        raise Error("No pair is worth testing: none of these complexes is new, or has a new subunit. Choose more.")
    for a, b in pairs:
        yield _Job(f"{names[a]} and {names[b]}", f"{names[a]} and {names[b]}", (a, b))


def jobs(result: Result, sequences: Mapping[str, str], *, pairs: bool) -> str:
    """`sequences` are by protein id. A network gives no copy numbers, so a job has each member once."""
    names = {key: protein.name for key, protein in result.proteins.items()}
    wanted, kind = list((_of_pairs if pairs else _of_complexes)(result, names)), "pairs" if pairs else "complexes"
    names = {member: names[member] for job in wanted for member in job.members}
    # The server takes only the 20 standard residues. Cysteine is the usual stand-in for selenocysteine.
    usable = {key: text for key in names if _STANDARD.fullmatch(text := sequences.get(key, "").replace("U", "C"))}
    found, skipped, too_large = [], [], []
    for label, title, members in wanted:
        if not usable.keys() >= set(members):
            skipped.append(label)
            continue
        if (residues := sum(len(usable[member]) for member in members)) > _MOST_RESIDUES:
            too_large.append(f"{label} ({residues:,})")
            if pairs:
                continue
        chains = Counter(usable[member] for member in members)
        name = re.sub(r"[^A-Za-z0-9-]+" if pairs else r"[^A-Za-z0-9]+", "_", title)[:80].strip("_")
        listed = [{"proteinChain": {"sequence": chain, "count": count}} for chain, count in chains.items()]
        found.append({"name": name, "modelSeeds": [], "sequences": listed, "dialect": "alphafoldserver", "version": 1})
    if skipped:
        lacking = some(sorted(names[key] for key in names.keys() - usable.keys()))
        cause = f"These proteins have no sequence in the file, or one with unknown residues: {lacking}."
        if not found:
            raise Error(
                f"No job could be made. {cause}\nCheck the organism, and that the headers hold the network's ids."
            )
        log.warning("%s So these %s got no job: %s.", cause, kind, some(skipped))
    if replaced := sorted(names[key] for key in usable if "U" in sequences[key]):
        log.warning("Selenocysteine was written as cysteine in %s.", some(replaced))
    if too_large:
        log.warning(
            "These %s are too large for the AlphaFold Server, which takes about %s residues: %s. %s",
            kind,
            f"{_MOST_RESIDUES:,}",
            some(too_large),
            "They got no job." if pairs else f"{flag('pairs', True)} gives a job for each pair that is worth testing.",
        )
    if len(found) > _MOST_JOBS:
        log.warning(
            f"The AlphaFold Server takes %s jobs a file, and this has %s. Choose %s, {flag('tier')}, {flag('status')} "
            f"or {flag('rank')}.",
            _MOST_JOBS,
            f"{len(found):,}",
            f"fewer complexes with {flag('limit')}" if pairs else f"fewer with {flag('limit', _MOST_JOBS)}",
        )
    return json.dumps(found, indent=2) + "\n"
