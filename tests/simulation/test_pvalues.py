import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from support import SAMPLES, B


def close(a, b, M):
    return abs(a - b) < 4 * np.sqrt(2 * max(a, b, 1 / M) / M)


@pytest.mark.parametrize("alternative", ["less", "greater", "two-sided"])
def test_against_scipys_monte_carlo_test(alternative):
    x = SAMPLES["normal_b"]

    def geary(x, axis):
        return x.std(axis) / np.abs(x - x.mean(axis, keepdims=True)).mean(axis)

    draw = np.random.default_rng(1).standard_normal
    theirs = stats.monte_carlo_test(x, draw, geary, n_resamples=50_000, alternative=alternative).pvalue
    assert close(gp.pvalue_mc(x, gp.stat(17, alter=alternative), M=50_000, seed=1).pvalue, theirs, 25_000)


@pytest.mark.parametrize(("stat", "name"), [(2, "ad"), (1, "ks")])
def test_against_scipys_goodness_of_fit(stat, name):
    theirs = stats.goodness_of_fit(stats.norm, SAMPLES["normal_c"], statistic=name, n_mc_samples=20_000, rng=1)
    ours = gp.pvalue_mc(SAMPLES["normal_c"], stat, M=20_000, seed=1)
    assert ours.statistic == pytest.approx(theirs.statistic) and close(ours.pvalue, theirs.pvalue, 20_000)


@pytest.mark.parametrize(("stat", "value", "printed"), [(1, 0.0626514, 0.43143), (21, 0.9812335, 0.16367)])
def test_single_results_of_the_power_paper(stat, value, printed):
    null_values = gp.compquant(2, stat, n=100, seed=1).values
    stand_in = gp.stat(lambda x: value, alter=gp.stat(stat).alter)  # the paper does not print the data
    assert close(gp.pvalue_mc(B, stand_in, null_values=null_values).pvalue, printed, 100_000)


def test_null_values_are_reused():
    simulated = gp.compquant(2, 17, n=12, M=999, seed=3)
    for alter in range(3):
        stat = gp.stat(17, alter=alter)
        assert gp.pvalue_mc(B, stat, null_values=simulated).pvalue == gp.pvalue_mc(B, stat, M=999, seed=3).pvalue
    for x, stat in ((B, 21), (B[1:], 17)):
        with pytest.raises(ValueError, match="null_values are of bonett_seier at n = 12"):
            gp.pvalue_mc(x, stat, null_values=simulated)


def test_ties_count_as_at_least_as_extreme():
    def pvalue(value, null_values, alter):
        return gp.pvalue_mc(B, gp.stat(lambda x: value, alter=alter), null_values=null_values).pvalue

    assert pvalue(0.1 + 0.2, [0.3] * 9, "greater") == pvalue(0.3, [0.1 + 0.2] * 9, "less") == 1
    assert pvalue(0.3, [0.3] * 9, "two-sided") == 1
    assert pvalue(1e-17, [-1, -1, -1, -1e-17, 0, 0, 1, 1, 1], "greater") == 0.7
    assert pvalue(np.inf, [1, 2, np.inf], "greater") == 0.5
    assert pvalue(99, range(9), "greater") == 0.1 and pvalue(99, range(9), "two-sided") == 0.2


def test_null_pvalues_are_uniform_and_never_too_small_for_a_discrete_test(sign_count):
    tests = [21, 7, 17, gp.stat(sign_count, alter=0), gp.stat(sign_count, alter=2)]
    values = gp.many_pval(2, tests, n=15, N=5000, M=200_000, method="mc", null=2, seed=1).values.T
    assert all(stats.kstest(column, "uniform").pvalue > 1e-3 for column in values[:3])
    assert all(stats.kstest(column, "uniform", alternative="greater").pvalue > 1e-3 for column in values[3:])
    assert values.min() > 0


@pytest.mark.parametrize("method", ["mc", "direct"])
def test_power_read_off_the_pvalues(method):
    pvalues = gp.many_pval(4, [43, 44], n=50, N=20_000, M=20_000, method=method, seed=1).to_frame()
    table = gp.powcomp_fast(4, [43, 44], n=50, M=20_000, method=method, seed=2).to_frame()
    assert list(pvalues) == table.stat.tolist()
    assert np.all(np.abs((pvalues <= 0.05).mean().to_numpy() - table.power) < 4 * np.sqrt(2) * table.se)


def test_direct_pvalues_are_those_of_statcompute():
    expected = gp.statcompute(21, gp.gensample(5, 20, M=50, seed=1)).pvalue
    np.testing.assert_allclose(gp.many_pval(5, 21, n=20, N=50, seed=1).values[:, 0], expected, rtol=1e-10)
    with pytest.raises(ValueError, match='"mc"'):
        gp.many_pval(5, 45, n=20)
