"""Tables of samples: complexes from profiles, false alarms of `contrast`, and the speed of both.

python -m benchmarks.experiments prints the fit of the confidence for profiles. `benchmarks.accuracy`,
`benchmarks.questions` and `benchmarks.speed` run the rest.
"""

import sys
import tempfile
from collections.abc import Sequence
from functools import cache, partial
from itertools import combinations
from pathlib import Path
from typing import cast

import numpy as np
import polars as pl

import mdsmine
from benchmarks import fit, purifications, simulated, trust
from benchmarks.common import DATA, Results, mine, table
from benchmarks.scoring import Group, Share, plain, sets_in
from benchmarks.timing import command, mdsmine_db, medians_of
from mdsmine.analysis import evaluation
from mdsmine.inputs.networks import MemoryNetwork
from mdsmine.mining import confidence, methods
from mdsmine.mining.options import MineOptions
from mdsmine.model.arrays import Floats
from mdsmine.model.network import contents_of
from mdsmine.model.tiers import TIERS
from mdsmine.workers.threads import threads
from mdsmine_loaders.samples.table import read_samples

_FOLDER = DATA / "experiments"
_WAN, _TUMOURS = _FOLDER / "profiles" / "wan2015", _FOLDER / "profiles" / "colon_tumours.tsv.gz"
# Each has its files, and how many of their first columns are used. The confidence is fitted on the thin ones too.
_PROFILES = {
    "11 fractionations": ("*", None),
    "3 of them": ("Hs_HCW_[159].*", None),
    "1 of them": ("Hs_HCW_1.*", None),
    "97 tumours": ("", None),
    "30 of them": ("", 30),
}
# The chances of a match at which the high and the medium tier begin. Their averages are then those of other networks.
_CHANCES = 0.56, 0.4
_MEAN_DEGREES, _INFLATIONS = (2, 5, 10, 20), (2, 3)


def _files(name: str) -> list[Path]:
    pattern, _ = _PROFILES[name]
    return sorted(_WAN.glob(pattern)) if pattern else [_TUMOURS]


@cache
def _network(name: str) -> mdsmine.Network:
    if columns := _PROFILES[name][1]:
        return mdsmine.read(_tumours()[:, : columns + 1], profiles=True)
    with tempfile.TemporaryDirectory() as folder:
        for file in _files(name):
            Path(folder, file.name).symlink_to(file)
        return mdsmine.read(folder, profiles=True)


@cache
def _tumours() -> pl.DataFrame:
    read = read_samples(_TUMOURS)
    return pl.DataFrame(read.values, read.samples).insert_column(0, pl.Series("gene", [p.id for p in read.proteins]))


def _known(name: str) -> list[Group]:
    names = cast(MemoryNetwork, contents_of(_network(name))).names
    return evaluation.restrict(sets_in(DATA / "benchmark" / "references" / "corum_symbol.txt"), set(map(plain, names)))


@cache
def _examples(name: str) -> tuple[list[Group], Floats, Floats, Floats]:
    """The complexes, their measures, whether each matches, and how much it counts."""
    held, known = cast(MemoryNetwork, contents_of(_network(name))), _known(name)
    with threads(None) as workers:
        outcome = methods.find(methods.Uncut(held.whole()), MineOptions(), workers)
    found, listed = outcome.found.take(outcome.complexes), frozenset[str]().union(*known)
    groups = [frozenset(plain(held.names[member]) for member in each) for each in found.sets.lists()]
    measures = confidence.measures_for_profiles(
        outcome.confidences[outcome.complexes], found.densities, found.sets.sizes
    )
    shared = evaluation.shared_members(groups, known)
    matches = np.isin(np.arange(len(groups)), shared.rows[shared.overlap > 0.25]).astype(np.float64)
    return groups, measures, matches, np.array([1 if 2 * len(each & listed) >= len(each) else 0.05 for each in groups])


