"""Quick upper bounds on the likelihood of a quartic tilt, which spare most exact fits.

Cutting the law's tails lowers its normalising integral, and so raises the likelihood. On the range that is left, one
small rule serves every sample, and a Newton step takes a fraction of a microsecond.
"""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector
from gofpower.numerics.jit import inline, kernel, per_n
from gofpower.numerics.legendre import panel_rule
from gofpower.numerics.vmath import exp_negative, larger, log_positive, smaller

LARGEST_DEGREE = 4
_EDGES = (0.0, 4.0, 12.0, 28.0, 52.0)
_HEAVY = 100.0  # a sample whose fourth moment is larger needs the last two panels
_MOST_STEPS = 100
_SETTLED = 5e-5
_SHARPEST, _SHARPEST_FAR = 8.0, 1.0  # the greatest curvatures of the log density that the panels are trusted with
_MARGIN = 3e-4  # covers the rule's error up to that curvature, and what is left of the climb
# ψ_3 and ψ_4 are multiples of y³ - 12 y and y⁴ - 33.6 y², up to constants.
_CUBIC, _QUARTIC = 12.0, 33.6


@per_n
def _truncated_rule(panels: int) -> Matrix:
    """Nodes, first the positive ones and then their negatives, and the logarithms of their probabilities."""
    y, weights = panel_rule(np.array(_EDGES[: panels + 1]))
    return np.array([np.r_[y, -y], np.tile(np.log(weights / 2) - y, 2)])


@inline
def _tilt(a1: float, a2: float, a3: float, a4: float, y: float) -> float:
    return y * (a1 - _CUBIC * a3 + y * (a2 - _QUARTIC * a4 + y * (a3 + y * a4)))


