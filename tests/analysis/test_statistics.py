import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from mdsmine.analysis import evaluation
from mdsmine.analysis.statistics import _log_factorials, at_most, enriched
from tests.support import definitions, yardstick

GROUPS = st.lists(
    st.frozensets(st.sampled_from("ABCDEFGHIJKLMNOP"), min_size=3, max_size=8), min_size=1, max_size=8, unique=True
)


@given(GROUPS, GROUPS)
def test_scores_equal_the_yardsticks(reference, found):
    tool = yardstick.score_tool()
    counts = {"references": len(reference), "complexes": len(found), "near_copies": tool["near_copies"](found)}
    trust = yardstick.trust_tool()
    counts |= {
        "one_to_one_f": trust["one_to_one_f"](reference, found),
        "complexes_a_protein": trust["complexes_a_protein"](found),
    }
    assert evaluation.scores_of(reference, found) == pytest.approx(
        counts | tool["score"](reference, found), abs=1.01e-4
    )


@given(GROUPS, GROUPS)
def test_scores_follow_their_definitions(reference, found):
    assert evaluation.scores_of(reference, found) == pytest.approx(definitions.scores(reference, found), abs=0.51e-4)


@given(GROUPS, GROUPS)
def test_p_values_and_fdr_equal_scipys(found, known):
    p_values = [[stats.hypergeom.sf(len(a & b) - 1, 40, len(b), len(a)) for b in known] for a in found]
    fdr = stats.false_discovery_control(np.ravel(p_values)).reshape(len(found), len(known))
    matches = {
        (match.found, match.known): match
        for match in enriched(found, known, {*"ABCDEFGHIJKLMNOP", *map(str, range(24))}, 1.0)
    }
    assert matches.keys() == {(i, j) for i, a in enumerate(found) for j, b in enumerate(known) if len(a & b) > 1}
    for (i, j), match in matches.items():
        assert (match.p_value, match.fdr) == pytest.approx((p_values[i][j], fdr[i, j]))


@pytest.mark.parametrize("count", range(5))
def test_the_chance_of_so_few_interactions_is_binomial_if_each_has_the_same(count):
    assert at_most(count, [0.3] * 6) == pytest.approx(stats.binom.cdf(count, 6, 0.3))


def test_log_factorials_are_those_that_stored_p_values_rest_on():
    assert _log_factorials(30_000).tolist() == pytest.approx(
        special.gammaln(range(1, 30_002)).tolist(), rel=3e-16, abs=0
    )
    assert _log_factorials(2).tolist() == pytest.approx([0, 0, 0.6931471805599453])
