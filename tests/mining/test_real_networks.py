"""The default method on the seven real networks, judged by the scorers that come with them."""

from functools import cache
from statistics import mean

import pytest

import mdsmine
from benchmarks import fit
from benchmarks.common import network_file
from benchmarks.scoring import REFERENCES, clusterone, network
from mdsmine.mining.confidence import WEIGHTS
from tests.support import yardstick
from tests.support.files import STRING_YEAST

pytestmark = pytest.mark.usefixtures("data")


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
    assert (mean(high) >= 0.87, min(high) >= 0.75, mean(medium) >= 0.6, mean(medium) > mean(low)) == (True,) * 4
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
