import math
import pickle

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.mathtext import MathTextParser
from scipy import integrate, stats

import gofpower as gp
from gofpower.catalog import Sorted
from gofpower.catalog.law import sampler
from gofpower.catalog.probabilities import quantile_table
from gofpower.numerics.streams import Streams, stream_key

INF = math.inf
ORDERS = np.array([1e-5, 0.003, 0.11, 0.27, 0.43, 0.61, 0.83, 0.991, 1 - 1e-5])


def draw(law, n, first, replicates):
    return sampler(law).draw(Streams(stream_key(1, "composed"), first, replicates), n)


def assert_draws_follow(law, points, probabilities):
    draws = draw(law, 101, 0, 1000)
    values = draws.values if isinstance(draws, Sorted) else draws
    assert not isinstance(draws, Sorted) or np.all(values[:-1] <= values[1:])
    assert law.support()[0] <= values.min() and values.max() <= law.support()[1]
    counts = np.searchsorted(np.sort(values, axis=None), points, "right")
    assert np.all(stats.binom.sf(counts - 1, values.size, probabilities) > 1e-6), counts / values.size
    assert np.all(stats.binom.cdf(counts, values.size, probabilities) > 1e-6), counts / values.size
    some = draw(law, 101, 7, 3)
    np.testing.assert_array_equal(some.values if isinstance(some, Sorted) else some, values[:, 7:10])


CONTINUOUS = {
    "1 + 2 * gamma(2)": stats.gamma(2, 1, 2),
    "-gumbel": stats.gumbel_l(),
    "(3 - exponential) / 2": stats.weibull_max(1, 1.5, 0.5),
    "-log(exponential)": stats.gumbel_r(),
    "log(gamma(0.5))": stats.loggamma(0.5),
    "log(pareto(2))": stats.expon(0, 0.5),
    "mixture([exponential, -exponential])": stats.laplace(),
    "mixture([uniform(0, 1), uniform(1, 4), normal], [1/4, 3/4, 0])": stats.uniform(0, 4),
    "truncate(normal, -1, 2)": stats.truncnorm(-1, 2),
    "truncate(normal, 10, inf)": stats.truncnorm(10, INF),
    "truncate(-normal, upper=-10)": stats.truncnorm(-INF, -10),
    "truncate(truncate(1 + 2 * normal, 0, 7), -3, 5)": stats.truncnorm(-0.5, 2, 1, 2),
    "truncate(normal, 0, 1e-12)": stats.uniform(0, 1e-12),
    "truncate(exponential, 5000)": stats.expon(5000),
    "truncate(gamma(3), 0, 1e-120) * 1e120": stats.powerlaw(3),
    "truncate(pareto(2.5), 1e9)": stats.pareto(2.5, 0, 1e9),
    "truncate(pareto(1.5), 2)": stats.pareto(1.5, 0, 2),
    "truncate(cauchy, 0)": stats.halfcauchy(),
    "truncate(mixture([uniform(0, 2), uniform(1, 3), 9 + gamma], [0.2, 0.7, 0.1]), 1, 2)": stats.uniform(1, 1),
}


@pytest.mark.parametrize("text", CONTINUOUS)
def test_a_continuous_law_agrees_with_its_twin_in_scipy(text):
    law, twin = gp.law(text), CONTINUOUS[text]
    x = twin.ppf(ORDERS)
    np.testing.assert_allclose(law.ppf(ORDERS), x, rtol=1e-8)
    for name in ("pdf", "cdf", "sf"):
        np.testing.assert_allclose(getattr(law, name)(x), getattr(twin, name)(x), rtol=1e-7)
    np.testing.assert_allclose(law.logpdf(x), twin.logpdf(x), atol=1e-9)
    np.testing.assert_allclose([law.mean(), law.var()], twin.stats(), rtol=1e-6, atol=1e-30)
    np.testing.assert_allclose(law.support(), twin.support())
    assert not sampler(law).discrete
    assert_draws_follow(law, x, ORDERS)


