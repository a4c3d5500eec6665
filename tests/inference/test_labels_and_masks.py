"""pandas labels are matched, and a masked value is a NaN."""

import collections
import functools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import gofpower as gp
from gofpower import inference as gi
from support import B

Y = pd.Series([9, 10, 11, 10, 9, 11, 7, 10, 13, 8, 12, 10, 2, 10, 18, 5, 15, 10], index=range(100, 118))
GROUP = pd.Series(np.repeat(["low", "mid", "high"], 6), index=Y.index)
SCORES = {"low": 1, "mid": 2, "high": 3}
GROUPED = [gi.levene_test, gi.ltrend_test, gi.neuhauser_hothorn_test, gi.lnested_test, gi.mma_test, gi.robust_mmm_test]
TABLES = np.array([[[9, 4], [7, 12]], [[6, 2], [3, 8]], [[5, 1], [2, 70]]])


@pytest.mark.parametrize("score", [pd.Series(SCORES), SCORES, pd.Series(SCORES | {"none": 0}), GROUP.map(SCORES)[::-1]])
def test_scores_are_matched_by_label(score):
    assert gi.ltrend_test(Y, GROUP, score).pvalue == pytest.approx(0.0056468, rel=1e-4)
    assert gi.ltrend_test(Y.tolist(), GROUP, score).pvalue == pytest.approx(0.0056468, rel=1e-4)


@pytest.mark.parametrize("function", GROUPED)
@settings(max_examples=5, deadline=None, derandomize=True)
@given(order=st.permutations(range(18)))
def test_values_and_groups_are_matched_by_label(function, order):
    expected = function(Y.tolist(), GROUP.tolist()).pvalue
    assert function(Y, GROUP.iloc[order]).pvalue == function(Y.iloc[order], GROUP).pvalue == expected


def test_weights_are_matched_by_label():
    people, seats = pd.Series({"a": 10, "b": 40, "c": 25}), pd.Series({"c": 2, "a": 1, "b": 5})
    assert gi.lorenz_curve(people, seats).gini == gi.lorenz_curve([10, 40, 25], [1, 5, 2]).gini


def test_the_rows_and_columns_of_tables_are_matched_by_label():
    rows, columns = pd.Index(["drug", "placebo"], name="arm"), pd.Index(["well", "ill"], name="outcome")
    a, b, c = (pd.DataFrame(table, rows, columns) for table in TABLES)
    expected = repr(gi.cmh_test(TABLES))
    assert repr(gi.cmh_test([a, b[::-1], c.T[::-1]])) == expected
    assert repr(gi.cmh_test([a, [b.iloc[1], b.iloc[0][::-1]], TABLES[2]])) == expected
    assert repr(gi.cmh_test([a.iloc[0], a.iloc[1][::-1]])) == repr(gi.cmh_test(TABLES[0]))
    with pytest.raises(ValueError, match="no label 'ill'"):
        gi.cmh_test([a, b.rename(columns={"ill": "dead"})])


def test_a_response_is_matched_with_its_design():
    design = pd.DataFrame({"one": 1.0, "t": np.arange(18.0) ** 2}, index=Y.index)
    tested = functools.partial(gp.pvalue_mc, stat="jarque_bera", model=gp.regression(design), M=99, seed=1, n_jobs=1)
    assert tested(Y.sort_values()).statistic == tested(Y.tolist()).statistic


def test_critical_values_are_matched_with_their_levels():
    critical = pd.Series({0.1: 2.0, 0.01: 9.0})
    assert gp.statcompute("jarque_bera", B, levels=[0.01, 0.1], crit_right=critical).decision == {0.01: 0, 0.1: 1}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gi.levene_test(Y, GROUP.reset_index(drop=True)), "group has no label 100.*to_numpy"),
        (lambda: gi.levene_test(Y[1:], GROUP), "y has no label 100"),
        (lambda: gi.levene_test(Y.set_axis(GROUP), GROUP.set_axis(GROUP[::-1])), "some repeat"),
        (lambda: gi.ltrend_test(Y, GROUP, pd.Series([1, 2, 3])), "score has no label 'high'"),
        (lambda: gi.ltrend_test(Y, GROUP.map(SCORES), pd.Series(range(20))), "no group is called 0"),
        (lambda: gi.lorenz_curve(Y, Y.reset_index(drop=True)), "weight has no label 100"),
    ],
)
def test_labels_that_differ_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("container", [list, tuple, collections.deque, lambda rows: [list(row) for row in rows]])
def test_masked_rows(container):
    rows = container([np.ma.masked_equal([*B, 999], 999), np.ma.masked_equal([999, *B], 999)])
    result = gp.statcompute("shapiro_wilk", rows, nan_policy="omit")
    assert result.dropped == 2 and result.statistic == pytest.approx([0.84248785] * 2)
    with pytest.raises(ValueError, match="NaN at row 0, position 12"):
        gp.statcompute("shapiro_wilk", rows)


