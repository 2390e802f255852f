"""Make a network out of tables of samples: from the hits of each bait, or from profiles."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import polars as pl

from mdsmine.analysis import profiles
from mdsmine.analysis.contrast import ProteinTests
from mdsmine.errors import Error
from mdsmine.inputs.kinds import is_path
from mdsmine.inputs.samples import Experiment, experiment_in, mention_groups, table_in
from mdsmine.model.contrast import Cutoffs
from mdsmine.model.network import PROFILES, PULL_DOWNS, Protein
from mdsmine.progress import Progress, log
from mdsmine_loaders.errors import Origin, some
from mdsmine_loaders.flags import flag
from mdsmine_loaders.folding import Interactions, PairCollector
from mdsmine_loaders.interactions import completed, digest_of
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.samples.groups import is_like_a_control
from mdsmine_loaders.samples.table import SampleTable

# A prey's weight runs from this, at a thousandth of the bait's abundance or less, up to 1.
_LEAST_WEIGHT = 0.65
_FEWEST_FRACTIONATIONS, _FEWEST_SAMPLES, _FEWEST_PROTEINS = 3, 30, 10


def pull_downs_in(source: object, options: ReadOptions) -> Interactions:
    """Each group other than the control is a bait, and its hits are its preys."""
    options.allow(
        f"a table that is read with {flag('against')}", "against", "samples", "quantity", "max_fdr", "min_ratio"
    )
    cutoffs = Cutoffs.of(options.max_fdr, options.min_ratio, is_pull_down=True)
    experiment = experiment_in(source, options, [str(options.against)])
    table, (control, controls) = experiment.table, experiment.samples_of("against", str(options.against))
    mention_groups(experiment)
    if len(controls) < 2:
        raise Error(
            f'The control "{control}" has one sample, so nothing can be tested against it. It needs replicates.'
        )
    rows, preys, lookup = [], np.zeros(len(table.proteins), np.bool_), experiment.lookup()
    for label, places in experiment.design.groups.items():
        if set(places) <= set(controls):
            continue
        if len(places) < 2:
            table.origin.warn(None, f'the group "{label}" has one sample, which gives no test. It was left out.')
            continue
        tests = ProteinTests(table, places, controls, cutoffs, is_pull_down=True)
        if (bait := _bait_of(experiment, label, tests, lookup)) is None:
            log.info('The group "%s" has no bait, and was left out as another control.', label)
            continue
        is_prey = tests.is_hit & (np.arange(len(preys)) != tests.place[bait])
        weights = 1 + (1 - _LEAST_WEIGHT) * np.log10(tests.abundances(bait)[is_prey].clip(1e-3, 1)) / 3
        ids = [table.proteins[at].id for at in np.flatnonzero(is_prey)]
        rows += [(bait, prey, weight) for prey, weight in zip(ids, weights.round(4).tolist(), strict=True)]
        log.info('The group "%s" is the bait %s, with %s preys.', label, lookup.proteins[bait].name, f"{len(ids):,}")
        preys |= tests.is_hit
    if not rows:
        raise Error(
            f'No bait of {table.origin.label} has any hits against "{control}". Nothing was loaded.\n`mdsmine-db '
            "contrast` shows the test of one."
        )
    pairs = pl.DataFrame(rows, schema=["a", "b", "weight"], orient="row").with_columns(bait_a=True, bait_b=False)
    found = _network(PULL_DOWNS, pairs, [table], options)
    found.warnings += experiment.warnings
    if experiment.sheet:
        found.inputs["samples"] = (
            experiment.sheet.sha256 or hashlib.sha256(repr(experiment.design).encode()).hexdigest()
        )
    return found


def _bait_of(experiment: Experiment, label: str, tests: ProteinTests, lookup: ProteinIndex) -> str | None:
    """The id of a group's bait, or None for a control. A gene that is read from the label must be enriched there."""
    given = (experiment.design.baits or {}).get(label)
    if given == "":
        return None
    if given is not None and given != label and len(ids := _proteins_called([given], lookup)) == 1:
        if not tests.is_hit[tests.place[ids[0]]]:
            experiment.table.origin.warn(None, f'the bait {given} is not enriched in the group "{label}".')
        return ids[0]
    words = re.findall(r"[^\W_]+", text := given or label)
    joined = [text, *map("-".join, pairwise(words)), *words]
    # A tag can be glued to either end, as in Chd4BF or GFPChd4.
    pieces = [word[:end] for word in words for end in range(3, len(word)) if not word[end].isdecimal()]
    pieces += [word[start:] for word in words for start in range(1, len(word) - 2) if word[start].isupper()]
    for names in (joined, pieces):
        enriched = [each for each in _proteins_called(names, lookup) if tests.found.log2_ratios[tests.place[each]] >= 1]
        if len({lookup.proteins[each].name for each in enriched}) == 1:
            return max(enriched, key=lambda each: tests.found.first.means[tests.place[each]])
        if enriched:
            break
    if is_like_a_control(text) and not enriched:
        return None
    best = [experiment.table.proteins[at].name for at in np.argsort(-np.nan_to_num(tests.abundances(None)))[:5]]
    raise Error(
        f'It is unclear which protein is the bait of the group "{label}": no single enriched gene goes by "{text}". '
        f"Its most abundant preys are {some(best)}. Nothing was loaded.\n"
        f'Give {flag("samples")} a sheet with the columns "sample", "group" and "bait". Leave the bait of a control '
        "blank."
    )


