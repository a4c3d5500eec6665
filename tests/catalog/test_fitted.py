"""Fitted families: built in, SciPy's and a user's own."""

import functools
import math
import pickle

import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from support import SAMPLES, pareto


def test_the_pareto_study_has_the_powers_of_plain_numpy():
    tests = [pareto.TEST, gp.pit("anderson_darling_uniform", pareto.FAMILY)]
    laws = {"pareto(2)": 0.05, "1 + gamma(1)": 0.59, "1 + gamma(1.2)": 0.89}
    table = gp.powcomp_fast(list(laws), tests, null=pareto.FAMILY, n=30, M=6000, seed=1, n_jobs=1)
    frame = table.to_frame()
    assert np.all(np.abs(frame.power - np.repeat(list(laws.values()), 2)) < 3.5 * frame.se + 0.005)
    np.testing.assert_allclose(frame.power[::2], frame.power[1::2], atol=2e-4)  # one statistic, written twice
    assert "warp-speed" in str(table)


@pytest.mark.parametrize("text", ["fitted(gamma)", "fitted(pareto, scale=0)", "fitted(scipy.genpareto, floc=0)"])
def test_text_reads_back(text):
    family = gp.fitted(text)
    assert str(family) == text and gp.stat(21, null=text).null == family
    assert str(pickle.loads(pickle.dumps(family))) == text


@pytest.mark.parametrize(
    ("family", "held"), [(stats.gamma, {"loc": 0}), (stats.rayleigh, {"loc": 0}), (stats.laplace, {})]
)
def test_pvalues_under_a_scipy_family_are_those_of_scipy(family, held):
    x, M = SAMPLES["gamma2"], 1500
    theirs = stats.goodness_of_fit(family, x, known_params=held, statistic="cvm", n_mc_samples=M, rng=1)
    null = gp.fitted(family, **{f"f{name}": value for name, value in held.items()})
    ours = gp.pvalue_mc(x, gp.pit("cramer_von_mises_uniform", null), M=M, seed=1, n_jobs=1)
    assert ours.statistic == pytest.approx(theirs.statistic, rel=1e-9)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=4 * math.sqrt(2 * theirs.pvalue / M))


def test_a_pivotal_statistic_gets_no_bootstrap():
    options = {"n": 20, "M": 2000, "seed": 1}
    table = gp.powcomp_fast("gamma(2)", [21, 7], null="fitted(normal)", bootstrap=99, **options)
    assert table.to_frame().equals(gp.powcomp_fast("gamma(2)", [21, 7], **options).to_frame())
    assert not table.design.bootstrapped and "bootstrap" not in str(table)
    assert (
        gp.many_crit("fitted(normal)", 21, **options)
        .to_frame()
        .equals(gp.many_crit("normal", 21, **options).to_frame())
    )


@pytest.mark.parametrize("call", [gp.many_crit, gp.compquant])
def test_no_critical_values_for_a_statistic_that_is_not_pivotal(call):
    with pytest.raises(ValueError, match="no single null distribution"):
        call("fitted(gamma)", gp.edf_stat("watson", "gamma"), n=20)


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("exponential", lambda x: 1 / x.mean()),
        ("normal", lambda x: (x.mean(), x.std(ddof=1))),
        (gp.fitted(stats.norm), lambda x: (x.mean(), x.std())),
        (
            gp.fitted(fit=lambda x: (x[0], x[-1]), draw=lambda rng, size, a, b: rng.random(size)),
            lambda x: (x[0], x[-1]),
        ),
    ],
)
def test_a_statistic_is_given_the_estimate(family, expected):
    seen, x = [], np.array(SAMPLES["gamma2"])
    gp.statcompute(gp.stat(lambda x, fit: seen.append(fit) or 0.0, alter="greater", null=gp.fitted(family)), x)
    assert seen[0] == pytest.approx(expected(x), rel=1e-12) and type(seen[0]) in (float, tuple)


def test_a_bound_argument_is_the_users():
    def echo(x, fit=7, rng=3):
        return fit + rng

    x, null = SAMPLES["gamma2"], "fitted(exponential)"
    assert gp.statcompute(echo, x).statistic == 10
    assert gp.statcompute(gp.stat(echo, fit=1, null=null), x).statistic == 4
    assert gp.statcompute(gp.stat(functools.partial(echo, fit=2), null=null), x).statistic == 5
    assert gp.statcompute(gp.stat(echo, null=null), x).statistic == pytest.approx(3 + 1 / np.mean(x))
    with pytest.raises(ValueError, match="has the argument fit, but no family is fitted"):
        gp.powcomp_fast("normal", pareto.TEST, null="normal", n=10)


def test_a_random_statistic_is_seeded():
    noise = gp.stat(lambda x, rng: rng.normal(), alter="greater", null="normal")

    def values(seed, **options):
        return gp.compquant("normal", noise, n=200, M=2000, seed=seed, **options).values

    np.testing.assert_array_equal(values(1, n_jobs=1), values(1, n_jobs=2))
    assert len(np.union1d(values(1), values(2))) == 4000 and stats.kstest(values(1), "norm").pvalue > 0.001