@inline
def _sums(y: Vector, mass: Vector) -> tuple[float, float, float, float, float, float, float, float, float]:
    """Σ mass y^k, for k = 0 to 8."""
    s0 = s1 = s2 = s3 = s4 = s5 = s6 = s7 = s8 = 0.0
    negative = mass[len(y) // 2 :]
    for q in range(len(negative)):
        even, odd = mass[q] + negative[q], (mass[q] - negative[q]) * y[q]
        square = y[q] * y[q]
        fourth = square * square
        s0, s2, s4 = s0 + even, s2 + even * square, s4 + even * fourth
        s1, s3, s5 = s1 + odd, s3 + odd * square, s5 + odd * fourth
        s6, s7, s8 = s6 + even * fourth * square, s7 + odd * fourth * square, s8 + even * fourth * fourth
    return s0, s1, s2, s3, s4, s5, s6, s7, s8


def upper_bounds(subset: int, limit: float, moments: Matrix) -> tuple[Vector, Matrix]:
    """For each row of moments, a bound on the mean log-likelihood ratio, and a polynomial near the best.

    `limit` is the greatest leading coefficient. Where no bound is found it is infinite, and the polynomial is NaN.
    """
    return _upper_bounds(subset, limit, moments, _truncated_rule(2), _truncated_rule(4))


@kernel
def _upper_bounds(subset: int, limit: float, moments: Matrix, narrow: Matrix, wide: Matrix) -> tuple[Vector, Matrix]:
    bounds, tilts, work = empty_vector(len(moments)), empty_matrix(len(moments), 5), empty_vector(wide.shape[1])
    quartic = subset >= 16
    use1, use2, use3, use4 = 1.0 * (subset >> 1 & 1), 1.0 * (subset >> 2 & 1), 1.0 * (subset >> 3 & 1), 1.0 * quartic
    for r in range(len(moments)):
        bounds[r], tilts[r, 1] = math.inf, math.nan
        heavy = quartic and moments[r, 4] > _HEAVY
        y, log_weights = (wide[0], wide[1]) if heavy else (narrow[0], narrow[1])
        mass = work[: len(y)]
        t1, t2 = moments[r, 1], moments[r, 2]
        t3, t4 = (moments[r, 3] - _CUBIC * t1, moments[r, 4] - _QUARTIC * t2) if quartic else (0.0, 0.0)
        a1, a2, a3, a4 = 0.0, 0.0 if quartic else limit, 0.0, limit if quartic else 0.0
        d1 = d2 = d3 = d4 = 0.0
        reached = -math.inf
        for _ in range(_MOST_STEPS):
            for q in range(len(y)):
                mass[q] = exp_negative(smaller(_tilt(a1, a2, a3, a4, y[q]) + log_weights[q] - 300.0, 0.0))
            total, m1, m2, m3, m4, m5, m6, m7, m8 = _sums(y, mass)
            likelihood = a1 * t1 + a2 * t2 + a3 * t3 + a4 * t4 - log_positive(total) - 300.0
            if not (likelihood > reached and total < 1.0):
                d1, d2, d3, d4 = 0.5 * d1, 0.5 * d2, 0.5 * d3, 0.5 * d4
                a1, a2, a3, a4 = a1 - d1, a2 - d2, a3 - d3, a4 - d4
                continue
            reached, w = likelihood, 1.0 / total
            m1, m2, m3, m4, m5, m6, m7, m8 = m1 * w, m2 * w, m3 * w, m4 * w, m5 * w, m6 * w, m7 * w, m8 * w
            e3, e4 = m3 - _CUBIC * m1, m4 - _QUARTIC * m2
            # The covariances of the ψ_j, eliminated in order so that the bounded coefficient comes last.
            h11, h12, h22 = m2 - m1 * m1, m3 - m1 * m2, m4 - m2 * m2
            h13, h23 = m4 - _CUBIC * m2 - m1 * e3, m5 - _CUBIC * m3 - m2 * e3
            h14, h24 = m5 - _QUARTIC * m3 - m1 * e4, m6 - _QUARTIC * m4 - m2 * e4
            h33, h34 = m6 - _CUBIC * m4 - m3 * e3 - _CUBIC * h13, m7 - _QUARTIC * m5 - m3 * e4 - _CUBIC * h14
            h44 = m8 - _QUARTIC * m6 - m4 * e4 - _QUARTIC * h24
            i1, g1 = use1 / h11, t1 - m1
            h22, h23, h24 = h22 - h12 * h12 * i1, h23 - h12 * h13 * i1, h24 - h12 * h14 * i1
            i2, g2 = use2 / h22, t2 - m2 - h12 * i1 * g1
            h33, h34 = h33 - h13 * h13 * i1 - h23 * h23 * i2, h34 - h13 * h14 * i1 - h23 * h24 * i2
            i3, g3 = use3 / h33, t3 - e3 - h13 * i1 * g1 - h23 * i2 * g2
            h44 -= h14 * h14 * i1 + h24 * h24 * i2 + h34 * h34 * i3
            g4 = t4 - e4 - h14 * i1 * g1 - h24 * i2 * g2 - h34 * i3 * g3
            d4 = use4 * smaller(g4 / h44, limit - a4)
            d3 = (g3 - h34 * d4) * i3
            d2 = smaller((g2 - h23 * d3 - h24 * d4) * i2, math.inf if quartic else limit - a2)
            d1 = (g1 - h12 * d2 - h13 * d3 - h14 * d4) * i1
            slope = d1 * g1 + d2 * (t2 - m2) + d3 * (t3 - e3) + d4 * (t4 - e4)
            if not (slope >= 0.0 and h22 > 1e-9 * m4 and h33 > 1e-11 * m6 and h44 > 1e-13 * m8):
                break  # the mass is on so few nodes that the step is rounding noise
            a1, a2, a3, a4 = a1 + d1, a2 + d2, a3 + d3, a4 + d4
            if slope < _SETTLED:
                hidden = 0.0  # a small mass at an end, which the step would clear away, can hide further gain
                for end in (len(y) // 2 - 1, len(y) - 1):
                    change = _tilt(d1, d2, d3, d4, y[end])
                    hidden = larger(hidden, mass[end] * w * change * change * (change < -0.3))
                if hidden <= 1e-3 * slope:
                    bend = 2 * abs(a2 - _QUARTIC * a4) + (6 * abs(a3 * m3) + 12 * abs(a4) * m4) / m2
                    # A quartic's far mode, at y, bends by about 2 a_4 y².
                    if bend < _SHARPEST and not (heavy and -2 * a4 * m8 / m6 > _SHARPEST_FAR):
                        bounds[r] = likelihood + slope + _MARGIN
                    tilts[r, 1], tilts[r, 2], tilts[r, 3], tilts[r, 4] = a1 - _CUBIC * a3, a2 - _QUARTIC * a4, a3, a4
                    break
    return bounds, tilts
