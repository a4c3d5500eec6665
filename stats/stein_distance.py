"""The distance between the two sides of a Stein identity on the positive half-line, in one pass over the sample."""

import math

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.intrinsics import horner, select
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.vmath import exp_negative, smaller

_SERIES = tuple(1 / math.factorial(k) for k in range(19, 2, -1))  # (e^h - 1 - h - h²/2)/h³


def stein_distance(y: Matrix, c: Matrix, a: float) -> Vector:
    """n ∫ (⟨c min(y, t)⟩ - F_n(t))² exp(-at) dt over t > 0, for sorted y >= 0 with a coefficient c for each."""
    return _distance(y, c, float(a))


@inline
def _segment(height: float, slope: float, width: float, a: float) -> tuple[float, float]:
    """a ∫ (height + slope t)² exp(-at) dt from 0 to `width`, and exp(-h), where h = a width.

    The integrals are the incomplete gamma functions P(k, h). For h < 1 they come from their series, divided by
    h^(k - 1), because a tiny width can go with a huge slope.
    """
    h = smaller(800.0, a * width)
    decay, short = exp_negative(-h), smaller(1.0, h)
    ratio = select(h < 1.0, 1.0, h)
    third = select(h < 1.0, decay * h * horner(short, _SERIES), 1.0 - decay * (1.0 + h + 0.5 * h * h))
    second = short * (third + 0.5 * decay * ratio * ratio)
    first = short * (second + decay * ratio)
    rise = slope * smaller(1.0 / a, width)
    return height * height * first + 2.0 * rise * (height * second + rise * third), decay


@kernel
def _distance(y: Matrix, c: Matrix, a: float) -> Vector:
    """n times the bracket is linear between observations."""
    n, replicates = y.shape
    slopes = empty_matrix(n + 1, replicates)
    for r in range(replicates):
        slopes[n, r] = 0.0
    for i in range(n - 1, -1, -1):  # from the top, since the first coefficients can dwarf the others
        for r in range(replicates):
            slopes[i, r] = slopes[i + 1, r] + c[i, r]
    total, weight = filled_vector(replicates, 0.0), filled_vector(replicates, 1.0)
    passed, start = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            area, decay = _segment(passed[r] + slopes[i, r] * start[r], slopes[i, r], y[i, r] - start[r], a)
            total[r] += weight[r] * area
            weight[r] *= decay
            passed[r] += c[i, r] * y[i, r] - 1.0
            start[r] = y[i, r]
    for r in range(replicates):
        total[r] = (total[r] + weight[r] * passed[r] * passed[r]) / (a * n)
    return total