def table_of(values, masses):
    points, places = np.unique(np.round(values, 12) + 0.0, return_inverse=True)
    return points, np.bincount(places, masses / np.sum(masses))


K = np.arange(200.0)
POISSON, CELLS = stats.poisson.pmf(K, 3), np.diff(stats.norm.cdf(np.arange(-80.5, 81) / 10))
DISCRETE = {
    "0.7 + 0.1 * poisson(3)": table_of(0.7 + 0.1 * K, POISSON),
    "3 - poisson(3)": table_of(3 - K, POISSON),
    "log(1 + poisson(3))": (np.log1p(K), POISSON),
    "truncate(poisson(3), 1)": table_of(K[1:], POISSON[1:]),
    "truncate(poisson(3), 60, 70)": table_of(K[60:71], POISSON[60:71]),
    "truncate(poisson(3), 900)": table_of(900 + K, np.exp(stats.poisson.logpmf(900 + K, 3) + 4000)),
    "truncate(poisson(2000), 0, 199)": table_of(K, np.exp(stats.poisson.logpmf(K, 2000) + 1400)),
    "truncate(poisson(3), 2, 2)": table_of(K[2:3], POISSON[2:3]),
    "truncate(-poisson(3) / 10, -0.6, -0.3)": table_of(-K[3:7] / 10, POISSON[3:7]),
    "truncate(geometric(0.5), 5000)": table_of(5000 + K, 0.5**K),
    "mixture([poisson(3), 0.5 + poisson(3)], [0.3, 0.7])": table_of([*K, *K + 0.5], np.kron([0.3, 0.7], POISSON)),
    "mixture([poisson(3), -poisson(3)])": table_of([*K, *-K], np.tile(POISSON, 2)),
    "rounded(normal, 0.1)": table_of(np.arange(-80, 81) / 10, CELLS),
    "truncate(rounded(normal, 0.1), 0.3, 0.75)": table_of(np.arange(3, 8) / 10, CELLS[83:88]),
    "rounded(poisson(3), 2)": table_of(2 * np.rint(K / 2), POISSON),
    "rounded(rounded(normal, 0.1), 0.2)": table_of(np.rint(np.arange(-80, 81) / 2) / 5, CELLS),
    "rounded(uniform(0.5, 2.5))": table_of([1, 2], [1, 1]),
}


@pytest.mark.parametrize("text", DISCRETE)
def test_a_discrete_law_agrees_with_its_table(text):
    law, (points, masses) = gp.law(text), DISCRETE[text]
    below, mean = np.minimum(np.cumsum(masses), 1), points @ masses
    np.testing.assert_allclose(law.pmf(points), masses, rtol=1e-9, atol=1e-14)
    np.testing.assert_allclose(law.cdf(points), below, rtol=1e-9, atol=1e-14)
    np.testing.assert_allclose(law.sf(points), 1 - below, atol=1e-11)
    np.testing.assert_allclose(law.ppf(ORDERS), points[np.searchsorted(below, ORDERS)], rtol=4e-16)
    np.testing.assert_allclose([law.mean(), law.var()], [mean, (points - mean) ** 2 @ masses], rtol=1e-9, atol=1e-13)
    assert sampler(law).discrete and not law.pmf(points + 1e-6).any()
    usual = masses > 1e-4
    np.testing.assert_allclose(law.ppf(law.cdf(points[usual])[:-1]), points[usual][:-1], rtol=4e-16)
    assert_draws_follow(law, points[usual] + 1e-9, below[usual].clip(None, 1))


def test_rounded_values_are_those_of_a_data_file():
    values = gp.gensample("rounded(normal, 0.05)", 1000, seed=1)
    assert values.tolist() == [float(f"{value:.2f}") for value in values]


