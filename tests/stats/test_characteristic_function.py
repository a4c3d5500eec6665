"""Statistics 31, 47-50 and 86-90 against their sums over pairs, worked out in high precision."""

import math

import mpmath as mp
import numpy as np
import pytest

import gofpower as gp
from gofpower.catalog import Block
from gofpower.catalog.statistic import evaluator
from gofpower.stats.ecf import contour, grid, pairs
from gofpower.stats.ecf.terms import LAPLACE, NORMAL, Bump, Exponential, Extent
from support import B

NUMBERS = [31, 47, 48, 49, 50, 86, 87, 88, 89, 90]


def normal_transform(number, c, mu=0, alpha=1):
    """d -> ∫ cos(td) exp(-ct²/2) w(t) dt."""
    b = alpha**2 + c

    def half_line(b, z):
        zeroth = mp.sqrt(mp.pi / (2 * b)) * mp.exp(z * z / (2 * b)) * mp.erfc(-z / mp.sqrt(2 * b))
        return zeroth if number == 90 else ((b + z * z) * zeroth + z) / b**2

    def ramp(s, d):
        return s * mp.exp(-d * d / (2 * s * s)) - mp.sqrt(2 * mp.pi) * d * mp.ncdf(-d / s) if s else 0

    if number == 31:
        return lambda d: alpha / mp.sqrt(b) * mp.exp(-d * d / (2 * b))
    if number == 86:
        widths = 0.0080808 * np.arange(24, 125)
        shares = [2 * math.fsum(widths**3 / (width**3 + widths**3)) for width in widths]
        parts = [normal_transform(88, c, alpha=mp.mpf(width)) for width in widths]
        return lambda d: mp.fdot(shares, [part(d) for part in parts])
    if number == 87:
        return lambda d: ramp(mp.sqrt(c + 1), d) - ramp(mp.sqrt(c), d)
    if number == 88:
        return lambda d: (alpha**2 / b) ** 1.5 * (1 - d * d / b) * mp.exp(-d * d / (2 * b))
    mass = half_line(alpha**2, alpha**2 * mu)
    return lambda d: half_line(b, mp.mpc(alpha**2 * mu, d)).real / mass


def laplace_transform(number, order, a):
    """d -> ∫ cos(td) (1 + t²)^order w(t) dt."""

    def moment(r, d):
        if number < 49:
            return 2 * mp.factorial(r) * (mp.mpc(a, d) ** -(r + 1)).real
        scale = 1 / (2 * mp.sqrt(a))
        hermite = {0: 1, 2: 2 - 4 * (d * scale) ** 2, 4: 12 - 48 * (d * scale) ** 2 + 16 * (d * scale) ** 4}[r]
        return mp.sqrt(mp.pi / a) * mp.exp(-((d * scale) ** 2)) * hermite * scale**r

    return lambda d: sum(math.comb(order, k) * moment(2 * k, d) for k in range(order + 1))


def exact(stat, x, digits=40):
    """The pair form, with equal values taken together."""
    number, n = stat.index, len(x)
    with mp.workdps(digits):
        values, counts = (array.tolist() for array in np.unique(x, return_counts=True))
        values, params = list(map(mp.mpf, values)), {key: mp.mpf(value) for key, value in stat.params.items()}
        if number in (48, 50):
            center = mp.mpf(np.median(x))
            scale = mp.fdot(counts, [abs(v - center) for v in values]) / n
        else:
            center = mp.fdot(counts, values) / n
            divisor = {47: 2 * n, 49: 2 * n, 90: n - 1}.get(number, n)
            scale = mp.sqrt(mp.fdot(counts, [(v - center) ** 2 for v in values]) / divisor)
        y = [(v - center) / scale for v in values]
        if 47 <= number <= 50:
            pair, single, constant = (laplace_transform(number, order, **params) for order in (2, 1, 0))
        else:
            pair, single, constant = (normal_transform(number, c, **params) for c in (0, 1, 2))
        double = sum(2 * counts[j] * counts[k] * pair(y[j] - y[k]) for j in range(len(y)) for k in range(j))
        double += mp.fdot(counts, counts) * pair(mp.mpf(0))
        total = double / n - 2 * mp.fdot(counts, [single(abs(v)) for v in y]) + n * constant(mp.mpf(0))
        return float(total)


