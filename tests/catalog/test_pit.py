"""Tests of uniformity on F(x)."""

import functools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gofpower as gp
from support import SAMPLES


@pytest.mark.parametrize(
    ("null", "law", "n", "power"), [("beta(2, 2)", "beta(5, 5)", 50, 0.39), ("normal", "normal(0.5, 1)", 30, 0.655)]
)
@pytest.mark.parametrize("method", ["mc", "direct"])
def test_power_of_the_kolmogorov_test(null, law, n, power, method):
    row = gp.powcomp_fast(law, gp.pit("kolmogorov_uniform", null), n=n, M=20_000, method=method, seed=1)._rows[0]
    assert row.power == pytest.approx(power, abs=3.5 * row.se + 0.005)


@given(st.lists(st.floats(0.01, 30), min_size=5, max_size=40, unique=True), st.floats(0.3, 5))
def test_value_and_pvalue_are_scipys(x, shape):
    ours = gp.statcompute(gp.pit("kolmogorov_uniform", gp.law("gamma", shape)), x)
    theirs = stats.kstest(x, stats.gamma(shape).cdf, method="exact")
    assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue), abs=1e-7)


@pytest.mark.parametrize("family", ["gamma", "weibull", "normal", "logistic"])
def test_after_a_fit_it_is_the_edf_test_and_has_no_formula(family):
    test, edf = gp.pit("anderson_darling_uniform", gp.fitted(family)), gp.edf_stat("anderson_darling", family)
    found = gp.statcompute(test, SAMPLES["gamma2"])
    assert found.statistic == pytest.approx(gp.statcompute(edf, SAMPLES["gamma2"]).statistic)
    assert np.isnan(found.pvalue) and not test.has_pvalue and test.null == gp.fitted(family)
    table = gp.powcomp_fast("lognormal", [test, edf], n=20, M=2000, seed=1)
    assert table._rows[0].power == table._rows[1].power and bool(table.design.bootstrapped) == (family == "gamma")


def test_a_users_pvalue_ranks_the_samples_but_is_no_pvalue_after_a_fit():
    mine = functools.partial(stats.kstest, cdf="uniform")
    assert gp.pit(mine, "normal").has_pvalue and not gp.pit(mine, "fitted(normal)").has_pvalue
    tests = gp.pit([mine, "kolmogorov_uniform"], "fitted(normal)")
    first, second = gp.powcomp_fast("laplace", tests, n=20, M=210, seed=1, n_jobs=1)._rows
    assert first.power == second.power  # at this M, both tails' quantiles have the same rank


@pytest.mark.parametrize("law", ["exponential", "gamma(2.5)"])
def test_the_order_of_arrival_is_kept(law):
    first = gp.pit(gp.stat(lambda u: u[0] - 2 * u[3], alter=3), "exponential")
    plain = gp.stat(lambda x: -np.expm1(-x[0]) + 2 * np.expm1(-x[3]), alter=3)
    np.testing.assert_allclose(*(gp.compquant(law, s, n=6, M=100, seed=1).values for s in (first, plain)), atol=1e-12)
    x = [3, 1, 2, 0.5, 9]
    assert gp.statcompute(first, x).statistic == pytest.approx(gp.statcompute(plain, x).statistic)


def test_text_lists_and_changes():
    test = gp.pit("kolmogorov_uniform", "beta(2, 2)")
    assert gp.stat("pit(kolmogorov_uniform, beta(2, 2))") == test == gp.stat(str(test))
    assert gp.pit([63], "beta(2, 2)") == [test] and len(gp.pit("uniformity", "fitted(weibull)")) == 20
    renamed = gp.stat(test, name="mine")
    assert str(renamed) == "mine" and renamed.null == test.null
    assert gp.statcompute(renamed, [0.2, 0.3, 0.5, 0.9]).pvalue == gp.statcompute(test, [0.2, 0.3, 0.5, 0.9]).pvalue
    study = {"format": 1, "kind": "power", "laws": "gamma(2)", "stats": "pit(uniformity, fitted(weibull))", "n": 20}
    assert len(gp.run_study(gp.Study(study), M=200, seed=1).to_frame()) == 20


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: gp.pit(63, "poisson(3)"), "discrete"),
        (lambda: gp.pit(63, stats.binom(4, 0.5)), "discrete"),
        (lambda: gp.pit(63, lambda rng, size: rng.random(size)), "no distribution function"),
        (lambda: gp.pit(63, gp.fitted(fit=np.mean, draw=lambda rng, size, m: rng.random(size))), "pass cdf="),
        (lambda: gp.pit("shapiro_wilk", "normal"), "tests of uniformity"),
        (lambda: gp.stat("pit(63)"), "a test and a null law"),
        (lambda: gp.statcompute(gp.pit(63, "exponential"), [1, 2, -3, 4]), "-3.0 at position 2"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
