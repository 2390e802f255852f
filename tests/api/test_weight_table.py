import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from mdsmine.model.arrays import WeightTable
from mdsmine.model.network import Interaction, weights_of

ROWS = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.sampled_from([0.0, 0.3, 1.0])), max_size=20)


def both_forms(ids, rows):
    rows = [row for row in rows if row[0] != row[1]]
    first, second = (np.array([row[at] for row in rows], np.int64) for at in (0, 1))
    table = WeightTable.of_pairs(list(ids), first, second, np.array([row[2] for row in rows]))
    return table, weights_of(Interaction(ids[a], ids[b], weight, {}) for a, b, weight in rows)


@given(ROWS, ROWS, st.sets(st.sampled_from("ABCDEFZ")))
def test_a_table_answers_as_dicts_would(rows, other_rows, group):
    (table, plain), (other, other_plain) = both_forms("FBDACE", rows), both_forms("CDEFGH", other_rows)
    assert dict(table) == {each: plain[each] for each in "ABCDEF"}
    assert table.counts() == {each: len(plain[each]) for each in "ABCDEF"}
    inner = sorted(((a, b), weight) for a in group for b, weight in plain[a].items() if b in group and a < b)
    assert list(table.within(group).items()) == inner
    assert list(table.at_least(0.3).within(group)) == [pair for pair, weight in inner if weight > 0]
    there = [other_plain[a].get(b, np.nan) for a in table for b in table[a]]
    np.testing.assert_array_equal(table.weights_in(other), there)


def test_a_table_of_no_proteins_has_no_pairs():
    table, _ = both_forms("", [])
    assert table.within({"A", "B"}) == {}
    assert np.isnan(both_forms("AB", [(0, 1, 1.0)])[0].weights_in(table)).all()