def _proteins_called(names: Iterable[str], lookup: ProteinIndex) -> list[str]:
    return sorted({each for name in names if not name.isdecimal() for each in lookup.candidates(name)})


def profiles_in(source: object, options: ReadOptions, progress: Progress) -> Interactions:
    """Each file of a folder is one experiment."""
    options.allow(f"a table that is read with {flag('profiles', True)}", "profiles", "quantity")
    tables, experiments = list[SampleTable](), []
    for each in _files_in(source):
        progress("Reading profiles", len(tables), None)
        table = table_in(each, options)
        if len(table.samples) < profiles.FEWEST_COLUMNS:
            cause = f"it has {len(table.samples)} samples, and profiles need at least {profiles.FEWEST_COLUMNS}"
            raise table.origin.fault(None, cause, f"For pull-downs, give {flag('against')}.")
        experiments.append(profiles.profiles_of(table))
        table.values = table.values[:0]  # They are not needed again.
        tables.append(table)
    _check_shared(tables, experiments)
    progress("Comparing profiles", 0, None)
    ids, first, second, weights = profiles.scored_pairs(experiments)
    if not len(weights):
        raise Error(
            "No two proteins have alike profiles. Nothing was loaded.\nCheck that the columns are fractions or samples."
        )
    names = pl.Series(ids)
    found = _network(
        PROFILES, pl.DataFrame({"a": names[first], "b": names[second], "weight": weights}), tables, options
    )
    found.warnings += [warning for table in tables for warning in table.origin.warnings] + _about_thinness(experiments)
    return found


def _files_in(source: object) -> Sequence[object]:
    if not is_path(source) or not (folder := Path(str(source)).expanduser()).is_dir():
        return [source]
    files = sorted(
        each for each in folder.iterdir() if each.is_file() and not re.match(r"(?i)[.~]|readme|licen[cs]e", each.name)
    )
    if not files:
        raise Error(f"The folder {source} holds no files. Put a table for each experiment into it.")
    return files


def _check_shared(tables: Sequence[SampleTable], experiments: Sequence[profiles.Profiles]) -> None:
    counts = Counter(protein for each in experiments for protein in each.ids)
    for table, each in zip(tables, experiments, strict=True):
        if len(each.ids) < _FEWEST_PROTEINS:
            cause = f"only {len(each.ids)} of its proteins have enough values for a profile"
            raise table.origin.fault(None, cause, "Check that this is the whole table.")
        if len(tables) > 1 and sum(counts[protein] > 1 for protein in each.ids) < 0.05 * len(each.ids):
            cause = f"it shares next to no proteins with the other files, and has ids such as {some(each.ids[:3])}"
            raise table.origin.fault(None, cause, "Use one kind of identifier, and one organism, in all files.")


def _about_thinness(experiments: Sequence[profiles.Profiles]) -> list[str]:
    fractionations = sum(each.is_fractionation for each in experiments)
    samples = sum(each.rows.shape[1] for each in experiments if not each.is_fractionation)
    if fractionations / _FEWEST_FRACTIONATIONS + samples / _FEWEST_SAMPLES >= 1:
        return []
    has = f"{fractionations} fractionation{'s' * (fractionations > 1)}" if fractionations else f"{samples} samples"
    return [
        (
            f"These data are too thin to find complexes reliably: in {has}, unrelated proteins have alike profiles by "
            f"chance. Expect few true complexes. It takes at least {_FEWEST_FRACTIONATIONS} different fractionations, "
            f"each in a file of its own, or {_FEWEST_SAMPLES} samples. They can still be combined with another network."
        )
    ]


def _network(kind: str, pairs: pl.DataFrame, tables: Sequence[SampleTable], options: ReadOptions) -> Interactions:
    """`pairs` has the ids `a` and `b`. The rows that are accounted for are those of the `tables`."""
    described: dict[str, Protein] = {protein.id: protein for table in reversed(tables) for protein in table.proteins}

    def describe(said: Mapping[str, str]) -> dict[str, object]:
        return described[said["key"]]._asdict()

    collector = PairCollector(Origin(tables[0].origin.label), values=["weight"])
    collector.add(collector.count(pairs.with_row_index("line")))
    found = collector.finish(kind, options, describe)
    kept = set(found.proteins["id"])
    left_out = sum((Counter(table.left_out) for table in tables), Counter[str]())
    left_out["no partner"] = sum(protein.id not in kept for table in tables for protein in table.proteins)
    found.rows, found.left_out = sum(table.rows for table in tables), dict(+left_out)
    digests = [table.sha256 for table in tables]
    sha256 = digests[0] if len(digests) == 1 else hashlib.sha256(" ".join(digests).encode()).hexdigest()
    return completed(found, sha256 or digest_of(found.proteins, found.pairs), options)
