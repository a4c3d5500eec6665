import math

import mpmath
import numpy as np
import pytest
from scipy import optimize, special, stats

import gofpower as gp
from gofpower.catalog import Block
from gofpower.catalog.edf_stat import KINDS
from gofpower.catalog.fitted import fitter
from gofpower.catalog.statistic import evaluator
from gofpower.numerics.streams import Streams, stream_key
from gofpower.stats.incomplete_gamma import gamma_tails
from support import B, read_rows

POSITIVE = {"exponential": stats.expon, "gamma": stats.gamma, "lognormal": stats.lognorm, "weibull": stats.weibull_min}
SCIPY = POSITIVE | {
    "gumbel": stats.gumbel_r,
    "laplace": stats.laplace,
    "logistic": stats.logistic,
    "normal": stats.norm,
}
SHAPES = [0.1, 0.7, 3, 11.5, 40, 1e4]


def values(family, x):
    return [gp.statcompute(gp.edf_stat(kind, family), x).statistic for kind in KINDS]


def on_block(stat, rows):
    with np.errstate(all="ignore"):
        return evaluator(stat).ranked(Block(np.array(rows, float).T.copy()))


def formulas(law, x):
    x, n = np.sort(x), len(x)
    u, i = law.cdf(x), np.arange(1, n + 1)
    above, below = np.max(i / n - u), np.max(u - (i - 1) / n)
    squares = 1 / (12 * n) + np.sum((u - (i - 0.5) / n) ** 2)
    darling = -n - np.mean((2 * i - 1) * (law.logcdf(x) + law.logsf(x[::-1])))
    return [max(above, below), above + below, squares, squares - n * (u.mean() - 0.5) ** 2, darling]


def exact_fit(family, x):
    if family == "normal":
        return stats.norm(x.mean(), x.std(ddof=1))
    if family == "weibull":  # SciPy's own fit is a simplex search, good to four digits
        loc, scale = stats.gumbel_l.fit(np.log(x))
        return stats.weibull_min(1 / scale, scale=math.exp(loc))
    return SCIPY[family](*SCIPY[family].fit(x, **({"floc": 0} if family in POSITIVE else {})))


@pytest.mark.parametrize("family", SCIPY)
@pytest.mark.parametrize(
    ("kind", "code"), [("kolmogorov", "ks"), ("cramer_von_mises", "cvm"), ("anderson_darling", "ad")]
)
def test_it_equals_scipys_goodness_of_fit(family, kind, code):
    known = {"loc": 0} if family in POSITIVE else None
    expected = stats.goodness_of_fit(SCIPY[family], B, known_params=known, statistic=code, n_mc_samples=1, rng=1)
    found = gp.statcompute(gp.edf_stat(kind, family), B).statistic
    assert found == pytest.approx(expected.statistic, rel=1e-4 if family == "weibull" else 1e-8)


@pytest.mark.parametrize("family", SCIPY)
def test_its_pvalue_agrees_with_scipys(family):
    known, M = {"loc": 0} if family in POSITIVE else None, 199 if family == "weibull" else 999  # SciPy's fit is slow
    theirs = stats.goodness_of_fit(SCIPY[family], B, known_params=known, n_mc_samples=M, rng=1).pvalue
    ours = gp.pvalue_mc(B, gp.edf_stat("anderson_darling", family), M=49_999, seed=1).pvalue
    assert ours == pytest.approx(theirs, abs=4 * math.sqrt(ours * (1 - ours) / M))


@pytest.mark.parametrize("family", SCIPY)
@pytest.mark.parametrize("shape", SHAPES)
def test_it_equals_the_formulas_at_any_shape(family, shape):
    rng = np.random.default_rng(1)
    for n in (3, 10, 201):
        rows = rng.weibull(shape, (9, n)) if family == "weibull" else rng.gamma(shape, size=(9, n))
        expected = [formulas(exact_fit(family, x), x) for x in rows[::4]]
        np.testing.assert_allclose(np.transpose(values(family, rows))[::4], expected, rtol=2e-7)


@pytest.mark.parametrize("shape", [1e-3, *SHAPES, 1, 12, 1e6])
def test_both_gamma_tails_match_mpmath(shape):
    steps = np.geomspace(1e-3, 60, 25) / max(1, math.sqrt(shape) / 4)
    ratios = np.concatenate([-steps, [0], steps[steps < 15], np.log1p(np.array([2.99, 3.01, 3.99]) / shape)])
    _, log_u, log_v = gamma_tails(ratios[None].copy(), np.full(ratios.size, float(shape)))
    with mpmath.workdps(40):
        for ratio, found in zip(ratios, zip(log_u[0], log_v[0], strict=True), strict=True):
            a = mpmath.mpf(shape)
            x = a * mpmath.exp(ratio)
            if ratio <= 0:
                tail = x**a * mpmath.exp(-x) / mpmath.gamma(a + 1) * mpmath.hyp1f1(1, a + 1, x, maxterms=10**6)
            else:
                tail = mpmath.gammainc(a, x, regularized=True)
            expected = [float(mpmath.log(tail)), float(mpmath.log1p(-tail))][:: 1 if ratio <= 0 else -1]
            np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-13)


def test_a_huge_gamma_shape_gives_the_normal_law():
    np.testing.assert_allclose(values("gamma", B + 2.0**40), formulas(stats.norm(B.mean(), B.std()), B), rtol=1e-9)


@pytest.mark.parametrize("family", SCIPY)
def test_far_outliers_leave_it_finite(family):
    for x in (np.append(np.arange(1.0, 2000), 1e9), np.append(1e6 + np.arange(1999.0), 1e-300), [1e-300, 1, 1e300]):
        assert np.isfinite(values(family, x)).all()


