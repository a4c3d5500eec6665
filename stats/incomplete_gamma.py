"""The gamma distribution function on a block, at a cost that does not grow with the shape.

For the shape a and the point x, write ρ = ln(x/a) and η = sign(ρ) √(2(e^ρ - 1 - ρ)). Temme's uniform expansion serves
a >= 12 with |η| <= 1. Elsewhere a power series gives the lower tail, or Legendre's continued fraction the upper.
"""

import math
from fractions import Fraction

import numpy as np
import scipy

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.coefficients import EXP
from gofpower.numerics.compiler.intrinsics import horner, select
from gofpower.numerics.gaussian import scaled_normal_tail
from gofpower.numerics.jit import inline, kernel, per_n
from gofpower.numerics.vmath import exp, exp_negative, expm1, log, log1p, smaller

from .tails import Tails

_LARGE_SHAPE = 12.0
_SERIES_REACH = 3.0  # the series serves up to x = a + 3: further out, 1 - P would lose digits at small shapes
_SERIES_TERMS, _FRACTION_TERMS, _UNIFORM_TERMS = 44, 28, 26


def gamma_tails(log_ratio: Matrix, shape: Vector) -> Tails:
    """P(a, x), ln P and ln(1 - P) at x = a exp(log_ratio), with one shape a for each column."""
    log_peak = shape * (np.log(shape) - 1) - scipy.special.gammaln(shape)
    return _tails(log_ratio, shape, log_peak, _uniform_polynomials(shape, _temme_coefficients(_UNIFORM_TERMS)))


@inline
def exp_remainder(x: float) -> float:
    """e^x - 1 - x, without cancellation near 0."""
    return select(abs(x) < 0.34, x * x * horner(x, EXP), expm1(x) - x)


@per_n
def _temme_coefficients(count: int) -> Vector:
    """Taylor coefficients 1 to `count` of η/w, where w = e^ρ - 1 satisfies w w' = η (1 + w)."""
    w = [Fraction(0), Fraction(1)]
    for m in range(2, count + 2):
        w.append(w[m - 1] / (m + 1) - sum((w[k] * w[m + 1 - k] for k in range(2, m)), Fraction(0)) / 2)
    inverse = [Fraction(1)]
    for m in range(1, count + 1):
        inverse.append(-sum((w[k + 1] * inverse[m - k] for k in range(1, m + 1)), Fraction(0)))
    return np.array(inverse[1:], np.float64)


@kernel
def _uniform_polynomials(shape: Vector, coefficients: Vector) -> Matrix:
    """For each shape, the polynomial S(η) in 1 - P = Φ(-η√a) + exp(-aη²/2) S(η). Row m holds the power m."""
    replicates = shape.size
    out = filled_vector((_UNIFORM_TERMS + 2) * replicates, 0.0).reshape((_UNIFORM_TERMS + 2, replicates))
    for m in range(_UNIFORM_TERMS - 1, -1, -1):
        for r in range(replicates):
            out[m, r] = coefficients[m] + (m + 2) * out[m + 2, r] / shape[r]
    factor = empty_vector(replicates)
    for r in range(replicates):
        factor[r] = math.sqrt(shape[r] / (2 * math.pi)) / (shape[r] + out[1, r])
    for m in range(_UNIFORM_TERMS):
        for r in range(replicates):
            out[m, r] *= factor[r]
    return out


@kernel
def _series(a: Vector, x: Vector, top: Vector, bottom: Vector) -> None:
    """top/bottom = 1 + x/(a + 1) (1 + x/(a + 2) (1 + ...))."""
    scale = empty_vector(a.size)  # keeps both finite at any shape
    for r in range(a.size):
        scale[r], top[r], bottom[r] = 1.0 / (a[r] + 1.0), 1.0, 1.0
    for k in range(_SERIES_TERMS, 0, -4):
        for r in range(a.size):
            p, q, ratio = top[r], bottom[r], x[r] * scale[r]
            for j in range(4):
                q *= 1.0 + (k - j - 1.0) * scale[r]
                p = q + ratio * p
            top[r], bottom[r] = p, q


@kernel
def _fraction(a: Vector, x: Vector, top: Vector, bottom: Vector) -> None:
    """top/bottom = 1/(x + 1 - a - 1(1 - a)/(x + 3 - a - 2(2 - a)/(...)))."""
    scale = empty_vector(a.size)
    for r in range(a.size):
        scale[r], top[r], bottom[r] = 1.0 / (x[r] + 1.0 - a[r]), 0.0, 1.0
    for k in range(_FRACTION_TERMS, 0, -4):
        for r in range(a.size):
            p, q, c = top[r], bottom[r], scale[r]
            for j in range(4):
                level = float(k - j)
                p, q = q, (1.0 + 2.0 * (level - 1.0) * c) * q - level * (level - a[r]) * c * c * p
            top[r], bottom[r] = p, q
    for r in range(a.size):
        top[r] *= scale[r]


@kernel
def _tails(log_ratio: Matrix, a: Vector, log_peak: Vector, polynomials: Matrix) -> Tails:
    n, replicates = log_ratio.shape
    u, log_u, log_v = empty_matrix(n, replicates), empty_matrix(n, replicates), empty_matrix(n, replicates)
    x, eta, drop = empty_vector(replicates), empty_vector(replicates), empty_vector(replicates)
    top, bottom, factor = empty_vector(replicates), empty_vector(replicates), filled_vector(replicates, math.nan)
    for i in range(n):
        central, below = 0, 0
        for r in range(replicates):
            rho = log_ratio[i, r]
            remainder = exp_remainder(rho)
            x[r], eta[r], drop[r] = a[r] * exp(rho), math.copysign(math.sqrt(2.0 * remainder), rho), a[r] * remainder
            uniform = (a[r] >= _LARGE_SHAPE) & (abs(eta[r]) <= 1.0)
            central += uniform
            below += (x[r] - a[r] < _SERIES_REACH) & (not uniform)
        # A method runs on the whole row if any column needs it. Rows of sorted samples seldom need all three.
        if below:
            _series(a, x, top, bottom)
            for r in range(replicates):
                factor[r] = top[r] / (bottom[r] * a[r])
        if below + central < replicates:
            _fraction(a, x, top, bottom)
            for r in range(replicates):
                factor[r] = select(x[r] - a[r] < _SERIES_REACH, factor[r], top[r] / bottom[r])
        if central:
            for r in range(replicates):
                top[r] = 0.0
            for m in range(_UNIFORM_TERMS - 1, 0, -2):
                for r in range(replicates):
                    top[r] = (top[r] * eta[r] + polynomials[m, r]) * eta[r] + polynomials[m - 1, r]
            for r in range(replicates):
                scaled = scaled_normal_tail(math.sqrt(2.0 * drop[r])) + select(eta[r] < 0.0, -top[r], top[r])
                factor[r] = select((a[r] >= _LARGE_SHAPE) & (abs(eta[r]) <= 1.0), scaled, factor[r])
        for r in range(replicates):
            uniform = (a[r] >= _LARGE_SHAPE) & (abs(eta[r]) <= 1.0)
            lower = select(uniform, eta[r], x[r] - a[r] - _SERIES_REACH) < 0.0
            log_tail = smaller(0.0, log(factor[r]) - drop[r] + select(uniform, 0.0, log_peak[r]))
            tail = exp_negative(log_tail)
            log_rest = log1p(-tail)
            u[i, r] = select(lower, tail, 1.0 - tail)
            log_u[i, r], log_v[i, r] = select(lower, log_tail, log_rest), select(lower, log_rest, log_tail)
    return u, log_u, log_v
