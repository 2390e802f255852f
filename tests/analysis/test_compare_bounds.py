"""The bounds of `compare` that docs/reference/methods.md states, each from both sides."""

from itertools import combinations

import networkx as nx
import pytest

import mdsmine
from tests.analysis.test_status import MANY
from tests.mining.graphs import of_cliques


def row_of(member, first, second):
    [row] = [row for row in first.compare(second) if row["first_rank"] and member in row["members"]]
    return row


def outcome_of(member, first, second):
    return row_of(member, first, second)["outcome"]


def parted(members):
    return [[each, f"partner of {each}"] for each in members]


def couples(count, recurring):
    """Lone interactions of the first network; and the second's, in which all but the `recurring` ones have parted."""
    before = [[f"a{at}", f"b{at}"] for at in range(count)]
    return before, [*before[:recurring], *parted(each for pair in before[recurring:] for each in pair)]


@pytest.mark.parametrize(("weight", "outcome"), [(0.5, "kept"), (0.49, "lost")])
def test_an_interaction_below_half_the_usual_weight_counts_as_none(weight, outcome):
    others = [MANY[at : at + 5] for at in range(0, 100, 5)]
    weakened = nx.compose(of_cliques(*others), of_cliques("ABCDE", weight=weight))
    assert outcome_of("A", mdsmine.mine(of_cliques("ABCDE", *others)), mdsmine.mine(weakened)) == outcome


@pytest.mark.parametrize(("recurring", "outcome"), [(66, "lost"), (65, "not_measured")])
def test_a_complex_is_lost_only_if_noise_would_do_so_with_a_chance_of_one_in_twenty(recurring, outcome):
    """Of 103 interactions, 66 recur. All three of a trio then go with a chance of 0.046, but if 65 recur, of 0.0502."""
    before, after = couples(100, recurring)
    first, second = of_cliques("ABC", *before), of_cliques("WXYZ", *parted("ABC"), *after)
    assert outcome_of("A", mdsmine.mine(first), mdsmine.mine(second)) == outcome


@pytest.mark.parametrize(
    ("size", "staying", "outcome"),
    [(11, 10, "kept"), (10, 9, "changed"), (11, 3, "changed"), (12, 3, "lost")],
)
def test_two_runs_differ_from_a_tenth_of_the_members_and_correspond_above_an_overlap_of_a_quarter(
    size, staying, outcome
):
    graph = nx.compose(of_cliques(MANY[:size], weight=0.6), of_cliques(MANY[:staying]))
    assert outcome_of("p0", mdsmine.mine(graph, theta=0.5), mdsmine.mine(graph, theta=1)) == outcome


@pytest.mark.parametrize(("found", "outcome"), [(16, "kept"), (15, "not_measured"), (14, "not_measured"), (13, "lost")])
def test_a_third_of_the_expected_interactions_keeps_a_complex_and_a_third_of_their_chances_loses_it(found, outcome):
    """All 45 are expected, so 15 and what chance explains are needed. Each has the highest chance, which is 0.9."""
    others = [MANY[at : at + 10] for at in range(0, 200, 10)]
    pairs = sorted(combinations("ABCDEFGHIJ", 2), key=lambda pair: ord(pair[1]) - ord(pair[0]))
    first, second = mdsmine.mine(of_cliques("ABCDEFGHIJ", *others)), mdsmine.mine(of_cliques(*pairs[:found], *others))
    row = row_of("A", first, second)
    assert (row["outcome"], row["expected"], row["found"]) == (outcome, 45, found)


@pytest.mark.parametrize(("recurring", "lost"), [(72, ["F"]), (71, [])])
def test_a_member_has_left_only_if_noise_would_do_so_with_a_chance_of_one_in_five_hundred(recurring, lost):
    """If 82 of 115 interactions recur, all five of F go with a chance of 0.0019, but if 81 do, of 0.0023."""
    before, after = couples(100, recurring)
    first, second = of_cliques("ABCDEF", *before), of_cliques("ABCDE", *parted("F"), *after)
    assert row_of("A", mdsmine.mine(first), mdsmine.mine(second))["lost"] == lost


@pytest.mark.parametrize(
    ("complexes", "recurring", "outcome"),
    [(1, 53, "lost"), (1, 52, "not_measured"), (6, 66, "lost"), (6, 65, "not_measured")],
)
def test_the_limit_is_raised_to_the_factor_by_which_complexes_recur_more_and_at_most_squared(
    complexes, recurring, outcome
):
    """There are 200 interactions. The factor is about 1.5 with one other complex, and 2.4 with six."""
    others = [[f"{at}.{member}" for member in range(5)] for at in range(complexes)]
    before, after = couples(185 - 10 * complexes, recurring - 10 * complexes)
    first, second = of_cliques("ABCDEF", *others, *before), of_cliques(*parted("ABCDEF"), *others, *after)
    assert outcome_of("A", mdsmine.mine(first), mdsmine.mine(second)) == outcome


@pytest.mark.parametrize(("size", "outcome"), [(6, "kept"), (7, "not_measured")])
def test_a_complex_is_not_measured_if_most_of_its_members_are_absent(size, outcome):
    first, second = (mdsmine.mine(of_cliques("ABCDEFG"[:count], MANY[:5])) for count in (size, 3))
    row = row_of("A", first, second)
    assert (row["outcome"], row["absent"]) == (outcome, list("DEFG"[: size - 3]))


def test_partners_that_the_other_network_lacks_do_not_count_against_a_protein():
    others = [MANY[at : at + 5] for at in range(0, 50, 5)]
    absent = [[member, f"{member}{at}"] for member in "ABCDE" for at in range(30)]
    first = nx.compose(of_cliques("ABCDE", *others), of_cliques(*absent, weight=0.5))
    assert outcome_of("A", mdsmine.mine(first), mdsmine.mine(of_cliques(*parted("ABCDE"), *others))) == "lost"


@pytest.mark.parametrize(("size", "lost"), [(4, ["A"]), (3, [])])
def test_in_a_network_that_recurs_whole_a_member_must_lose_three_interactions_to_have_left(size, lost):
    others, members = [MANY[at : at + 10] for at in range(0, 200, 10)], "ABCD"[:size]
    first, second = of_cliques(members, *others), of_cliques(members[1:], *parted("A"), *others)
    assert row_of("A", mdsmine.mine(first), mdsmine.mine(second))["lost"] == lost


def test_a_pair_is_kept_by_its_one_interaction():
    first, second = (mdsmine.mine(of_cliques("AB", MANY[:size]), min_size=2) for size in (5, 6))
    assert outcome_of("A", first, second) == "kept"


def test_two_shared_members_make_a_counterpart_of_a_trio():
    graph = nx.compose(of_cliques("ABC", weight=0.9), of_cliques("AB"))
    row = row_of("A", mdsmine.mine(graph), mdsmine.mine(graph, theta=1, min_size=2, keep_all=True))
    assert (row["outcome"], row["lost"]) == ("changed", ["C"])
