"""Comparisons with SciPy, mpmath, enumeration and plain loops, and properties that must hold."""

import collections
import itertools

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gofpower import inference as gi
from gofpower.inference.correlation import Correlation
from gofpower.inference.deviations import Grouped
from gofpower.inference.run_counts import exact_tails
from gofpower.inference.tails import fisher_tails, student_tails

seeds = st.integers(0, 2**32)
group_sizes = st.lists(st.integers(4, 15), min_size=2, max_size=5)


def grouped(seed, sizes, whole=False):
    rng = np.random.default_rng(seed)
    samples = [rng.normal(0, 9 + 3 * i, size).round(0 if whole else 15) for i, size in enumerate(sizes)]
    return samples, np.concatenate(samples), np.repeat(np.arange(len(sizes)), sizes)


def same(found, expected):
    return (found.statistic, found.pvalue) == pytest.approx((expected.statistic, expected.pvalue), rel=1e-8, abs=1e-12)


@given(seeds, group_sizes)
def test_levene_against_scipy(seed, sizes):
    samples, y, group = grouped(seed, sizes)
    for center in ("median", "mean"):
        assert same(gi.levene_test(y, group, location=center), stats.levene(*samples, center=center))
    # Not `levene(center="trimmed")`: older SciPy trims the samples too, and not only their means.
    deviations = [np.abs(sample - stats.trim_mean(sample, 0.2)) for sample in samples]
    assert same(gi.levene_test(y, group, location="trim_mean", trim_alpha=0.2), stats.f_oneway(*deviations))
    assert same(gi.levene_test(y, group, location="trim_mean", trim_alpha=0.5), stats.levene(*samples))


@given(seeds, group_sizes)
def test_ranks_of_tied_deviations_against_scipy_in_any_unit(seed, sizes):
    samples, y, group = grouped(seed, sizes, whole=True)
    d = [np.abs(sample - np.median(sample)) for sample in samples]
    scores = np.array([3, 1, 2, 2, 0])[: len(sizes)]
    pairs, decimal = (scores[group], np.concatenate(d)), y / 10 + 3.7
    found = gi.levene_test(decimal, group, kruskal_test=True)
    assert found.statistic == pytest.approx(stats.kruskal(*d).statistic, rel=1e-8, abs=1e-12)
    assert found.pvalue == pytest.approx(stats.chi2.sf(found.statistic, len(d) - 1), rel=1e-8)
    assert same(gi.ltrend_test(decimal, group, scores, "both", "spearman"), stats.spearmanr(*pairs))
    found = gi.ltrend_test(decimal, group, scores, "both", "kendall")
    assert found.statistic == pytest.approx(stats.kendalltau(*pairs).statistic, abs=1e-12)
    assert found.slope == pytest.approx(stats.linregress(*pairs).slope / 10, abs=1e-12)


@pytest.mark.parametrize("method", ["pearson", "spearman", "kendall"])
def test_correlations_of_many_resamples_against_scipy(method):
    rows, sizes, scores = np.random.default_rng(1).integers(0, 6, (20, 15)) * 1.0, np.array([4, 6, 5]), np.r_[2.0, 0, 7]
    theirs = {"pearson": stats.pearsonr, "spearman": stats.spearmanr, "kendall": stats.kendalltau}[method]
    expected = [theirs(row, np.repeat(scores, sizes)).statistic for row in rows]
    assert Correlation(method, scores)(Grouped(rows, sizes)) == pytest.approx(expected)


@given(seeds, group_sizes)
def test_reversing_the_groups_swaps_the_tails(seed, sizes):
    _, y, group = grouped(seed, sizes)
    for test in (gi.ltrend_test, gi.neuhauser_hothorn_test):
        assert test(y, group, tail="left").pvalue == pytest.approx(test(y, -group, tail="right").pvalue)


