"""The probability that uniform order statistics leave a band: the p-values of Kolmogorov, Durbin and Brunk.

Stretch [0, 1] to [0, S], with S = n or n + 1. The sample is then a Poisson process of rate 1 given that it has n
points, and each statistic is at most t/S exactly when the path X(s) = s - (points up to s) stays between two
levels. The way to that probability depends on t:

- a narrow band has few states, so that a power of the matrix of one unit of time gives it (Durbin 1973);
- for a wider one, the eigenvalues of that matrix have a closed form, up to terms of order e^(-2t);
- in the tail, paths that cross the band more than once are negligible, and the rest make a sum of n terms.
"""

import functools
import math
from enum import Enum

import numpy as np
import scipy

from gofpower.numerics.arrays import Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import inline, kernel, per_n
from gofpower.numerics.vmath import exp, log_positive

from .piecewise import Piecewise

_NARROW = 16
_TAIL = 2.25  # in units of √n; repeated crossings then have a probability below 1e-15
_MODES = 14  # before the tail, the next is below e^-50


class Band(Enum):
    """X stays in [-t, t], [-t, t + 1] or [0, t + 1]. The values are S - n, and whether the floor is at 0."""

    KOLMOGOROV = (0, False)
    DURBIN = (1, False)
    BRUNK = (1, True)

    def __init__(self, extra: int, one_sided: bool) -> None:
        self.extra, self.one_sided = extra, one_sided

    def pvalue(self, statistic: Vector, n: int) -> Vector:
        """The null probability of a greater statistic."""
        span = n + self.extra
        t, pvalues = span * statistic, np.empty(statistic.shape)
        tail = t >= _tail_start(n, span)
        narrow = ~tail & (t < _NARROW)
        wide = ~tail & ~narrow
        if narrow.any():
            pvalues[narrow] = 1 - _narrow_table(self, n)(t[narrow])
        if wide.any():
            pvalues[wide] = 1 - self._weight(span) * _sum_of_modes(t[wide], span, self.extra, self.one_sided)
        if tail.any():
            pvalues[tail] = _single_crossings(t[tail] + self.extra, span, _log_binomials(n), self.one_sided)
        return pvalues

    def _weight(self, span: int) -> float:
        """One over the Poisson probability of n points, times the S cyclic shifts that Brunk's statistic allows."""
        if span < 30:
            inverse = math.factorial(span) / span**span * math.exp(span)
        else:  # Stirling's series: a difference of logarithms would lose six digits at n = 1e6
            series = np.polyval([-1 / 1680, 1 / 1260, -1 / 360, 1 / 12], span**-2.0) / span
            inverse = math.sqrt(2 * math.pi * span) * math.exp(series)
        return inverse * (span if self.one_sided else 1)

    def _staying(self, span: int, t: Vector) -> Vector:
        """The probability of staying in the band, for values of t between two successive multiples of 1/2."""
        depth = 0 * t if self.one_sided else t
        below, above = math.floor(depth[0]), math.floor(t[0]) + self.extra
        lead = np.arange(-above, below + 2)  # the points so far, less the whole units of time that have passed
        # In each unit of time, each level is tested at one instant.
        tests = [(below + 1 - depth, lead <= below), (t % 1, lead > -above)]
        (first, first_passed), (second, second_passed) = sorted(tests, key=lambda test: test[0][0])
        unit = (_arrivals(first, len(lead)) * first_passed) @ (_arrivals(second - first, len(lead)) * second_passed)
        unit = unit @ _arrivals(1 - second, len(lead)) @ np.eye(len(lead), k=-1)
        return self._weight(span) * np.linalg.matrix_power(unit, span)[:, above, above - self.extra]


def _tail_start(n: int, span: int) -> float:
    """Beyond S/2 no path crosses twice."""
    return min(_TAIL * math.sqrt(n), span / 2)


@per_n
def _narrow_table(band: Band, n: int) -> Piecewise:
    """The probability of staying is a polynomial in t between multiples of 1/2."""
    span = n + band.extra
    pieces = math.ceil(2 * min(_NARROW, _tail_start(n, span)))
    return Piecewise(functools.partial(band._staying, span), 0.0, 0.5, pieces)


def _arrivals(durations: Vector, states: int) -> Vector:
    """For each duration, the matrix of Poisson probabilities of going from i points to j."""
    counts, mean = np.arange(states), durations[:, None]
    probabilities = np.exp(-mean) * mean**counts / np.cumprod(np.maximum(counts, 1.0))
    return np.triu(probabilities[:, counts - counts[:, None]])


@inline
def _slope(omega: float) -> float:
    """1/ω - cot ω, by a continued fraction that does not cancel near 0."""
    rest = 25.0
    for odd in range(23, 1, -2):
        rest = odd - omega * omega / rest
    return omega / rest


@kernel
def _sum_of_modes(t: Vector, span: int, extra: int, one_sided: bool) -> Vector:
    """The Poisson probability of staying in a band of width L and ending with n points.

    Its transform in time is W(depth) W(t)/W(L), where W is the scale function of X: the sum of e^(θx)/(1 - e^-θ)
    over the roots of θ + e^-θ - 1 = q. The two leading roots σ ± iω give W(x) = 2 e^(σx) sin(ωx + φ)/ρ, so the
    poles are at ωL + φ = kπ, and this adds up their residues. Below, g = tan φ and ρ² = ω²(1 + g²).
    """
    total = filled_vector(len(t), 0.0)
    for r in range(len(t)):
        width = (t[r] if one_sided else 2 * t[r]) + extra
        for k in range(1, _MODES + 1):
            omega, g, turning = k * math.pi / (width + 1 / 3), 0.0, 0.0
            if omega * omega * span > 120.0:
                break
            for newton_step in range(4):
                if newton_step:
                    omega -= (omega * width + math.atan(g) - k * math.pi) / turning
                g = _slope(omega)
                turning = width + 1 - 2 * g / (omega * (1 + g * g))
            rho = omega * math.sqrt(1 + g * g)
            sigma = -0.5 * math.log1p(rho * rho - 2 * g * omega)
            wave = 2 * math.sin(omega * t[r] + math.atan(g)) / rho
            decay = math.exp(span * (sigma - g * omega) - extra * sigma)
            residue = decay * wave * (1.0 if one_sided else wave) * rho**3 / (2 * omega * turning)
            total[r] += residue if k % 2 else -residue
    return total


@per_n
def _log_binomials(n: int) -> Vector:
    log_factorials = scipy.special.gammaln(np.arange(1.0, n + 2))
    return log_factorials[-1] - log_factorials - log_factorials[::-1]


@kernel
def _single_crossings(level: Vector, span: int, log_binomials: Vector, one_sided: bool) -> Vector:
    """Sum over the number k of points that come before X reaches the level.

    For a band about 0 this is twice Smirnov's one-sided probability. For Brunk's it is the upper tail of Kuiper's
    statistic (Stephens 1965), arranged so that its leading terms do not cancel.
    """
    n = len(log_binomials) - 1
    total = filled_vector(len(level), 0.0)
    for k in range(n):
        log_binomial, shifts = log_binomials[k], span / (span - k)
        for r in range(len(level)):
            time = level[r] + k
            left, inverse = span - k - level[r], 1 / time
            binomial = exp(log_binomial + k * log_positive(time / span) + (n - k) * log_positive(left / span))
            first, later = level[r] * inverse, k * inverse
            kuiper = span * first**3 + later * (2 * first + inverse * (2 - span * (3 * first + 2 * inverse)))
            total[r] += select(left > 0.0, binomial * select(one_sided, shifts * kuiper, 2 * first), 0.0)
    return total