def test_a_law_with_atoms_and_a_density_between():
    law = -gp.mixture(["discrete_uniform(0, 0)", "exponential"], [0.3, 0.7])
    np.testing.assert_allclose(law.pmf([0, -1]), [0.3, 0])
    np.testing.assert_allclose(law.ppf([0.35, 0.75]), [-math.log(2), 0])
    assert sampler(law).discrete and not sampler(gp.truncate(law, -2, -1)).discrete


@pytest.mark.parametrize("lower", [10, 40, 1000])
def test_a_far_truncation_keeps_its_digits(lower):
    law = gp.truncate("normal", lower)
    x = lower + np.array([1e-3, 1, 30]) / lower
    with mpmath.workdps(40):
        expected = [float(mpmath.ncdf(-mpmath.mpf(each)) / mpmath.ncdf(-lower)) for each in x]
    np.testing.assert_allclose(law.sf(x), expected, rtol=1e-9)
    assert_draws_follow(law, x, 1 - np.array(expected))


@pytest.mark.parametrize(
    "text",
    [
        *["truncate(laplace, -1, 2)", "truncate(gamma(0.05), 0, 3)", "truncate(student_t(0.5), -4)", "makeham"],
        *["mixture_normal(0.01, 500, 1e-3)", "v_uniform(3)", "poisson(3)", "poisson(1e7)", "binomial(1e9, 0.3)"],
        *["mixture([uniform, 1e6 + cauchy, gamma(0.1)], [0.9, 1e-7, 0.0999999])", "mixture([-poisson, 1 + geometric])"],
    ],
)
def test_a_table_is_within_1e_9_of_the_distribution_function(text):
    law = gp.law(text)
    u = np.sort(np.concatenate([np.random.default_rng(1).random(5000), 0.3 ** np.arange(25), 1 - 0.3 ** np.arange(25)]))
    x = quantile_table(sampler(law).distribution).invert(u[:, None].copy(), np.ones(1))[:, 0]
    assert np.all(law.cdf(x - sampler(law).discrete) - 1e-9 <= u) and np.all(u <= law.cdf(x) + 1e-9)


def test_a_draw_beyond_floating_point_is_infinite():
    law = gp.mixture(["normal", "student_t(0.005)"])
    values = draw(law, 100, 0, 1000).values
    for end in (-INF, INF):
        assert np.mean(values == end) == pytest.approx(law.sf(8e307), rel=0.15)


def test_the_moments_of_heavy_tails():
    assert gp.law("rounded(student_t(3), 0.1)").var() == pytest.approx(3 + 0.01 / 12, rel=1e-7)
    assert math.isnan(gp.law("rounded(cauchy)").mean())
    moment = integrate.quad(lambda x: x * stats.t.pdf(x, 1.5), 1, INF)[0] / stats.t.sf(1, 1.5)
    assert (gp.truncate("student_t(1.5)", 1).mean(), gp.truncate("student_t(1.5)", 1).var()) == (
        pytest.approx(moment, rel=1e-7),
        INF,
    )
    assert gp.truncate("student_t(5)", 1e6).var() == pytest.approx(stats.pareto(5, scale=1e6).var(), rel=1e-6)
    with pytest.raises(ValueError, match="no known mean"):
        gp.truncate("cauchy", 0, 1e30).mean()


@pytest.mark.parametrize("other", ["uniform", stats.uniform()], ids=["by a table", "part by part"])
def test_the_values_of_a_mixture_of_sorted_draws_are_independent(other):
    u = gp.gensample(gp.mixture(["uniform", other, "uniform"], [0.3, 0.2, 0.5]), 4, M=50_000, seed=1)
    assert np.abs(np.corrcoef(u.T) - np.eye(4)).max() < 4 / math.sqrt(len(u))
    assert all(stats.kstest(column, "uniform").pvalue > 1e-4 for column in u.T)
    assert stats.kstest(u.min(axis=1), stats.beta(1, 4).cdf).pvalue > 1e-4


def normal(rng, size):
    return rng.standard_normal(size)


