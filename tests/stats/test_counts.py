"""The tests of the Poisson and the geometric law, against their formulas in 60 digits."""

import itertools
from collections import Counter

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from gofpower.catalog.stat_families import family

COUNT_TESTS = family("poisson") + family("geometric")


def by_cells(x, name):
    """The statistics that are sums over the cells of the fitted law."""
    n, mean, counts = len(x), mp.mpf(sum(x)) / len(x), Counter(x)
    if name == "poisson":
        cells = range(max(x) + int(20 * mean**0.5) + 60)
        p = list(itertools.accumulate(cells[1:], lambda last, j: last * mean / j, initial=mp.exp(-mean)))
    else:
        cells = range(max(x) + int(40 * mean) + 60)
        p = [(mean / (1 + mean)) ** j / (1 + mean) for j in cells]
    F, S = list(itertools.accumulate(p)), list(itertools.accumulate(p[::-1]))[-2::-1]
    Z = [mp.mpf(seen) / n - f for seen, f in zip(itertools.accumulate(counts[j] for j in cells), F, strict=True)]
    center, squares = mp.fdot(Z, p), [z * z for z in Z]
    found = {
        "kolmogorov": n**0.5 * max(map(abs, Z)),
        "cramer_von_mises": n * mp.fdot(squares, p),
        "watson": n * mp.fdot([(z - center) ** 2 for z in Z], p),
        "anderson_darling": n * mp.fsum(squares[j] * p[j] / (F[j] * S[j]) for j in cells[:-1]),
        "klar": n**0.5 * max(map(abs, itertools.accumulate(Z[: max(x)]))),
    }
    if name == "poisson":
        G = [mp.mpf(0)]
        for k in range(1, len(cells) + 1):
            distance = mp.mpf(sum(abs(value - k) for value in x)) / n
            G.append(min(1, G[-1] + max(0, (distance - (k - mean) * (2 * G[-1] - 1)) / (2 * k))))
        found["mean_distance"] = n * mp.fdot([(g - f) ** 2 for g, f in zip(G[1:], F, strict=True)], p)
        found["energy"] = 2 * n * mp.fsum(squares)
    return found


def by_closed_forms(x):
    """The statistics of the generating function, and the dispersion."""
    n, mean, pairs = len(x), mp.mpf(sum(x)) / len(x), list(itertools.product(x, x))

    def ratio(top, bottom):
        return top and mp.mpf(top) / bottom

    def baringhaus_henze(a):
        terms = (
            mean**2 / (j + k + a + 1) - ratio(mean * (j + k), j + k + a) + ratio(j * k, j + k + a - 1) for j, k in pairs
        )
        return mp.fsum(terms) / n

    def mixed(value):  # the integral of t^value exp(λ(t - 1))
        return mp.quad(
            lambda t: t**value * mp.exp(mean * (t - 1)), [0, 1 - 1 / (1 + mean / 100), 1 - 1 / (2 + mean), 1]
        )

    rueda = mp.fsum(ratio(1, j + k + 1) for j, k in pairs) / n - 2 * mp.fsum(
        c * mixed(v) for v, c in Counter(x).items()
    )
    return {
        "dispersion": mp.fsum((value - mean) ** 2 for value in x) / mean,
        "meintanis_nikitin": mp.fsum(ratio(v, v + 3) - mean / (v + 4) for v in x) / n**0.5,
        "baringhaus_henze": baringhaus_henze(0),
        "baringhaus_henze(a=40)": baringhaus_henze(40),
        "rueda": rueda - n * mp.expm1(-2 * mean) / (2 * mean),
    }


def assert_values(x, name, expected, rel=1e-9):
    for key, value in expected.items():
        assert gp.statcompute(f"{name}_{key}", x).statistic == pytest.approx(float(value), rel=rel, abs=1e-24), key


