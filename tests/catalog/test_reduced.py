"""Tests of normality and exponentiality on lognormal, Rayleigh and Pareto data."""

import pickle

import numpy as np
import pytest
import scipy

import gofpower as gp
from gofpower.catalog.stat_families import common_family, family
from gofpower.catalog.statistic import evaluator

X = 2 + np.random.default_rng(3).gamma(2, size=40)
RUN = {"seed": 1, "n_jobs": 1}
CASES = {
    "lognormal": ("normality_extended", np.log(X)),
    "rayleigh": ("exponentiality", X**2),
    "pareto": ("exponentiality", np.log(X)),
    "fitted(pareto, scale=2)": ("exponentiality", np.log(X / 2)),
    "fitted(pareto, scale=0)": ("exponentiality", np.log(np.sort(X)[1:] / X.min())),
}


@pytest.mark.parametrize("null", CASES)
def test_it_is_the_test_on_the_changed_sample(null):
    tests, changed = CASES[null]
    for inner, outer in zip(family(tests), gp.reduced(tests, null), strict=True):
        found, expected = gp.statcompute(outer, X), gp.statcompute(inner, changed)
        assert found.statistic == pytest.approx(expected.statistic, rel=1e-7), outer
        assert found.pvalue == pytest.approx(expected.pvalue, rel=1e-6, nan_ok=True), outer
        assert (outer.label, outer.alter, outer.reference) == (inner.label, inner.alter, inner.reference)
        assert gp.stat(str(outer)) == outer == pickle.loads(pickle.dumps(outer))
        assert evaluator(outer).pivotal


def test_it_agrees_with_scipy():
    found = gp.statcompute("reduced(shapiro_wilk, lognormal)", X)
    assert (found.statistic, found.pvalue) == pytest.approx(tuple(scipy.stats.shapiro(np.log(X))), rel=1e-5)


def test_parameters_and_tails_reach_the_inner_test():
    changed = gp.stat("reduced(exponential_lorenz, rayleigh)", p=0.25, alter="less")
    assert str(changed) == "reduced(exponential_lorenz(p=0.25, alter=1), rayleigh)"
    assert gp.reduced(gp.stat("exponential_lorenz", 0.25, alter="less"), "rayleigh") == changed


@pytest.mark.parametrize(
    ("text", "invariance"),
    [
        ("reduced(shapiro_wilk, lognormal)", gp.Invariance.SCALE),
        ("reduced(exponential_moran, rayleigh)", gp.Invariance.SCALE),
        ("reduced(exponential_moran, fitted(pareto, scale=0))", gp.Invariance.SCALE),
        ("reduced(exponential_moran, pareto)", gp.Invariance.NONE),
    ],
)
def test_the_unit_matters_only_with_a_known_bound(text, invariance):
    assert evaluator(gp.stat(text)).traits.invariance is invariance
    plain, huge = gp.statcompute(text, [X, X * 1e300]).statistic
    assert (huge == pytest.approx(plain, rel=1e-10)) == (invariance is gp.Invariance.SCALE)


def test_squares_keep_exact_ties():
    x = np.array([3.0, 4, 5, 12, 13, 84, 85])
    wrapped = gp.statcompute("reduced(exponential_hollander_proschan, rayleigh)", [x, x * 2.0**-1000]).statistic
    assert list(wrapped) == [gp.statcompute("exponential_hollander_proschan", x**2).statistic] * 2


@pytest.mark.parametrize(
    ("text", "bad"),
    [
        ("reduced(shapiro_wilk, lognormal)", 0.0),
        ("reduced(exponential_gini, rayleigh)", -0.5),
        ("reduced(exponential_gini, pareto)", 0.5),
    ],
)
def test_values_outside_the_support(text, bad):
    with pytest.raises(ValueError, match=f"{bad} at position 40"):
        gp.statcompute(text, np.append(X, bad))
    law = gp.law(lambda rng, size: np.where(rng.random(size) < 0.01, bad, 1 + rng.random(size)))
    with pytest.warns(gp.GofpowerWarning, match="failed"):
        failed = gp.powcomp_fast(law, text, n=20, M=1000, **RUN).to_frame()["failed"].item()
    assert failed == (gp.gensample(law, 20, M=1000, seed=1) == bad).any(axis=1).sum()


def test_an_estimated_bound_uses_up_one_value():
    assert gp.reduced("exponential_gini", "fitted(pareto, scale=0)").min_n == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("reduced(shapiro_wilk, rayleigh)", "tests of exponentiality, and shapiro_wilk is not one"),
        ("reduced(edf_kuiper(weibull), lognormal)", "tests of normality"),
        ("reduced(shapiro_wilk, gamma)", "lognormal, pareto, rayleigh"),
        ("reduced(shapiro_wilk)", "takes a test and a family"),
    ],
)
def test_what_does_not_reduce_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        gp.stat(text)


@pytest.mark.parametrize(
    ("name", "law"), [("lognormal", "lognormal(3, 0.2)"), ("rayleigh", "rayleigh(40)"), ("pareto", "pareto(0.3)")]
)
def test_a_family_holds_them_and_they_hold_their_level(name, law):
    tests = [test for test in family(name) if evaluator(test).inner]
    assert len(tests) >= 44 and common_family(tests) == name
    frame = gp.powcomp_fast(law, tests, n=30, M=20_000, randomize=True, **RUN).to_frame()
    assert frame["power"].between(0.041, 0.059).all() and not frame["failed"].any()


def test_a_users_function_is_shown_the_literal_sample_and_is_bootstrapped():
    test = gp.reduced(gp.stat(lambda x: x[0] / x.mean() + 1e-9 * x.mean(), alter="greater"), "rayleigh")
    assert gp.statcompute(test, X).statistic == pytest.approx(X[0] ** 2 / np.mean(X**2) + 1e-9 * np.mean(X**2), 1e-13)
    assert test.null == gp.fitted("rayleigh") and not evaluator(test).pivotal
    assert gp.powcomp_fast("rayleigh(5)", test, n=10, M=4000, **RUN).to_frame()["power"].item() == pytest.approx(
        0.05, abs=0.02
    )


def test_a_users_pvalue_carries_over():
    test = gp.reduced(scipy.stats.shapiro, "lognormal")
    assert gp.statcompute(test, X).pvalue == pytest.approx(scipy.stats.shapiro(np.log(X)).pvalue)


def test_help_and_tables_keep_the_provenance():
    text = "reduced(exponential_zardasht, rayleigh)"
    assert "x², which is exponential" in str(gp.help_stat(text)) and "definition unconfirmed" in str(gp.help_stat(text))
    table = gp.powcomp_fast("weibull(3)", "reduced([exponential_zardasht], rayleigh)", n=20, M=400, **RUN)
    assert list(table.to_frame()["stat"]) == [text] and "unconfirmed" in str(table)
