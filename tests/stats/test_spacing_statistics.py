"""The tests of uniformity and the Laplace tests on spacings, against their formulas in high precision."""

import itertools
import math

import mpmath as mp
import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import gofpower as gp
from gofpower.catalog import Block
from gofpower.catalog.stat_families import family
from gofpower.catalog.statistic import evaluator
from gofpower.stats.spacings import log_sum

pytestmark = pytest.mark.filterwarnings("ignore:.*ties")


@pytest.fixture(autouse=True)
def enough_digits():
    with mp.workdps(400):
        yield


def simulated(stat, x):
    """The value that a simulation gets, with no check of the data."""
    return evaluator(stat).ranked(Block(np.array(x, float)[:, None]))[0]


def windows(x, m):
    return [x[min(i + m, len(x) - 1)] - x[max(i - m, 0)] for i in range(len(x))]


def lagged(x, m):
    return [high - low for low, high in zip(x, x[m:], strict=False)]


def logs(values):
    return sum(map(mp.log, values))


def reciprocals(values):
    return sum(1 / value if value else mp.inf for value in values)


def phi(t, lam):
    lam = mp.mpf(lam)
    if t == 0:
        return 1 / (lam + 1) if lam > -1 else mp.inf
    if lam in (0, -1):
        return t * mp.log(t) - t + 1 if lam == 0 else t - 1 - mp.log(t)
    return (t ** (lam + 1) - t - lam * (t - 1)) / (lam * (lam + 1))