@pytest.mark.parametrize("name", ["poisson", "geometric"])
@settings(max_examples=6)
@given(x=st.lists(st.integers(0, 30), min_size=2, max_size=12).filter(any))
def test_sums_over_cells(name, x):
    with mp.workdps(60):
        assert_values(x, name, by_cells(x, name))


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("poisson", [0] * 999 + [1]),
        ("geometric", [0] * 999 + [1]),
        ("poisson", [0, 1, 1, 2, 0, 3, 1, 90]),
        ("poisson", [281, 290, 299, 300, 304, 318, 333]),  # a rounding residue in G would grow by e^300
        ("geometric", [3, 170, 55, 0, 21, 402]),
    ],
)
def test_sums_over_cells_of_hard_samples(name, x):
    with mp.workdps(200):
        assert_values(x, name, by_cells(x, name))


@pytest.mark.parametrize(
    ("name", "x"), [("poisson", [0, 0, 3, 1100, 1200, 4000]), ("geometric", [0] * 1500 + [1, 2, 600])]
)
def test_counts_whose_probability_underflows(name, x):
    with mp.workdps(600):
        assert_values(x, name, by_cells(x, name) | {"anderson_darling": np.inf})


@pytest.mark.parametrize("mean", [0.3, 4, 300, 1e6])
def test_generating_functions_keep_their_digits_at_any_mean(mean):
    x = np.random.default_rng(1).poisson(mean, 9).tolist()
    with mp.workdps(40):
        assert_values(x, "poisson", by_closed_forms(x), rel=1e-8)


def test_generating_functions_of_a_sample_with_zeros_and_an_outlier():
    with mp.workdps(40):
        assert_values([0, 0, 1, 2, 5000], "poisson", by_closed_forms([0, 0, 1, 2, 5000]))


@pytest.mark.parametrize("stat", COUNT_TESTS, ids=str)
def test_a_sample_of_zeros_fits_exactly(stat):
    assert gp.statcompute(stat, [0] * 6).statistic == (5 if stat.name == "poisson_dispersion" else 0)


@pytest.mark.parametrize("name", ["poisson", "geometric"])
def test_constant_counts_are_data_like_any_other(name):
    assert gp.battery([0] * 6, name, M=200, seed=1).pvalue == 1 and gp.battery([3] * 12, name, seed=1).pvalue < 0.01


@pytest.mark.parametrize("name", ["poisson", "geometric"])
def test_bad_counts(name):
    for value, reason in [(2.5, "whole numbers"), (-1.0, "values in")]:
        with pytest.raises(ValueError, match=f"{value!r} at position 2.*{reason}"):
            gp.battery([1, 0, value, 3], name)
    with pytest.raises(ValueError, match=r"1000000000000000\.0 at position 2.*values in"):
        gp.pvalue_mc([1, 0, 1e15, 3], f"{name}_klar")
    laws = {"gamma(2)": 200, "discrete_uniform(-9, 1)": 200, "discrete_uniform(0, 3)": 0}
    with pytest.warns(gp.GofpowerWarning, match="failed"):
        frame = gp.powcomp_fast(list(laws), name, n=20, M=200, seed=1, n_jobs=1).to_frame()
    assert frame.groupby("law", sort=False).failed.agg(set).tolist() == [{count} for count in laws.values()]


@pytest.mark.parametrize("name", ["poisson", "geometric"])
def test_huge_simulated_counts_fail_at_once(name):
    with pytest.warns(gp.GofpowerWarning, match="failed"):
        frame = gp.powcomp_fast("poisson(1e12)", f"{name}_klar", n=20, M=2000, seed=1, n_jobs=1).to_frame()
    assert frame.failed.item() == 2000


@pytest.mark.parametrize(("name", "members"), [("poisson", [1, 5, 200]), ("geometric", [0.6, 0.25, 0.02])])
def test_the_bootstrap_holds_its_level_at_several_members(name, members):
    laws = [f"{name}({value})" for value in members]
    frame = gp.powcomp_fast(laws, name, n=50, M=20_000, seed=1, n_jobs=1).to_frame()
    assert frame.failed.sum() == 0 and frame.power.between(0.04, 0.06).all(), frame