def test_the_logistic_fit_survives_an_outlier():
    x = np.append(np.arange(1.0, 200), 1e9)

    def scores(p):
        z = (x - 1e6 * p[0]) / (1e6 * p[1])
        return [np.mean(special.expit(z)) - 0.5, np.mean(z * np.tanh(z / 2)) - 1]

    expected = formulas(stats.logistic(*1e6 * optimize.fsolve(scores, [0.05, 5], xtol=1e-12)), x)
    np.testing.assert_allclose(values("logistic", x), expected, rtol=1e-9)


@pytest.mark.parametrize("family", SCIPY)
def test_every_fit_converges_on_wild_and_tied_samples(family):
    for law in ("student_t(0.2)", "beta(0.1, 0.1)", "normal"):
        for n in (3, 8, 100):
            rows = np.abs(gp.gensample(law, n, M=500, seed=1))
            rows = np.concatenate([rows, np.ceil(rows + 0.3)])
            assert np.isfinite(on_block(gp.edf_stat("anderson_darling", family), rows[np.ptp(rows, axis=1) > 0])).all()


@pytest.mark.parametrize("family", SCIPY)
def test_scale_changes_nothing(family):
    for factor in (1e-170, 3.0, 1e170):
        np.testing.assert_allclose(values(family, B * factor), values(family, B), rtol=1e-10)


@pytest.mark.parametrize("family", POSITIVE)
@pytest.mark.parametrize("kind", KINDS)
def test_a_failed_fit_gives_nan_and_spares_its_neighbours(family, kind):
    stat = gp.edf_stat(kind, family)
    found = on_block(stat, [B - 1, B, B - 5, -B, 0 * B + 2])
    assert np.isnan(found).tolist() == [True, False, True, True, family != "exponential"]
    assert found[1] == pytest.approx(gp.statcompute(stat, B).statistic, rel=1e-12)
    with pytest.raises(ValueError, match=r"at position 0: .* needs positive values"):
        gp.statcompute(stat, B - 5)


@pytest.mark.parametrize("family", POSITIVE)
def test_failed_fits_are_counted(family):
    law = "normal(2.5, 1)"
    unfit = (gp.gensample(law, 20, M=2000, seed=1) <= 0).any(axis=1).sum()
    with pytest.warns(gp.GofpowerWarning, match="fail"):
        table = gp.powcomp_fast([law], [gp.edf_stat("kuiper", family)], n=20, levels=0.05, M=2000, seed=1)
    assert 0 < unfit == table.to_frame()["failed"].item()


def test_the_gamma_bootstrap_draws_from_each_fitted_law():
    bootstrap = fitter(evaluator(gp.edf_stat("watson", "gamma")).family)
    rng = np.random.default_rng(2)
    x = np.column_stack([rng.gamma(0.3, 5, 4000), rng.gamma(50, 0.01, 4000), rng.normal(size=4000), np.ones(4000)])
    draws = bootstrap.redraw(Block(x.copy()), Streams(stream_key(1), 0, 4))
    assert np.isnan(draws[:, 2:]).all()
    for column in (0, 1):
        shape, _, scale = stats.gamma.fit(x[:, column], floc=0)
        law = gp.law(bootstrap.fitted_law(Block(x[:, [column]].copy())))
        assert dict(law.params) == pytest.approx({"shape": shape, "rate": 1 / scale}, rel=1e-9)
        assert stats.kstest(draws[:, column], law.cdf).pvalue > 0.001
    with pytest.raises(ValueError, match="outside its support"):
        bootstrap.fitted_law(Block(x[:, [2]].copy()))


@pytest.mark.parametrize("family", SCIPY)
def test_it_has_its_size_at_any_member_of_the_family(family):
    law = f"{family}(0.6)" if family in POSITIVE else f"{family}(2, 3)"
    table = gp.powcomp_fast([law], [gp.edf_stat("anderson_darling", family)], n=20, levels=0.05, M=20_000, seed=1)
    assert table.to_frame()["power"].item() == pytest.approx(0.05, abs=0.009)


@pytest.mark.parametrize("family", SCIPY)
def test_its_text_reads_back(family):
    stat = gp.edf_stat("Cramer-von Mises", family.upper())
    assert gp.stat(str(stat)) == stat == gp.stat(f"edf_cramer_von_mises({family})")
    assert stat.index is None and stat.null == (None if family == "gamma" else gp.law(family))


@pytest.mark.parametrize("family", ["gumbel", "logistic"])
def test_it_has_stephenss_limiting_points(family):
    rows = [row for row in read_rows("published/families_stephens_critical.csv") if row["stat_params"] == family]
    levels, points = np.array([[row["level"], row["value"]] for row in rows], float).T
    stat = gp.edf_stat("anderson_darling", family)
    values = gp.statcompute(stat, gp.gensample(family, 500, M=10_000, seed=1)).statistic
    sizes = (values[:, None] > points).mean(axis=0)
    assert len(rows) >= 5 and np.all(np.abs(sizes - levels) < 4 * np.sqrt(levels * (1 - levels) / values.size)), sizes


def test_the_gamma_bootstrap_keeps_the_first_releases_numbers():
    assert gp.pvalue_mc(B, gp.edf_stat("watson", "gamma"), M=999, seed=1).pvalue == 0.777


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match=r"kind must be one of .* Did you mean 'kuiper'"):
        gp.edf_stat("kuyper", "gamma")
    with pytest.raises(ValueError, match=r"family must be one of .* Did you mean 'weibull'"):
        gp.edf_stat("kuiper", "weibul")
    with pytest.raises(ValueError, match="family must be one of"):
        gp.stat("edf_kuiper(3)")
    with pytest.raises(TypeError, match="family must be a name"):
        gp.edf_stat("kuiper", stats.gamma)