def uniformity_formula(number, x, lam=None, m=1):
    u, n = sorted(mp.mpf(min(max(value, 0), 1)) for value in x), len(x)
    ends = [mp.mpf(0), *u, mp.mpf(1)]
    d, v = lagged(ends, 1), [value - mp.mpf(i) / (n + 1) for i, value in enumerate(ends)]
    return {
        66: lambda: max(map(abs, v)),
        67: lambda: max(v) - min(v),
        68: lambda: sum(map(abs, v)) / n,
        69: lambda: mp.fdot(v, v) / n,
        70: lambda: mp.fdot(d, d),
        71: lambda: mp.fdot(d, d) + mp.fdot(d[1:], d[:-1]),
        72: lambda: 2 * n * sum(phi((n + 1) * gap, lam) for gap in d) / (n + 1),
        73: lambda: -2 * logs((n + 1) * gap for gap in d),
        74: lambda: logs(lagged(ends, m)),
        75: lambda: n * n * sum(gap**2 for gap in lagged(ends, m)),
        76: lambda: logs(n * gap / (2 * m) for gap in windows(u, m)) / n,
        77: lambda: n * sum((gap / 2 - mp.mpf(1) / n) ** 2 for gap in lagged([-u[0], *u, 2 - u[-1]], 2)) / 2,
        78: lambda: sum(phi(n * gap / m, lam) for gap in lagged(u + [1 + value for value in u[:m]], m)),
        79: lambda: reciprocals(n * gap / (2 * m) for gap in windows(u, m)) / n,
        80: lambda: (
            2 * n * sum(phi(m * gap, lam) for gap in lagged([0, *(u[j * n // m] for j in range(1, m)), 1], 1)) / m
        ),
    }[number]()


rng = np.random.default_rng(1)
UNIT_SAMPLES = [
    rng.random(9),
    rng.random(70) ** 150,  # spacings whose product underflows
    rng.random(12).round(1),
    rng.normal(0.5, 0.6, 15),
    [1e-30, 3e-30, 1e-20, 0.2, 0.3, 0.6, 0.7, 0.9, 1.0],
    np.arange(2.0, 11),  # constant once it is clamped
    np.full(9, 0.3),
]
LAMBDAS = [-2.5, -1, -1 + 1e-11, -0.5, -1e-11, 0, 2 / 3, 1, 3]
UNIT_STATS = [
    *(gp.stat(number) for number in (66, 67, 68, 69, 70, 71, 73, 77)),
    *(gp.stat(number, m) for number in (74, 75) for m in (1, 9)),
    *(gp.stat(number, m) for number in (76, 79) for m in (1, 4)),
    *(gp.stat(72, lam) for lam in LAMBDAS),
    *(gp.stat(78, lam, m) for lam in (-1, 0, 0.5, 1) for m in (1, 8)),
    *(gp.stat(80, lam, m) for lam in (-1, 1) for m in (2, 5, 10)),
]


@pytest.mark.parametrize("stat", UNIT_STATS, ids=str)
def test_uniformity_formulas(stat):
    for x in UNIT_SAMPLES:
        expected = float(uniformity_formula(stat.index, x, **stat.params))
        assert simulated(stat, x) == pytest.approx(expected, rel=1e-11), x


@pytest.mark.parametrize("stat", family("uniformity"), ids=str)
def test_values_outside_are_refused_from_a_user_and_clamped_in_a_simulation(stat):
    x = np.array([-3, 0.1, 0.35, 0.4, 0.8, 0.85, 1.5])
    with pytest.raises(ValueError, match="-3"):
        gp.statcompute(stat, x)
    assert simulated(stat, x) == gp.statcompute(stat, x.clip(0, 1)).statistic
    for wholly_outside in (x + 5, x - 5):
        value, null = simulated(stat, wholly_outside), gp.statcompute(stat, gp.gensample("uniform", 7, M=99, seed=1))
        assert np.all(value > null.statistic if stat.alter.rejects_right else value < null.statistic)


@pytest.mark.parametrize("number", [65, 73, 81, 82])
@pytest.mark.parametrize("end", [0.0, -0.0, 1.0])
def test_an_end_point_gives_infinity(number, end):
    result = gp.statcompute(number, [end, 0.2, 0.5, 0.7])
    assert result.statistic == math.inf and (result.pvalue == 0 or number > 80)


def test_cressie_square_on_a_long_grid():
    assert gp.statcompute(75, np.arange(1, 50_001) / 50_001).statistic == pytest.approx(199_992.0, abs=0.01)


def laplace_formula(number, x, m, scale_method=None, estimator=None):
    x, n = sorted(map(mp.mpf, x)), len(x)
    median = (x[n // 2] + x[(n - 1) // 2]) / 2
    b = sum(abs(value - median) for value in x) / n
    y = [(value - median) / b for value in x]
    if number == 51:
        return mp.exp(logs(n * gap / (2 * m) for gap in windows(y, m)) / n)
    if number == 52:
        return mp.exp(logs(lagged(y, m)) / (n - m) + mp.harmonic(n) - mp.harmonic(m - 1))
    if number == 53:
        return mp.exp(logs(n * correa_slope(y, i, m) for i in range(n)) / n)
    if number == 84:
        return alizadeh_park(y, m, scale_method, estimator)
    if number == 99:
        return mp.exp(min(n + n * mp.log(mp.mpf(4 * k) / n) - logs(windows(y, k)) for k in range(1, m + 1)))
    gaps = windows([mp.exp(z) / 2 if z <= 0 else 1 - mp.exp(-z) / 2 for z in y], m)
    return -logs(n * gap / (2 * m) for gap in gaps) / n if number == 100 else 2 * m * reciprocals(gaps) / n**2


def correa_slope(y, i, m):
    window = [y[min(max(i + j, 0), len(y) - 1)] for j in range(-m, m + 1)]
    mean = sum(window) / len(window)
    deviations = [value - mean for value in window]
    return 0 if window[0] == window[-1] else mp.fdot(deviations, deviations) / mp.fdot(range(-m, m + 1), deviations)


def alizadeh_park(y, m, scale_method, estimator):
    n, d = len(y), windows(y, m)
    if min(d) == 0:
        return mp.inf
    depths = [min(i + 1, n - i) for i in range(n)]
    if estimator == 3:
        inner = [(b - a) / (c - a) if c > a else 0 for a, b, c in zip(y, y[1:], y[2:], strict=False)]
        last = mp.mpf(n - 1) / (2 * n - 1) if y[-2] < y[-1] else 0 if y[-3] < y[-1] else -1
        r = [mp.mpf(n) / (2 * n - 1) * (y[0] < y[1]), *inner, last]
        q = windows([mp.mpf(n - 1) / (n * (n + 1)) * (i + r[i]) for i in range(n)], m)
        entropy = sum(mass * mp.log(gap / mass) for gap, mass in zip(d, q, strict=True)) / sum(q)
        widths = [gap / sum(q) for gap in d]
    else:
        divisors = [2 * m if e > m else {1: 2 * m, 2: m + e - 1, 4: m, 5: e}[estimator] for e in depths]
        widths = [gap / divisor for gap, divisor in zip(d, divisors, strict=True)]
        entropy = logs(n * width for width in widths) / n
    weights = [n / 2 - 0.25 if 2 * e == n + 1 else e - 0.5 for e in depths]
    return 1 + mp.log(2 * (mp.fdot(weights, widths) / n if scale_method == 1 else 1)) - entropy


REAL_SAMPLES = [
    rng.laplace(size=11),
    rng.laplace(size=40).round(1),
    [0, 0, 1, 2, 2, 2, 3, 5, 9, 9, 9],
    [0, 0, 0, 1, 2, 3, 5, 6, 7, 9, 9],
    [*rng.normal(size=20), 1e25],  # all but one of the fitted probabilities round to 1/2
    [*rng.normal(size=130), 1e6, 1.01e6],  # two of them round to 1
    rng.random(25) ** 120,  # values far closer to one another than to the median
]


@pytest.mark.parametrize(("number", "m"), list(itertools.product([51, 52, 53, 100, 102], [1, 2, 5])))
def test_laplace_formulas(number, m):
    for x in REAL_SAMPLES:
        expected = float(laplace_formula(number, x, m))
        assert gp.statcompute(gp.stat(number, m), x).statistic == pytest.approx(expected, rel=1e-10, abs=0), x


@pytest.mark.parametrize(("scale_method", "estimator"), list(itertools.product([1, 2], range(1, 6))))
def test_alizadeh_park(scale_method, estimator):
    for x, m in itertools.product(REAL_SAMPLES, [1, 3]):
        expected = float(laplace_formula(84, x, m, scale_method, estimator))
        assert gp.statcompute(gp.stat(84, scale_method, estimator, m), x).statistic == pytest.approx(expected, 1e-10), x


def test_the_ratio_skips_windows_that_ties_fill():
    for x in REAL_SAMPLES:
        expected = float(laplace_formula(99, x, math.isqrt(len(x) - 1)))
        assert gp.statcompute(99, x).statistic == pytest.approx(expected, rel=1e-10), x


@pytest.mark.parametrize(("n", "delta", "widest"), [(100, 0.5, 9), (243, 0.4, 8), (10, 0.99, 4), (30, 1e-15, 1)])
def test_the_ratio_stops_short_of_its_bound(n, delta, widest):
    # Runs of ties rule out all narrow windows, so that the next one would give a smaller value.
    x = scipy.stats.laplace.ppf((np.arange(n) + 0.5) / n)
    x[:widest] = x[widest - 1]
    expected = laplace_formula(99, x, widest)
    assert gp.statcompute(gp.stat(99, delta), x).statistic == pytest.approx(float(expected), rel=1e-10)
    x[: widest + 1] = x[widest]
    assert gp.statcompute(gp.stat(99, delta), x).statistic == math.inf


@pytest.mark.parametrize(("number", "method"), [(51, "vasicek"), (52, "van es"), (53, "correa")])
def test_entropies_agree_with_scipy(number, method):
    x = np.random.default_rng(2).laplace(size=3001)
    y = x / np.abs(x - np.median(x)).mean()
    for m in (3, 300):
        expected = math.exp(scipy.stats.differential_entropy(y, window_length=m, method=method))
        assert gp.statcompute(gp.stat(number, m), x).statistic == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("key", "name", "rule"),
    [
        ((51,), "m", {4: 1, 6: 2, 7: 3, 23: 3, 24: 4, 33: 4, 34: 5, 46: 5, 47: 6, 500: 6}),
        ((52,), "m", {4: 1, 5: 2, 8: 3, 9: 4, 11: 5, 12: 2, 500: 2}),
        ((53,), "m", {4: 1, 5: 2, 8: 3, 10: 4, 11: 3, 12: 2, 13: 3, 26: 4, 37: 4, 38: 5, 50: 5, 51: 6}),
        ((84,), "window", {8: 1, 9: 2, 16: 4, 26: 5, 41: 6, 61: 7, 120: 8, 121: 8, 1000: 14}),
        ((84, 1, 5), "window", {8: 1, 25: 2, 26: 3, 41: 4, 61: 5, 120: 6, 1000: 9}),
        ((100,), "window", {4: 2, 10: 2, 11: 3, 100: 20}),
        ((102,), "window", {8: 2, 9: 3, 16: 5, 26: 6, 36: 7, 46: 8, 61: 9, 120: 10, 121: 11, 1000: 18}),
    ],
)
def test_default_windows(key, name, rule):
    for n, m in rule.items():
        x = np.random.default_rng(n).laplace(size=n)
        assert gp.statcompute(gp.stat(*key), x).statistic == gp.statcompute(gp.stat(*key, **{name: m}), x).statistic


@pytest.mark.parametrize(
    ("key", "least"),
    [
        *(((number, 5), 11) for number in (51, 52, 53, 76, 79)),
        *((key, 10) for key in [(84, 1, 3, 5), (100, 5), (102, 5), (74, 10), (75, 10), (78, 0, 9), (80, 1, 11)]),
    ],
)
def test_the_widest_window(key, least):
    x = np.random.default_rng(3).random(least)
    assert np.isfinite(gp.statcompute(gp.stat(*key), x).statistic)
    with pytest.raises(ValueError, match=f"n >= {least}"):
        gp.statcompute(gp.stat(*key), x[1:])


@pytest.mark.parametrize("number", [51, 52, 53, 73, 76, 84, 99, 100, 102])
def test_ties_are_warned_of(number):
    with pytest.warns(gp.GofpowerWarning, match="ties"):
        gp.statcompute(number, [0.1, 0.1, 0.3, 0.4, 0.8, 0.9])


@given(st.lists(st.floats(0, 8), min_size=1, max_size=20), st.integers(1, 150), st.sampled_from([1, 3, 32]))
def test_log_sum_survives_zeros_and_subnormal_factors(values, repeats, replicates):
    x = np.tile(np.array(values)[:, None], (repeats, replicates))
    x[:, 1:] = x[:, 1:] / 2 + 1
    with np.errstate(divide="ignore"):
        np.testing.assert_allclose(log_sum(x), np.log(x).sum(axis=0), rtol=1e-12, atol=1e-11)


def test_the_ratio_refuses_a_sample_that_would_take_too_long():
    with pytest.raises(ValueError, match="limited to n <="):
        gp.statcompute(gp.stat(99, 0.9), np.arange(200_000.0))