def test_masked_tables():
    hidden = np.ma.masked_equal(TABLES, 70)
    for tables in (list(hidden), [list(table) for table in hidden]):
        result = gi.cmh_test(tables)
        assert (result.statistic, result.dropped) == (gi.cmh_test(TABLES[:2]).statistic, 1)


def test_masked_labels():
    expected = gi.levene_test(Y.tolist()[1:], GROUP.tolist()[1:]).pvalue
    for labels in (GROUP.to_numpy(str), GROUP.map(SCORES).to_numpy()):
        hidden = np.ma.array(labels, mask=np.arange(18) == 0)
        assert gi.levene_test(Y, hidden).pvalue == pytest.approx(expected)
        assert gi.levene_test(Y, list(hidden)).pvalue == pytest.approx(expected)
        assert gi.categorical_runs_test(list(hidden)).dropped == 1


def test_masked_pvalues():
    pvalues = np.ma.array([0.01, 0.02, 0.6, 0.9], mask=[1, 0, 0, 0])
    assert gp.calc_fx(pvalues, grid=[0.05]).to_numpy().item() == pytest.approx(1 / 3)


def test_a_masked_design():
    design = np.ma.masked_equal(np.vander(np.arange(8.0), 2), 5)
    for given_design in (design, list(design)):
        with pytest.raises(ValueError, match="nan at row 5, column 0"):
            gp.regression(given_design)


def test_a_gap_keeps_its_place_in_box_pierce():
    x = np.tile([3.0, 1, -1, -3], 10)
    x[[2, 5, 9, 12, 16, 19, 23, 26, 30, 33, 37]] = np.nan
    result = gi.box_pierce_test(x, 4)
    assert (result.n, result.dropped) == (29, 11) and result.pvalue == pytest.approx(2.0402e-6, rel=1e-4)  # R's
    with pytest.raises(ValueError, match="no two of its values are 1 apart"):
        gi.box_pierce_test([1, None, 2, None, 4, None, 3])


DISCRETE = {
    "frozen": lambda: stats.binom(4, 0.5),
    "new": lambda: stats.Binomial(n=4, p=0.5),
    "new method": lambda: stats.Binomial(n=4, p=0.5).cdf,
    "law": lambda: gp.law(stats.binom(4, 0.5)),
    "law's method": lambda: gp.law(stats.binom(4, 0.5)).cdf,
    "partial": lambda: functools.partial(stats.binom.cdf, n=4, p=0.5),
    "function": lambda: lambda x: stats.binom.cdf(x, 4, 0.5),
    "one atom": lambda: lambda x: 0.5 * (x >= 2) + 0.5 * stats.norm.cdf(x, 2),
}


@pytest.mark.parametrize("kind", DISCRETE)
def test_kolmogorov_refuses_a_discrete_law(kind):
    if kind.startswith("new") and not hasattr(stats, "Binomial"):
        pytest.skip("this SciPy has no Binomial")
    with pytest.raises(ValueError, match="discrete law"):
        gi.kolmogorov_test(np.repeat(range(5), [16, 64, 96, 64, 16]), DISCRETE[kind]())


@pytest.mark.parametrize(
    "law", [stats.norm(2.0**45), stats.beta(0.02, 0.02), stats.gamma(0.005), stats.norm(0, 1e-290)]
)
def test_kolmogorov_takes_a_steep_continuous_law(law):
    x = law.rvs(100, random_state=1)
    assert gi.kolmogorov_test(x, law).statistic == pytest.approx(stats.kstest(x, law.cdf).statistic)


@pytest.mark.parametrize(
    ("function", "x"), [(gi.gini_index, [-50, -30, 10, 20]), (gi.gini_index, [-5, 1, 2, 10]), (gi.cd, [-5, -3, -2, 1])]
)
def test_an_index_out_of_its_range_has_a_warning(function, x):
    with pytest.warns(gp.GofpowerWarning, match="negative"):
        assert not 0 <= function(x) <= 1
