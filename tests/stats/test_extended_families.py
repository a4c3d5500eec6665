"""The newer tests of normality and uniformity, on other samples than those of the reference values."""

import csv
import math
import os
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.integrate
import scipy.stats as ss
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from gofpower.catalog.statistic import evaluator
from gofpower.stats.equal_classes import class_count
from gofpower.stats.uniformity.boundaries import _log_factorials, leaving
from support import numbers

EXACT = ["uniform_berk_jones", "uniform_equal_local_levels", "uniform_higher_criticism"]


def value(stat, x):
    return gp.statcompute(stat, x).statistic


def pvalues(stat, values, n):
    return evaluator(gp.stat(stat)).formula_pvalues(np.array(values, float), n)


def outside_table(name):
    """The tables of qqconf and Rgof belong to those R packages, so they are not part of this project."""
    path = Path(os.environ.get("GOFPOWER_TEST_DATA", ""), name)
    if not path.exists():
        pytest.skip(f"GOFPOWER_TEST_DATA does not name a folder with {name}")
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@settings(max_examples=10)
@given(seed=st.integers(0, 2**32), n=st.integers(5, 70), a=st.floats(1.5, 20))
def test_normal_distances_equal_their_integrals(seed, n, a):
    x, t = np.random.default_rng(seed).gamma(3, size=n), np.linspace(-12, 12, 1201)
    y, weight = ss.zscore(x)[:, None], n * np.exp(-a * t * t) / 50
    waves = np.exp(1j * t * y)
    expected = {
        "normal_henze_visagie": 16 * a**2.5 / math.pi**0.5 * ((y - t) * np.exp(t * y)).mean(0) ** 2,
        "normal_stein": abs((1j * y * waves).mean(0) + t * np.exp(-t * t / 2)) ** 2,
    }
    for name, integrand in expected.items():
        assert value(gp.stat(name, a), x) == pytest.approx(integrand @ weight, rel=1e-8)
    bhep = math.sqrt(a / math.pi) * abs(waves.mean(0) - np.exp(-t * t / 2)) ** 2 @ weight
    assert value(gp.stat("normal_bhep", (2 * a) ** -0.5), x) == pytest.approx(bhep, rel=1e-8)


def test_an_overflow_of_henze_visagie_is_infinite():
    assert value(gp.stat("normal_henze_visagie", 1.1), np.r_[np.linspace(0, 1, 999), 1e6]) == np.inf


