import networkx as nx
import pytest
from scipy import stats

import mdsmine
from mdsmine.analysis.statistics import enriched
from mdsmine.analysis.status import labels_of
from mdsmine.model.known import KnownSet
from tests.support.files import lines

MANY = [f"p{at}" for at in range(300)]


def label(members, **sets):
    known = [KnownSet("source", name.replace("_", " "), None, len(each), list(each)) for name, each in sets.items()]
    [found] = labels_of([list(members)], known)
    return found.status, found.known_as


@pytest.mark.parametrize(
    ("members", "sets", "expected"),
    [
        ("ABCDE", {"one": "ABCDE"}, ("known", "one")),
        ("ABCDEFGHIX", {"one": "ABCDEFGHIJ"}, ("known", "one")),
        ("ABCDXY", {"one": "ABCD"}, ("extends", "one")),
        ("ABX", {"pair": "AB"}, ("extends", "pair")),
        ("ABCD", {"one": "ABCDEFGHIJ"}, ("part", "one")),
        ("ABCDEFGHIJ", {"one": "ABCDEF", "two": "EFGHIJ"}, ("joins", "one + two")),
        # Two versions of a complex are no fusion, and nor are the halves of a complex that is known as a whole.
        ("ABCDEFG", {"one": "ABCDEF", "two": "ABCDEG"}, ("known", "one")),
        ("ABCDEF", {"one": "ABC", "two": "DEF", "whole": "ABCDEF"}, ("known", "whole")),
        # A set that is not most of the complex does not name it.
        ("ABCDUVWXYZ", {"one": "ABCD"}, ("extends", None)),
        ("ABX", {"one": "ABCDEFGH"}, ("part", None)),
        (MANY[:83], {"mediator": [*MANY[:2], *MANY[100:120]]}, ("new", None)),
        (MANY[:5], {"nucleus": MANY}, ("new", None)),
        ("XYZ", {"one": "ABC"}, ("new", None)),
        ("ABCDE", {"line_113": "ABCDE"}, ("known", None)),
        ("ABCDE", {"line_113": "ABCDE", "one": "ABCDFG"}, ("known", "one")),
    ],
)
def test_status_and_name(members, sets, expected):
    assert label(members, **sets) == expected


def test_a_curated_name_wins_whichever_source_came_first(write):
    found = mdsmine.mine(nx.ring_of_cliques(12, 5))
    numbered, curated = write("0 1 2 3 4\n5 6 7 8 9\n", "a.txt"), write(lines([["ring", "", 0, 1, 2, 3]]), "b.gmt")
    for one, other in ((numbered, curated), (curated, numbered)):
        [first] = [each for each in found.annotate(one).annotate(other) if 0 in each.members]
        assert (first.known_as, first.match["name"], len(first.matches)) == ("ring", "ring", 2)


def test_a_source_that_covers_few_proteins_is_its_own_background():
    proteins = {f"p{at}" for at in range(20_000)}
    known = [MANY[:100], MANY[100:200], MANY[200:205]]
    by_chance, whole = MANY[:2] + MANY[100:101], MANY[200:205]
    assert stats.hypergeom.sf(1, len(proteins), 100, 3) < 1e-4
    [match] = enriched([by_chance, whole], known, proteins, 0.05)
    assert (match.found, match.p_value) == (1, pytest.approx(stats.hypergeom.sf(4, 205, 5, 5)))
