"""The default method on the seven real networks, judged by scorers of the tests' own."""

from functools import cache
from statistics import mean

import polars as pl
import pytest

import mdsmine
from benchmarks import fit
from benchmarks.common import network_file
from benchmarks.scoring import REFERENCES, WITH_EVIDENCE, clusterone, network
from mdsmine.mining.confidence import WEIGHTS, WEIGHTS_WITH_EVIDENCE
from tests.support import yardstick
from tests.support.files import STRING_YEAST, TAB2, tab2_row

pytestmark = pytest.mark.usefixtures("all_data")


@cache
def mined(name):
    return mdsmine.mine(network(name))


def figures(name, groups, tiers=None):
    return yardstick.trust(network_file(name), REFERENCES[name], groups, tiers)


def ours(name, count=None):
    found = mined(name)[:count]
    return figures(name, [each.members for each in found], [each.tier for each in found])


def test_it_beats_clusterone_at_equal_length_and_one_to_one():
    theirs = [figures(name, clusterone(name)) for name in REFERENCES]
    for key, least, results in (
        ("composite", 1.60, [ours(name, len(clusterone(name))) for name in REFERENCES]),
        ("one_to_one_f", 0.27, whole := [ours(name) for name in REFERENCES]),
    ):
        assert mean(each[key] for each in results) >= least
        assert sum(a[key] > b[key] for a, b in zip(results, theirs, strict=True)) >= 6
    assert mean(each["complexes_a_protein"] for each in whole) <= 1.5


def test_keep_all():
    scores = [
        yardstick.score(network(name), known, mdsmine.mine(network(name), keep_all=True))
        for name, known in REFERENCES.items()
    ]
    assert mean(each["composite"] for each in scores) >= 1.77
    assert mean(each["f"] for each in scores) >= 0.52
    assert not any(each["near_copies"] for each in scores)


def test_the_tiers_hold():
    results = [ours(name) for name in REFERENCES]
    high, medium, low = ([each["tiers"][tier]["precision"] for each in results] for tier in ("high", "medium", "low"))
    assert mean(high) >= 0.87
    assert min(high) >= 0.75
    assert mean(medium) >= 0.6
    assert mean(medium) > mean(low)
    assert mean(each["tiers"]["high"]["complexes"] / each["complexes"] for each in results) >= 0.3


@pytest.mark.slow
@pytest.mark.parametrize("name", REFERENCES)
def test_a_shuffled_copy_has_next_to_no_confident_complexes(name, write, caplog):
    decoys = [each.tier for each in mdsmine.mine(mdsmine.read(write(yardstick.shuffled(network_file(name)))))]
    real = [each.tier for each in mined(name)]
    assert decoys.count("high") <= 0.02 * real.count("high")
    assert len(decoys) - decoys.count("low") <= 0.1 * (len(real) - real.count("low"))
    assert caplog.text.count("no more structure than chance") == 1


def test_core_members_are_more_often_right_than_attachments():
    gaps = []
    for name, references in REFERENCES.items():
        known, right = (
            [each for one in yardstick.known(network_file(name), references) for each in one],
            {True: [], False: []},
        )
        for each in mined(name):
            best = max(known, key=lambda other, members=each.members: len(members & other) ** 2 / len(other))
            for member in each.members if len(each.members & best) ** 2 > 0.25 * each.size * len(best) else ():
                right[member in each.core].append(member in best)
        gaps.append(mean(right[True]) - mean(right[False]))
    assert mean(gaps) >= 0.15


def test_arp23_is_listed_once_and_the_mediator_seldom(data):
    found = mdsmine.mine(mdsmine.read(data / "formats" / STRING_YEAST))
    assert [(each.tier, len(each.core)) for each in found if "ARC18" in each.names] == [("high", 7)]
    assert 1 <= sum("MED6" in each.names for each in found) <= 3


def test_the_weights_are_those_that_the_fit_gives():
    assert fit.fitted(list(REFERENCES)) == pytest.approx(WEIGHTS, abs=0.011)
    assert fit.fitted([*REFERENCES, *WITH_EVIDENCE]) == pytest.approx(WEIGHTS_WITH_EVIDENCE, abs=0.011)


def test_the_evidence_finds_known_complexes_member_for_member():
    results = []
    for name, length, least in zip(WITH_EVIDENCE, (465, 1005, 350, 501), (66, 52, 33, 84), strict=True):
        path, _, reference = WITH_EVIDENCE[name]
        result = yardstick.sharp(path, mined(name), reference, length)
        assert result["exact"] >= least
        assert result["high_precision"] >= 0.9
        assert mined(name).decoys["high"] <= 0.02 * result["high"]
        results.append(result)
    assert sum(each["exact"] for each in results) >= 260
    assert mean(each["composite"] for each in results) >= 1.78
    assert results[-1]["fusions"] <= 20


def test_well_known_complexes_are_told_from_their_neighbours(data):
    def best(found, protein):
        return next(each for each in found if protein in each.names)

    yeast = mined("STRING yeast, detailed")
    for protein, stranger in (("APC1", "SLX5"), ("CCT2", "VTC2"), ("MED6", "RPO21"), ("SWR1", "INO80")):
        assert stranger not in best(yeast, protein).names
    assert best(yeast, "PHO5").basis == "inferred"
    plant = mdsmine.mine(mdsmine.read(data / "evidence" / "arabidopsis.tab2.txt.gz"))
    assert {"COP9", "FUS6", "COP8"} <= set(best(plant, "CSN5A").names)


@pytest.mark.slow
def test_counts_as_the_rows_of_a_biogrid_file(data):
    path = WITH_EVIDENCE["yeast_literature"][0]
    counts = pl.read_csv(path, separator="\t").rows()
    number = {name: at for at, name in enumerate(sorted({name for row in counts for name in row[:2]}))}
    rows = [
        tab2_row(number[a], number[b], pubmed=1000 * at + paper, names=(a, b))
        for at, (a, b, count) in enumerate(counts)
        for paper in range(count)
    ]
    found = mdsmine.mine(pl.DataFrame(rows, schema=TAB2, orient="row"))
    assert yardstick.sharp(path, found, "cyc2008", None)["exact"] >= 62