@pytest.mark.parametrize("failure", [lambda: math.nan, lambda: 1 / 0, lambda: math.log(-1)])
def test_a_fit_that_fails_is_counted(failure):
    family = gp.fitted(fit=lambda x: failure() if x[0] > 1 else x.mean(), draw=lambda rng, n, m: rng.normal(m, 1, n))
    with pytest.warns(gp.GofpowerWarning, match=r"a failed fit.* that is 1\d\.?\d?%"):
        table = gp.powcomp_fast("normal", gp.stat(np.ptp, alter=3), null=family, n=10, M=1000, seed=1)
    assert table.to_frame().failed.item() == (gp.gensample("normal", 10, M=1000, seed=1)[:, 0] > 1).sum()


@pytest.mark.parametrize("family", [pareto.FAMILY, "fitted(pareto)", gp.fitted(stats.pareto, floc=0, fscale=1)])
def test_a_sample_outside_the_support_is_counted_and_never_shown_to_the_statistic(family):
    law, mine = "0.99 + exponential", gp.stat(lambda x: math.log(x.min() - 1), alter="greater")
    with pytest.warns(gp.GofpowerWarning, match="outside the support"):
        table = gp.powcomp_fast(law, [mine, gp.pit(63, family)], null=family, n=10, M=500, seed=1, n_jobs=1)
    outside = (gp.gensample(law, 10, M=500, seed=1).min(axis=1) < 1).sum()
    assert outside > 20 and table.to_frame().failed.tolist() == [outside, outside]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"draw": lambda rng, size, shape: rng.random()}, r"draw of fitted\(own\).* shape \(30,\), not .* shape \(\)"),
        ({"draw": lambda rng, size: rng.random(size)}, r"draw of fitted\(own\)"),
        ({"cdf": lambda x, shape: 2 - x**-shape}, r"cdf of fitted\(own\) must lie in \[0, 1\]"),
        ({"cdf": lambda x, shape: 0.5}, r"cdf of fitted\(own\) failed"),
        ({"fit": lambda x: x.men()}, r"fit of fitted\(own\).*men"),
        ({"fit": lambda x: "two"}, "must return a number"),
        ({"fit": lambda x: None}, "must return a number"),
    ],
)
def test_a_mistake_in_a_family_is_named_before_any_work(changes, message):
    family = gp.fitted(**{"fit": pareto.moment_estimate, "draw": pareto.draw, "cdf": pareto.cdf} | changes)
    with pytest.raises((ValueError, gp.UserFunctionError), match=message):
        gp.powcomp_fast("pareto(2)", pareto.TEST, null=family, n=30, progress=lambda share: pytest.fail("it began"))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: gp.fitted(), "needs a family"),
        (lambda: gp.fitted("gama"), "gamma"),
        (lambda: gp.fitted("gamma(2)"), "no parameters"),
        (lambda: gp.fitted("gamma", floc=0), "floc"),
        (lambda: gp.fitted("gamma", fit=np.mean), "either a family"),
        (lambda: gp.fitted(fit=np.mean), "draw must be a function"),
        (lambda: gp.fitted(stats.gamma(2)), "not one of its laws"),
        (lambda: gp.fitted(stats.poisson), "no fit for poisson"),
        (lambda: gp.fitted(stats.gamma, flok=0), "flok"),
        (lambda: gp.fitted(stats.norm, floc=0, fscale=1), "every parameter"),
        (lambda: gp.fitted("fitted(scipy.gama)"), "gamma"),
        (lambda: gp.pvalue_mc([1, 2, -3, 4, 5], 21, null="fitted(gamma)"), "-3.0 at position 2"),
        (lambda: gp.pvalue_mc([3, 2, 0.5, 4, 5], 21, null=pareto.FAMILY), "no Pareto law can be fitted"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()


def test_every_call_takes_a_family(tmp_path):
    mine, x = gp.stat(lambda x, fit: x.var() * fit[1] ** 2 / fit[0], alter="two-sided"), SAMPLES["gamma2"]
    options = {"null": gp.fitted("gamma"), "M": 1000, "seed": 1}
    results = [
        gp.power_curve("lognormal", mine, over={"log_sd": [0.5, 1]}, n=20, **options),
        gp.compare(mine, against=[gp.edf_stat("watson", "gamma")], laws="lognormal", n=20, M=1000, seed=1),
        gp.sample_size("lognormal", gp.edf_stat("watson", "gamma"), power=0.5, **options),
        gp.many_pval("gamma(3)", mine, n=20, N=200, method="mc", **options),
        gp.battery(x, [mine, gp.pit(63, "fitted(gamma)"), gp.edf_stat("watson", "gamma")], **options),
    ]
    for result in results:
        result.save(tmp_path / "saved.json")
        assert str(gp.load(tmp_path / "saved.json")) == str(result)
    assert all("warp-speed" in str(result) for result in results[:4])
    assert gp.pvalue_mc(x, mine, **options).pvalue == results[4].to_frame().pvalue[0]