@pytest.mark.parametrize("seed", range(4))
def test_the_double_contrast_against_the_bivariate_t(seed):
    _samples, y, group = grouped(seed, [5, 9, 14])
    a, b, sizes = np.array([-1, -0.5, 1.5]), np.array([-1.5, 0.5, 1]), np.array([5, 9, 14])
    rho = np.sum(a * b / sizes) / np.sqrt(np.sum(a * a / sizes) * np.sum(b * b / sizes))
    law = stats.multivariate_t(shape=[[1, rho], [rho, 1]], df=25, seed=1)
    right, both = (gi.neuhauser_hothorn_test(y, group, tail) for tail in ("right", "both"))
    assert right.pvalue == pytest.approx(1 - law.cdf([right.statistic] * 2, maxpts=50_000), abs=1e-4)
    inside = law.cdf([both.statistic] * 2, lower_limit=[-both.statistic] * 2, maxpts=50_000)
    assert both.pvalue == pytest.approx(1 - inside, abs=1e-4)


@pytest.mark.parametrize("excess", [0, 1e-9, 1e-6, 1e-3, 0.1, 30])
def test_the_double_contrast_of_two_groups_is_the_t_test(excess):
    x = np.arange(41.0) - 20
    found = gi.neuhauser_hothorn_test(np.r_[x, x * (1 + excess)], np.arange(82) // 41, "both")
    assert found.pvalue == pytest.approx(stats.ttest_ind(abs(x), abs(x) * (1 + excess)).pvalue, rel=1e-9)


@given(seeds, group_sizes, st.sampled_from(["fisher", "tippett", "liptak", "mudholkar_george"]))
def test_combinations_against_scipy(seed, sizes, rule):
    found = gi.mma_test(*grouped(seed, sizes)[1:], combine=rule)
    expected = stats.combine_pvalues(found.component_pvalues, rule.replace("liptak", "stouffer"))
    assert found.pvalue == pytest.approx(expected.pvalue, rel=1e-7)


def test_combinations_survive_components_that_underflow():
    x = np.random.default_rng(1).normal(size=(3, 20_000)) * [[1], [100], [0.01]]
    for test, rule in itertools.product((gi.mma_test, gi.lnested_test), ("fisher", "liptak", "mudholkar_george")):
        found = test(x.ravel(), np.arange(x.size) // 20_000, combine=rule)
        assert found.component_pvalues.tolist() == [0, 1] and np.isfinite([found.statistic, found.pvalue]).all()


@pytest.mark.parametrize(("f", "top", "bottom"), [(3.0, 4, 9), (1e200, 1, 5), (1600.0, 1, 2000), (40.0, 900, 1200)])
def test_logarithmic_tails_against_mpmath(f, top, bottom):
    with mpmath.workdps(60):
        x = bottom / (bottom + top * mpmath.mpf(f))
        expected = float(mpmath.log(mpmath.betainc(bottom / 2, top / 2, 0, x, regularized=True)))
    assert fisher_tails(f, top, bottom).upper == pytest.approx(expected, rel=1e-11)
    assert fisher_tails(1 / f, bottom, top).lower == pytest.approx(expected, rel=1e-11)
    if top == 1:
        assert student_tails(-(f**0.5), bottom).lower == pytest.approx(expected - np.log(2), rel=1e-11)


@pytest.mark.parametrize("outlier", [3.0, 1e4, 1e12])
def test_the_jackknife_against_leaving_each_value_out(outlier):
    samples = [np.array([0.3, -1.2, 0.8, 2.1, outlier]), np.array([1.5, -3.0, 0.2, 4.4, -0.7, 2.0])]
    pseudo = [
        [len(s) * np.log(s.var(ddof=1)) - (len(s) - 1) * np.log(np.delete(s, j).var(ddof=1)) for j in range(len(s))]
        for s in samples
    ]
    found = gi.robust_mmm_test(np.concatenate(samples), [1] * 5 + [2] * 6).component_pvalues
    assert found == pytest.approx([stats.ttest_ind(*pseudo, alternative="less").pvalue], rel=1e-9)


@given(seeds, st.integers(6, 30), st.integers(6, 30), st.sampled_from(["two-sided", "less", "greater"]))
def test_brunner_munzel_against_scipy(seed, m, n, alternative):
    x, y = (np.r_[0, 5, np.random.default_rng([seed, k]).integers(0, 8, size)] for k, size in enumerate((m, n)))
    assert same(gi.brunner_munzel_test(x, y, alternative), stats.brunnermunzel(x, y, alternative))


def test_one_table_gives_the_chi_squared_test_and_incomplete_strata_are_dropped():
    table = np.array([[12, 5], [7, 16]])
    expected = stats.chi2_contingency(table, correction=False).statistic * 39 / 40
    found = gi.cmh_test([table, [[1, 0], [0, 0]], [[3, np.nan], [1, 1]]])
    assert (gi.cmh_test(table).statistic, found.statistic, found.dropped) == pytest.approx((expected, expected, 1))


@pytest.mark.parametrize("counts", [[1, 2], [4, 4], [2, 6], [2, 2, 2], [1, 3, 4], [1, 1, 2, 3]])
def test_exact_runs_against_enumeration(counts):
    arrangements = set(itertools.permutations(np.repeat(np.arange(len(counts)), counts).tolist()))
    ways = collections.Counter(len(list(itertools.groupby(each))) for each in arrangements)
    for runs in ways:
        tails = [sum(ways[r] for r in ways if side * r >= side * runs) / len(arrangements) for side in (-1, 1)]
        assert np.exp(exact_tails(runs, counts)) == pytest.approx(tails, rel=1e-12)


@pytest.mark.parametrize("alternative", ["positive_correlated", "negative_correlated"])
def test_simulated_runs_agree_with_the_exact_law(alternative):
    x = np.random.default_rng(3).integers(0, 3, 200)
    exact = gi.categorical_runs_test(x, alternative, "exact").pvalue
    assert gi.categorical_runs_test(x, alternative, "simulation", 20_000, 1).pvalue == pytest.approx(exact, abs=0.015)


@given(seeds, st.integers(2, 40))
def test_gini_and_lorenz_from_their_definitions(seed, n):
    x = np.random.default_rng(seed).exponential(size=n)
    gini, curve = np.abs(x[:, None] - x).sum() / (2 * n * (n - 1) * x.mean()), gi.lorenz_curve(x)
    assert [gi.gini_index(x), curve.gini] == pytest.approx([gini, gini])
    assert 1 - 2 * np.trapezoid(curve.l, curve.p) == pytest.approx(gini * (n - 1) / n)
    assert 2 * np.max(curve.p - curve.l) == pytest.approx(curve.rmd)


@given(st.floats(-9, 9), st.floats(0.01, 99), st.floats(0.1, 20), st.floats(-3, 3))
def test_nig_parameters_give_the_moments_back(mean, variance, margin, skewness):
    kurtosis = 5 / 3 * skewness**2 + margin
    law = gi.nig_parameter(mean, variance, kurtosis, skewness)
    moments = stats.norminvgauss(law.alpha * law.delta, law.beta * law.delta, law.mu, law.delta).stats("mvks")
    assert moments == pytest.approx((mean, variance, skewness, kurtosis), abs=1e-8)


def test_kolmogorov_takes_functions_and_laws():
    x = np.random.default_rng(1).normal(1, 2, 30)
    expected = stats.kstest(x, stats.norm(1, 2).cdf, method="exact")
    for cdf, args in ((stats.norm(1, 2), ()), (stats.norm.cdf, (1, 2)), (lambda t: float(mpmath.ncdf(t, 1, 2)), ())):
        assert same(gi.kolmogorov_test(x, cdf, args), expected)


def test_the_recorded_seed_repeats_a_result():
    _, y, group = grouped(1, [8, 9, 7])
    for call in (
        lambda seed: gi.symmetry_test(y, num_bootstrap=300, seed=seed),
        lambda seed: gi.laplace_test(y, n_sim=300, seed=seed),
        lambda seed: gi.runs_test(y, method="simulation", n_sim=300, seed=seed),
        lambda seed: gi.lnested_test(y, group, bootstrap=True, num_bootstrap=300, seed=seed),
    ):
        for first in (call(None), call(np.random.default_rng(1))):
            assert repr(call(first.seed)) == repr(first) and first.M == 300
        assert len({call(seed).pvalue for seed in range(5)}) > 1