class SortedNormal(gp.Distribution):
    def draw(self, streams, n):
        return Sorted(np.sort(streams.normal(n), axis=0))


@pytest.mark.parametrize(
    "part", [normal, SortedNormal, stats.norm(), stats.Normal()], ids=["function", "class", "frozen", "new style"]
)
def test_the_parts_may_be_a_users_or_scipys(part):
    law = gp.truncate(gp.mixture([part, 1 * gp.law(part) - 0, 2 * gp.law(part) / 2]), 0.5, 2)
    x = gp.gensample(law, 3, M=10_000, seed=1)
    assert all(stats.kstest(column, stats.truncnorm(0.5, 2).cdf).pvalue > 1e-4 for column in x.T)
    assert np.unique(x).size == x.size
    np.testing.assert_array_equal(gp.gensample(pickle.loads(pickle.dumps(law)), 3, M=50, seed=1), x[:50])
    assert not sampler(law).builtin and sampler(law).interpreted == (part is normal)


def test_a_discrete_law_of_scipys_is_truncated():
    listed = stats.rv_discrete(values=([0.25, 0.5, 2.5], [0.5, 0.3, 0.2]))
    x = gp.gensample(gp.truncate(listed, 0.5), 20_000, seed=1)
    assert set(x) == {0.5, 2.5} and np.mean(x == 0.5) == pytest.approx(0.6, abs=0.015)
    assert gp.truncate(stats.poisson(3), 30).pmf(30) == pytest.approx(POISSON[30] / POISSON[30:].sum())


@pytest.mark.parametrize("part", [stats.skellam(2, 3), stats.zipf(2.5)], ids=["overflows", "sums its cdf"])
def test_a_scipy_law_that_fails_far_out_is_truncated(part):
    law, k = gp.truncate(part, 2), np.arange(2, 8)
    np.testing.assert_allclose(law.sf(k), part.sf(k) / part.sf(1), rtol=1e-9)
    shares = np.mean(gp.gensample(law, 20_000, seed=1)[:, None] > k, axis=0)
    np.testing.assert_allclose(shares, law.sf(k), atol=0.015)


class Coin(gp.Distribution):
    def draw(self, streams, n):
        return streams.uniform(n) < 0.5

    def frozen(self):
        return stats.bernoulli(0.5)


def test_a_users_class_is_discrete_if_its_scipy_twin_is():
    assert sampler(gp.law(Coin)).discrete and gp.truncate(Coin, 0, 5).pmf(0) == pytest.approx(0.5)


NUMBERS = st.floats(-100, 100).filter(lambda x: abs(x) > 1e-3)
LAWS = st.recursive(
    st.sampled_from(["normal", "gamma(2)", "poisson(3)", "Student-t(4)"]).map(gp.law),
    lambda parts: st.one_of(
        st.builds(lambda law, a, b: a + law / b, parts, NUMBERS, NUMBERS),
        st.builds(lambda law: -law, parts),
        st.builds(gp.rounded, parts, NUMBERS.map(abs)),
        st.builds(lambda a, b, p: gp.mixture([a, b], [p, 1 - p]), parts, parts, st.floats(0, 1)),
        st.builds(lambda law: gp.truncate(law, law.ppf(0.3)), parts),
    ),
    max_leaves=3,
)


@settings(max_examples=25)
@given(LAWS)
def test_any_composition_reads_back_and_draws_from_its_cdf(law):
    assert gp.law(str(law)) == law == pickle.loads(pickle.dumps(law)) and sampler(law).builtin
    assert MathTextParser("path").parse(f"${law.label}$").width > 0
    x = law.ppf(ORDERS[2:7])
    assert np.all(law.cdf(x) >= ORDERS[2:7] - 1e-9)
    x += 1e-9 * (1 + abs(x))
    assert_draws_follow(law, x, law.cdf(x))


