"""The power envelope, against closed forms and the tests that are known to attain it."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gofpower as gp
from gofpower.catalog.stat_families import family as members
from gofpower.likelihood import ratio
from support import UNLIKE_TESTS

QUICK = {"seed": 1, "n_jobs": 1}


def cell(law, null, n, M=20_000):
    return gp.envelope(law, null, n=n, M=M, **QUICK).to_frame().iloc[0]


def poisson_power(null, mean, level=0.05):
    critical = stats.poisson.isf(level, null)
    share = (level - stats.poisson.sf(critical, null)) / stats.poisson.pmf(critical, null)
    return stats.poisson.sf(critical, mean) + share * stats.poisson.pmf(critical, mean)


@pytest.mark.parametrize(
    ("law", "null", "n", "exact"),
    [
        ("normal(0.4, 1)", "normal", 20, stats.norm.sf(stats.norm.isf(0.05) - 0.4 * 20**0.5)),
        ("normal(0, 1.2)", "normal", 30, stats.chi2.sf(stats.chi2.isf(0.05, 30) / 1.44, 30)),
        (stats.expon(scale=1.5), "exponential", 10, stats.gamma.sf(stats.gamma.isf(0.05, 10) / 1.5, 10)),
        ("beta(0.6, 1)", "uniform", 10, stats.gamma.sf(stats.gamma.isf(0.05, 10) * 0.6, 10)),
        ("uniform(0, 0.9)", "uniform", 10, 0.05 / 0.9**10),
        ("uniform(0, 1.1)", "uniform", 10, 1 - 0.95 / 1.1**10),
        ("poisson(0.6)", "poisson(0.3)", 5, poisson_power(1.5, 3)),
        ("cauchy", gp.fitted("exponential"), 1, 0.5 + 0.5 * 0.05),
        ("uniform", gp.fitted("exponential"), 2, 1 - 0.475 / 0.525),
    ],
)
def test_closed_forms(law, null, n, exact):
    found = cell(law, null, n)
    assert abs(found.power - exact) < 4 * found.se < 0.04


def test_the_error_counts_that_of_the_critical_value():
    cells = [gp.envelope("normal(0.4, 1)", "normal", n=20, M=1000, seed=seed).to_frame().iloc[0] for seed in range(60)]
    found = pd.DataFrame(cells)
    assert found.se.mean() == pytest.approx(found.power.std(), rel=0.25)
    assert found.se.mean() > 1.5 * math.sqrt(0.25 / 1000)


def test_known_values_for_the_normal_family():
    known = {"uniform": 0.545, "exponential": 0.957, "laplace": 0.38, "logistic": 0.16, "gumbel": 0.45}
    found = gp.envelope(list(known), gp.fitted("normal"), n=20, M=10_000, **QUICK).to_frame()
    assert (abs(found.power - list(known.values())) < 3 * found.se + [0.001, 0.001, 0.01, 0.01, 0.01]).all()


@pytest.mark.parametrize(
    ("law", "null", "function"),
    [
        ("uniform", "normal", lambda x, axis: np.ptp(x, axis=axis) / x.std(axis=axis)),
        ("exponential", "normal", lambda x, axis: (x.mean(axis=axis) - x.min(axis=axis)) / x.std(axis=axis)),
        ("gamma(0.5)", "exponential", lambda x, axis: np.log(x).mean(axis=axis) - np.log(x.mean(axis=axis))),
    ],
)
def test_it_rejects_the_same_samples_as_the_best_invariant_test(law, null, function):
    # In the upper tail, as the envelope is, so that the same null sample gives both critical values.
    best = gp.stat(lambda x, axis: -function(x, axis), alter="greater", null=null, vectorized=True)
    found = gp.powcomp_fast(law, best, n=[5, 20], M=3000, envelope=True, **QUICK).to_frame()
    assert (found.envelope - found.power).abs().max() <= 3 / 3000
    assert found.envelope_se.tolist() == pytest.approx(found.se.tolist(), rel=0.1)


@pytest.mark.parametrize("family", ["normality", "exponentiality", "uniformity"])
def test_no_test_beats_it(family):
    first = members(family)[0]
    found = gp.compare(first, against=family, n=20, M=1500, envelope=True, paired=False, **QUICK).to_frame()
    assert found.envelope.notna().all()
    assert not (found.power - found.envelope > 3.5 * np.hypot(found.se, found.envelope_se)).any()


@pytest.mark.parametrize(
    ("tests", "null", "law"),
    [
        (["shapiro_wilk", "jarque_bera"], gp.fitted("normal"), "gumbel"),
        ("exponential_gini", gp.fitted("exponential"), "weibull(1.4)"),
        ("kolmogorov_uniform", "uniform", "beta(2, 2)"),
        ("laplace_watson", gp.fitted("laplace"), "normal"),
    ],
)
def test_the_hypothesis_is_that_of_the_tests(tests, null, law):
    beside = gp.powcomp_fast(law, tests, n=15, M=500, envelope=True, **QUICK).to_frame()
    assert beside.envelope[0] == cell(law, null, 15, 500).power
    plain = gp.powcomp_fast(law, tests, n=15, M=500, **QUICK).to_frame()
    pd.testing.assert_frame_equal(beside.drop(columns=["envelope", "envelope_se"]), plain)


def test_a_law_that_satisfies_the_null_has_the_level():
    found = gp.envelope(["normal(3, 2)", stats.norm(1)], gp.fitted("normal"), n=9, levels=[0.05, 0.1], M=100)
    assert found.to_frame().power.tolist() == [0.05, 0.1] * 2
    assert cell("normal(3, 2)", "normal", 9, 100).power == 1
    assert cell("cauchy", gp.fitted("normal"), 2, 100).power == 0.05


@pytest.mark.parametrize(
    ("law", "options", "reason"),
    [
        ("poisson(3)", {}, "has no density"),
        ("rounded(normal, 0.1)", {}, "has no density"),
        (lambda rng, size: rng.gumbel(size=size), {}, "has no density"),
        ("normal_outliers", {}, "not independent"),
        ("gumbel", {"model": gp.regression(np.c_[np.ones(12), np.arange(12)])}, "residuals"),
        ("gamma(2)", {"null": gp.fitted("gamma")}, "not known to be one law up to scale"),
    ],
)
def test_where_there_is_none_a_note_says_why(law, options, reason):
    table = gp.powcomp_fast(law, "jarque_bera", n=12, M=200, envelope=True, **options, **QUICK)
    assert table.to_frame().envelope.isna().all()
    assert any("There is no envelope" in note and reason in note for note in table.notes)
    assert "There is no envelope" in table.to_latex()


@UNLIKE_TESTS
def test_tests_that_it_does_not_bound():
    options = {"n": 12, "M": 200, "envelope": True} | QUICK
    mixed = gp.powcomp_fast("gumbel", ["jarque_bera", "laplace_watson"], **options)
    assert mixed.to_frame().envelope.isna().all()
    mean = gp.stat(lambda x: x.mean(), alter="greater", name="mean", null="normal")
    table = gp.powcomp_fast("gumbel", [mean, "jarque_bera"], **options)
    assert any(note.endswith("does not bound mean.") for note in table.notes)
    assert table.to_frame().envelope[0] == cell("gumbel", gp.fitted("normal"), 12, 200).power


def test_workers_checkpoints_files_and_studies_give_the_same_numbers(tmp_path, monkeypatch):
    options = {"laws": ["logistic", "1 + gamma(3)"], "stats": [21], "n": 10, "M": 5000, "seed": 3, "envelope": True}
    table = gp.powcomp_fast(**options, n_jobs=1, checkpoint=tmp_path)
    table.save(tmp_path / "table.json")
    others = [gp.load(tmp_path / "table.json"), gp.Study({"format": 1, "kind": "power"} | options).run(n_jobs=2)]
    monkeypatch.delattr(ratio, "log_integrals")
    for other in (*others, gp.powcomp_fast(**options, checkpoint=tmp_path)):
        pd.testing.assert_frame_equal(other.to_frame(), table.to_frame())


def test_a_checkpoint_tells_two_laws_of_one_name_apart(tmp_path):
    def power(shape, **options):
        law = gp.law(stats.gamma(shape), name="mine")
        return gp.envelope(law, gp.fitted("exponential"), n=10, M=500, **QUICK, **options).to_frame().power[0]

    assert [power(shape, checkpoint=tmp_path) for shape in (2, 0.5)] == [power(2), power(0.5)]


def test_precision_and_progress():
    curve = gp.power_curve("gamma", 21, over={"shape": [2, 9]}, n=10, precision=0.01, envelope=True, **QUICK)
    assert curve.to_frame().envelope_se.between(0.002, 0.01).all()
    shares = []
    gp.powcomp_fast("gumbel", 21, n=10, M=5000, envelope=True, progress=shares.append, **QUICK)
    assert shares == sorted(shares)
    assert shares[-1] == 1