def distance(stat, x):
    value = gp.statcompute(stat, x).statistic
    return np.exp(-value) if stat.index == 31 else value


@pytest.mark.parametrize("width", [1e-30, 1e-6, 1e-3, 0.05, 0.4, 2.9, 7, 30, 1e3, 1e8, 1e30])
@pytest.mark.parametrize("number", [31, 47, 48, 49, 50, 88])
def test_any_width(number, width):
    stat = gp.stat(number, width)
    assert distance(stat, B) == pytest.approx(exact(stat, B, 250), rel=1e-9, abs=0)


@pytest.mark.parametrize("alpha", [1e-5, 0.01, 0.3, 6, 1e4])
@pytest.mark.parametrize("mu", [0, 1e-3, 1.15, 40, 1e4])
@pytest.mark.parametrize("number", [89, 90])
def test_any_rim(number, mu, alpha):
    stat, x = gp.stat(number, mu, alpha), B[[0, 1, 2, 5, 8, 11]]
    assert distance(stat, x) == pytest.approx(exact(stat, x, 70), rel=1e-9, abs=0)


@pytest.mark.parametrize("outlier", [None, 300, 1e4, 1e12])
@pytest.mark.parametrize("stat", [*map(gp.stat, NUMBERS), gp.stat(48, 1000), gp.stat(88, 0.01)], ids=str)
def test_a_million_rounded_observations(stat, outlier):
    x = np.repeat([-3.0, -1, 0, 1.25, 2.5], [30_000, 240_000, 470_000, 220_000, 40_000])
    x[0] = outlier or x[0]
    assert distance(stat, x) == pytest.approx(exact(stat, x), rel=1e-8, abs=0)


@pytest.mark.parametrize("law", ["laplace", "student_t(0.7)"])
@pytest.mark.parametrize(
    ("target", "weight"),
    [(NORMAL, Bump(0.3)), (NORMAL, Bump(1.15, power=2)), (LAPLACE, Bump(1.0)), (LAPLACE, Exponential(2.0))],
    ids=str,
)
def test_the_methods_agree_on_dense_samples(target, weight, law):
    y = np.sort(gp.gensample(law, 1501, M=11, seed=3).clip(-40, 40), axis=1).T.copy()
    expected = pairs.by_pairs(y, target, weight)
    np.testing.assert_allclose(grid.by_recurrence(y, target, weight, Extent(80.0, 80.0)), expected, rtol=1e-9)
    np.testing.assert_allclose(grid.by_cells(y, target, weight, Extent(80.0, 80.0)), expected, rtol=1e-9)
    np.testing.assert_allclose(contour.by_contour(y, target, weight, 80.0)[0], expected, rtol=1e-9)


@pytest.mark.parametrize("stat", [*map(gp.stat, NUMBERS), gp.stat(48, 40), gp.stat(31, 6)], ids=str)
def test_wild_and_constant_neighbours_change_nothing(stat):
    rows = np.concatenate([gp.gensample(law, 700, M=5, seed=2) for law in ("normal", "student_t(0.4)")])
    with np.errstate(all="ignore"):
        together = evaluator(stat).ranked(Block(np.column_stack([*rows, np.ones(700)])))
    np.testing.assert_allclose(together[:-1], [gp.statcompute(stat, x).statistic for x in rows], rtol=1e-9)
    assert np.isnan(together[-1])


@pytest.mark.parametrize(
    "key", ["epps_pulley(0)", "volcano(1e31)", "laplace_meintanis1_ml(1e-31)", "volcano_shifted(-1)"]
)
def test_parameters_out_of_range_are_refused(key):
    with pytest.raises(ValueError, match="must be a finite number in"):
        gp.stat(key)
