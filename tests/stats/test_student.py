import numpy as np
import pytest
import scipy

import gofpower as gp
from gofpower.catalog import Block
from gofpower.catalog.statistic import evaluator
from support import B


@pytest.mark.parametrize("tail", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-170, 0), (1e170, 0), (1, 2.0**40)])
@pytest.mark.parametrize(("n", "mu"), [(2, 0), (12, 0), (12, 20)])
def test_against_scipy_at_any_scale(n, mu, scale, shift, tail):
    expected = scipy.stats.ttest_1samp(B[:n], mu, alternative=tail)
    result = gp.statcompute(gp.stat("t_test", mu * scale + shift, alter=tail), B[:n] * scale + shift)
    assert (result.statistic, result.pvalue) == pytest.approx((expected.statistic, expected.pvalue), rel=1e-12)


@pytest.mark.parametrize("value", [3.0, 0.1, 1e170, 1e-170, 5e-324])
def test_constant_samples_in_a_simulation(value):
    block = Block(np.tile([2 * value, value, -value], (7, 1)))
    np.testing.assert_array_equal(evaluator(gp.stat("t_test", value)).ranked(block), [np.inf, np.nan, -np.inf])


@pytest.mark.parametrize("mu", [0, -2.5, 1e170])
def test_its_null_law_gives_uniform_pvalues(mu):
    stat = gp.stat("t_test", mu)
    pvalues = gp.statcompute(stat, gp.gensample(stat.null, 5, M=5000, seed=1)).pvalue
    assert scipy.stats.kstest(pvalues, "uniform").pvalue > 1e-3
