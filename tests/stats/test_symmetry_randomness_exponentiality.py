"""The statistics without a number, against plain NumPy and SciPy."""

import itertools

import mpmath
import numpy as np
import pytest
from scipy import stats

import gofpower as gp


def symmetry(x, name):
    n, x, median = len(x), np.sort(x), np.median(x)
    with mpmath.workdps(40):
        reach = mpmath.root(n**4, 5)
        lower, upper = int(mpmath.floor((n - reach) / 2)) + 1, int(mpmath.floor((n + reach) / 2))
    h, g = n**0.2 * (x[upper - 1] - x[lower - 1]), 2 / n * np.sum(x.mean() - x[x <= median])
    variance = {
        "mgg": np.pi / 2 * np.abs(x - median).mean() ** 2 * 0.5707963,
        "cabilio_masaro": x.var(ddof=1) * 0.5707963,
        "mira": x.var(ddof=1) + h * h / 4 - h * g,
    }[name]
    return np.sqrt(n / variance) * (x.mean() - median)


def runs(x, _):
    high = x == x.max() if len(set(x)) == 2 else (x > np.median(x))[x != np.median(x)]
    n, pairs = len(high), 2 * high.sum() * (~high).sum()
    return (len(list(itertools.groupby(high))) - 1 - pairs / n) / np.sqrt(pairs * (pairs - n) / (n * n * (n - 1)))


def bartels(x, _):
    ranks = stats.rankdata(x)
    return np.sqrt(len(x)) * (np.sum(np.diff(ranks) ** 2) / (len(x) * ranks.var()) - 2) / 2


def cox_stuart(x, _):
    return np.sum(np.sign(x[(len(x) + 1) // 2 :] - x[: len(x) // 2]) + 1) / 2


def exponential(x, _):
    return stats.kstest(x, "expon", args=(0, x.mean())).statistic


PLAIN = dict.fromkeys(["mgg", "cabilio_masaro", "mira"], symmetry) | {
    "runs": runs,
    "bartels": bartels,
    "cox_stuart": cox_stuart,
    "lilliefors_exponential": exponential,
}


@pytest.mark.parametrize("name", PLAIN)
@pytest.mark.parametrize("n", [15, 32, 33, 243, 1024])
@pytest.mark.parametrize("decimals", [0, 12])
def test_the_formula_with_and_without_ties(name, n, decimals):
    rows = np.random.default_rng(n).gamma(3, 3, size=(40, n)).round(decimals)
    expected = [PLAIN[name](x, name) for x in rows]
    np.testing.assert_allclose(gp.statcompute(name, rows).statistic, expected, rtol=1e-10, atol=1e-12)


def test_two_distinct_values_are_the_classes_of_the_runs():
    x = np.array([0.0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0])
    assert gp.statcompute("runs", x).statistic == pytest.approx(runs(x, None))


def test_runs_with_nothing_below_the_median_are_undefined():
    with pytest.raises(ValueError, match="undefined"):
        gp.statcompute("runs", [1, 1, 1, 2, 1, 3, 1])


@pytest.mark.parametrize("tail", ["two-sided", "less", "greater"])
def test_cox_stuart_is_binomial_and_conservative_with_ties(tail):
    for rises, ties in itertools.product(range(8), range(4)):
        x = np.r_[np.zeros(7 + ties), np.ones(rises), -np.ones(7 - rises), np.zeros(ties)]
        found = gp.statcompute(gp.stat("cox_stuart", alter=tail), x).pvalue
        exact = stats.binomtest(rises, 7, alternative=tail).pvalue
        assert found == pytest.approx(exact) if not ties else found >= min(exact, 0.5) - 1e-12


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("mgg", 0.05),
        ("cabilio_masaro", 0.05),
        ("mira", 0.045),
        ("runs", 0.055),
        ("bartels", 0.047),
        ("cox_stuart", 0.033),
    ],
)
def test_sizes_of_the_formulas(name, size):
    table = gp.powcomp_fast("normal", name, n=100, method="direct", M=40_000, seed=1)
    assert table.to_frame()["power"].item() == pytest.approx(size, abs=0.006)


def test_the_order_of_arrival_reaches_the_tests_of_randomness():
    def drifting(rng, size):
        return rng.normal(size=size).cumsum(axis=-1)

    table = gp.powcomp_fast(drifting, ["runs", "bartels", "cox_stuart"], n=60, M=500, M_null=5000, seed=1)
    assert (table.to_frame()["power"] > 0.5).all()


def test_negative_values_refute_the_exponential_law():
    with pytest.raises(ValueError, match=r"-1\.0 at position 2"):
        gp.statcompute("lilliefors_exponential", [3, 0, -1, 2])
    table = gp.powcomp_fast("normal", "lilliefors_exponential", n=30, M=2000, seed=1).to_frame()
    assert (table["power"].item(), table["failed"].item()) == (1, 0)