def test_operators_and_parameters():
    gamma = gp.law("gamma", 2)
    assert np.float64(2) * gamma + 1 == gp.law("1 + 2 * gamma(2)") == (gamma + 0.5) * 2
    assert -(-gamma) == gamma and (1 - gamma).params == {"law": gamma, "offset": 1, "factor": -1}  # noqa: B002
    assert gp.law("1 + gamma", shape=3) == gp.law(1 + gamma, shape=3) == gp.law("1 + gamma(3)")
    assert gp.law(gp.rounded(gamma), step=0.5) == gp.law("Rounded(5, step=1/2)")
    assert str(gp.law(gamma, name="mine") + 1) == "1 + mine"
    assert sampler(gp.law("mixture([normal, -log(uniform)], [0.9, 0.1])")).title == (
        "Mix(Normal(0,1),-ln(Uniform(0,1));0.9,0.1)"
    )


def test_a_registered_name_is_not_arithmetic_or_an_operation():
    for name in ("a+b", "50-50", "mixture"):
        gp.register_law(name=name)(lambda rng, size, p=1: rng.random(size))
        assert gp.law(f"{name}(2)").params == {"p": 2} and gp.law(name).name == name
    assert gp.law("mixture(2) + 1").params["offset"] == 1


class CdfOnly(SortedNormal):
    def cdf(self, x):
        return stats.norm.cdf(x)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: gp.mixture([2, 3], [0.9, 0.2]), "sum to 1, not to 1.1"),
        (lambda: gp.mixture([2, 3], [1.5, -0.5]), r"lie in \[0, 1\]"),
        (lambda: gp.mixture([2, 3], [math.nan, 1]), r"lie in \[0, 1\]"),
        (lambda: gp.mixture([2, 3], [1]), "one weight for each law"),
        (lambda: gp.mixture([2, 3], 0.5), "list of numbers"),
        (lambda: gp.mixture("normal"), "list of laws"),
        (lambda: gp.mixture([]), "list of laws"),
        (lambda: gp.mixture([2] * 101), "at most 100"),
        (lambda: gp.truncate("normal", 2, 1), "empty, since lower exceeds upper"),
        (lambda: gp.truncate("normal", 1, 1), "empty"),
        (lambda: gp.truncate("uniform", 2, 3), r"empty: .* on \[0, 1\]"),
        (lambda: gp.truncate("poisson", 1.2, 1.8), "empty"),
        (lambda: gp.truncate("mixture([uniform, 2 + uniform])", 1.2, 1.8), "empty"),
        (lambda: gp.truncate("inverse_gaussian", 1350), "too small to be computed"),
        (lambda: gp.truncate(CdfOnly, 7), "too small to be computed"),
        (lambda: gp.truncate(normal, 4), "empty or nearly so"),
        (lambda: gp.truncate("normal_outliers", 0), "not independent"),
        (lambda: gp.truncate("normal", math.nan), "lower must be"),
        (lambda: gp.rounded("normal", 0), "step must be"),
        (lambda: gp.law("log(normal)"), "positive values"),
        (lambda: gp.law("log(poisson)"), "positive values"),
        (lambda: 0 * gp.law(2), "other than 0"),
        (lambda: gp.law(2) / 0, "divided by 0"),
        (lambda: gp.law(2) + INF, "finite"),
        (lambda: gp.law(2) + gp.law(3), "use gofpower.mixture"),
        (lambda: gp.law("rounded(" * 20 + "normal" + ")" * 20), "limit of 20"),
        (lambda: gp.rounded(normal).pmf(0), "no probability mass function"),
    ],
)
def test_refusals(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()


@pytest.mark.parametrize(("mean", "least"), [(30, 100), (300, 600)])
def test_a_far_truncation_of_a_poisson_law_with_a_large_mean(mean, least):
    x = gp.gensample(gp.truncate(gp.law("poisson", mean), least), 20_000, seed=1)
    share = stats.poisson.pmf(least, mean) / stats.poisson.sf(least - 1, mean)
    assert x.min() == least and np.mean(x == least) == pytest.approx(share, abs=0.015)
