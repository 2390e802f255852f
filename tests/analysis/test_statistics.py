import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mdsmine.analysis import evaluation
from mdsmine.analysis.statistics import at_most, enriched
from tests.support import definitions

GROUPS = st.lists(
    st.frozensets(st.sampled_from("ABCDEFGHIJKLMNOP"), min_size=3, max_size=8), min_size=1, max_size=8, unique=True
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