@settings(max_examples=15)
@given(seed=st.integers(0, 2**32), n=st.integers(5, 70), skew=st.floats(0.3, 3))
def test_uniform_statistics_equal_their_definitions(seed, n, skew):
    u, i = np.sort(np.random.default_rng(seed).beta(skew, 1, n)), np.arange(1, n + 1)

    def bracket(t):
        return np.mean((2 * u - 1) * (u >= t)) - t * (1 - t)

    expected = {
        "uniform_pearson(7)": ss.chisquare(np.histogram(u, 7, (0, 1))[0]).statistic,
        "uniform_berk_jones": max(ss.entropy([q, 1 - q], [u, 1 - u]).max() for q in (i / n, (i - 1) / n)),
        "uniform_equal_local_levels": 2 * min(ss.binom.sf(i - 1, n, u).min(), ss.binom.cdf(i - 1, n, u).min()),
        "uniform_higher_criticism": ((i - n * u) / np.sqrt(n * u * (1 - u)))[: n // 2].max(),
        "uniform_stein": n * scipy.integrate.quad(lambda t: bracket(t) ** 2, 0, 1, points=u, limit=200)[0],
    }
    assert {name: value(name, u) for name in expected} == pytest.approx(expected, rel=1e-8)


def test_the_default_number_of_classes_is_exact():
    for n in [*range(5, 300), 1024, 3125, 7776, 100_000]:
        k = class_count(n, 0)
        assert (k - 1) ** 5 < 32 * n * n <= k**5


@pytest.mark.filterwarnings("ignore:.*ties")
def test_a_value_at_an_end_refutes_uniformity():
    for name, end, expected in zip([*EXACT, *EXACT[:2]], [0.0, 0.0, -0.0, 1.0, 1.0], [np.inf, 0, np.inf, np.inf, 0]):  # noqa: B905
        result = gp.statcompute(name, [0.2, 0.3, 0.5, 0.7, 0.9, end])
        assert (result.statistic, result.pvalue) == (expected, 0)


@pytest.mark.parametrize("n", [5, 40, 140])
@pytest.mark.parametrize("distance", [0.3, 0.8, 1.5, 2.1])
def test_a_straight_band_gives_kolmogorovs_law(n, distance):
    d = distance / math.sqrt(n)
    lower = np.maximum(np.arange(1, n + 1) / n - d, 0)
    assert leaving(lower, lower, _log_factorials(n)) == pytest.approx(ss.kstwo.sf(d, n), rel=1e-6)
    assert leaving(lower, lower[:0], _log_factorials(n)) == pytest.approx(ss.ksone.sf(d, n), rel=1e-10)


def test_a_small_probability_of_leaving_a_curved_band_keeps_its_digits():
    """Steck's (1971) determinant, by its recurrence in exact fractions."""
    n = 8
    lower = ss.beta.ppf(1e-14, np.arange(1, n + 1), np.arange(n, 0, -1))
    a, b = list(map(Fraction, lower)), [1 - Fraction(bound) for bound in lower[::-1]]
    minors = [Fraction(1)]
    for k in range(1, n + 1):
        terms = (
            max(b[k - j] - a[k - 1], 0) ** j / Fraction(math.factorial(j)) * minors[k - j] for j in range(1, k + 1)
        )
        minors.append(sum((-1) ** j * term for j, term in enumerate(terms)))
    expected = float(1 - math.factorial(n) * minors[n])
    assert leaving(lower, lower, _log_factorials(n)) == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize("name", EXACT)
@pytest.mark.parametrize("n", [5, 60])
def test_exact_pvalues_are_uniform_and_the_same_in_bulk(name, n):
    samples = np.r_[gp.gensample("uniform", n, M=20_000, seed=1), gp.gensample("beta(0.4, 1)", n, M=50, seed=1)]
    result = gp.statcompute(name, samples)
    assert ss.kstest(result.pvalue[:20_000], "uniform").pvalue > 1e-3
    alone = [pvalues(name, [each], n).item() for each in result.statistic[-150:]]
    np.testing.assert_allclose(result.pvalue[-150:], alone, rtol=1e-8)


def test_the_critical_values_of_qqconf():
    for row in outside_table("families_qqconf_critical.csv"):
        assert pvalues(row["stat"], [row["value"]], int(row["n"])) == pytest.approx(float(row["level"]), rel=1e-5)


def test_the_powers_stored_in_rgof():
    def law(name, theta):
        t = np.linspace(0, 1, 2001)
        F = theta * t * t + (1 - theta) * t if name == "linear" else t + theta * ((t - 0.5) ** 3 + 0.125) / 3
        return gp.law(lambda rng, size: np.interp(rng.random(size), F / F[-1], t))

    for row in outside_table("families_rgof_power.csv"):
        stat, printed = gp.stat(row["stat"], *numbers(row["stat_params"])), float(row["value"])
        options = {"n": 500, "levels": [0.04, 0.05, 0.06], "M": 4000, "method": "direct" if stat.has_pvalue else "mc"}
        table = gp.powcomp_fast(law(row["law"], float(row["law_params"])), stat, seed=1, n_jobs=1, **options)
        low, power, high = table.to_frame().power
        pooled = (1000 * printed + 4000 * power + 2) / 5004
        variance = pooled * (1 - pooled) + (not stat.has_pvalue) * ((high - low) / 0.02) ** 2 * 0.05 * 0.95
        assert abs(power - printed) <= 4 * math.sqrt(variance * (1 / 1000 + 1 / 4000)) + 0.0005, row