def fitted(names: Sequence[str] = tuple(_PROFILES)) -> tuple[float, ...]:
    """To the chance of a match, which is then put on the scale of the tiers."""
    weights = fit.regression(*map(np.concatenate, zip(*(_examples(name)[1:] for name in names), strict=True)))
    chances, limits = np.array(_CHANCES), np.array([TIERS["high"], TIERS["medium"]])
    scale, shift = np.polyfit(np.log(chances / (1 - chances)), np.log(limits / (1 - limits)), 1)
    return tuple(round(float(value), 2) for value in (*scale * weights[:-1], scale * weights[-1] + shift))


def _by_pearson_and_mcl(name: str) -> list[int]:
    """The most complexes that any setting finds exactly, and closely. Fractionations are put side by side."""
    frames = []
    for at, read in enumerate(map(read_samples, _files(name))):
        values = read.values[:, : _PROFILES[name][1]]
        genes = pl.Series("gene", [plain(each.name) for each in read.proteins])
        frame = pl.DataFrame(values, [f"{at} {column}" for column in range(values.shape[1])]).insert_column(0, genes)
        frames.append(frame.unique("gene", keep="first", maintain_order=True))
    joined = pl.concat(frames, how="align")
    rows = np.nan_to_num(joined.drop("gene").to_numpy())
    is_kept = np.count_nonzero(rows, axis=1) >= 5
    names, correlations = joined["gene"].filter(is_kept).to_list(), np.triu(np.corrcoef(rows[is_kept]), 1)
    best = np.argpartition(-correlations.ravel(), most := len(names) * max(_MEAN_DEGREES) // 2)[:most]
    first, second = np.divmod(best[np.argsort(-correlations.ravel()[best])], len(names))
    lines = [f"{names[a]}\t{names[b]}\t{correlations[a, b]}\n" for a, b in zip(first, second, strict=True)]
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        pairs, clusters = Path(folder, "pairs"), Path(folder, "clusters")
        for degree in _MEAN_DEGREES:
            pairs.write_text("".join(lines[: len(names) * degree // 2]))
            for inflation in _INFLATIONS:
                command("mcl", pairs, "--abc", "-I", inflation, "-o", clusters)
                found = [frozenset(line.split("\t")) for line in clusters.read_text().splitlines()]
                figures.append(purifications.figures(_known(name), [(each, 0) for each in found if len(each) > 2])[:2])
    return [max(cast(tuple[int], column)) for column in zip(*figures, strict=True)]


def of_profiles() -> Results:
    rows = []
    for name, (pattern, _) in _PROFILES.items():
        found, known = mine(_network(name)), _known(name)
        groups, measures, *_ = _examples(name)
        weights = fitted([each for each in _PROFILES if bool(_PROFILES[each][0]) != bool(pattern)])
        unseen = trust.precisions(known, list(zip(groups, confidence.confidences_of(measures, weights), strict=True)))
        exact, close, high = purifications.figures(known, purifications.rated(found))
        theirs, medium = _by_pearson_and_mcl(name), trust.precisions(known, purifications.rated(found))[1]
        counts = "/".join(str(sum(each.tier == tier for each in found)) for tier in TIERS)
        rows.append(
            [name, f"{exact} and {close}", "{} and {}".format(*theirs), counts, f"{high} ({unseen[0]})", medium]
        )
    header = ["profiles", "found exactly and closely", "by Pearson and MCL", "tiers", "high that match", "medium"]
    yield "profiles", table(header, rows)


def false_alarms() -> Results:
    random, samples = np.random.default_rng(1), _tumours().columns[1:]
    trials: dict[str, list[dict[str, list[dict[str, object]]]]] = {"tumours, given two labels at random": []}
    for size in (3, 5, 10, 48) * 50:
        sheet = dict(zip(random.permutation(samples)[: 2 * size].tolist(), "AB" * size, strict=True))
        answer = mdsmine.contrast(_tumours().select("gene", *sheet), group="A", against="B", samples=sheet)
        trials["tumours, given two labels at random"].append(answer)
    ada3, sheet_file = (_FOLDER / "pull-downs" / f"ada3_{name}" for name in ("spectronaut.csv.gz", "samples.tsv"))
    groups = mdsmine.contrast(ada3, group="Ada3_HU", against="control_HU", samples=sheet_file)["samples"]
    trials["replicates of a pull-down or a control, two against two"] = [
        mdsmine.contrast(ada3, group="A", against="B", samples={each: "AB"[each in half] for each in four})
        for four in groups.values()
        for half in combinations(four, 2)
        if four[0] in half
    ]
    rows = [
        [
            name,
            Share(sum(any(row["hit"] for row in each["proteins"]) for each in answers), len(answers)),
            Share(sum(bool(each["complexes"]) for each in answers), len(answers)),
        ]
        for name, answers in trials.items()
    ]
    yield "false-alarms", table(["trials without a true difference", "give any protein", "give any complex"], rows)
    yield "departing", _lost_subunits()


def _lost_subunits() -> str:
    """In five tumours of ten, one subunit of a complex is cut to an eighth."""
    random, named = np.random.default_rng(1), 0
    complete = _tumours().filter(pl.all_horizontal(pl.exclude("gene").is_not_nan()))
    samples = complete.columns[1:]
    sheet = dict(zip(samples[:10], "AB" * 5, strict=True))
    everything = mdsmine.contrast(complete, group="A", against="B", samples=sheet, max_fdr=1, min_ratio=1)["complexes"]
    large = [row["members"] for row in everything if row["measured"] >= 4]
    for trial in range(100):
        lost, chosen = random.choice(large[trial % len(large)]), random.permutation(samples)[:10].tolist()
        changed = _tumours().select("gene", *chosen).with_columns(pl.col(chosen[:5]) - 3 * (pl.col("gene") == lost))
        answer = mdsmine.contrast(changed, group="A", against="B", samples=dict(zip(chosen, "AAAAABBBBB", strict=True)))
        named += any(lost in row["departing"] for row in answer["complexes"])
    return (
        f"If one subunit is cut to an eighth in five of ten tumours, it is named as departing in {Share(named, 100)}."
    )


def speed(folder: Path) -> Results:
    simulated.conditions(10_000, 6).write_csv(samples := folder / "samples.tsv", separator="\t")
    simulated.fractions(10_000, 1000).write_csv(fractions := folder / "fractions.tsv", separator="\t")
    read = "import sys, polars, scipy.stats; table = polars.read_csv(sys.argv[1], separator='\\t')"
    correlate = "import sys, numpy, polars; table = polars.read_csv(sys.argv[1], separator='\\t')"
    correlate += "; numpy.corrcoef(table[:, 1:].to_numpy()).argsort(axis=1)"
    runs = {
        "`contrast`, 10,000 proteins by 12 samples": (
            partial(mdsmine_db, "contrast", samples, "--group", "KO", "--against", "WT", json=False),
            partial(command, sys.executable, "-c", read, samples),
        ),
        "`load --profiles --dry-run`, 10,000 proteins by 1,000 fractions": (
            partial(mdsmine_db, "load", fractions, "--profiles", "--dry-run"),
            partial(command, sys.executable, "-c", correlate, fractions),
        ),
    }
    rows = []
    for name, both in runs.items():
        own, other = medians_of(*both, repeats=3)
        times = [f"{each.seconds:.1f} s, {each.megabytes:,.0f} MB" for each in (own, other)]
        rows.append([name, *times, f"**{own.seconds / other.seconds:.2f}x**"])
    yield "experiment-speed", table(["on simulated tables", "mdsmine", "the plain script", "ratio of the times"], rows)


if __name__ == "__main__":
    print(f"      fitted now: {fitted()}\nin confidence.py: {confidence.WEIGHTS_FOR_PROFILES}")
