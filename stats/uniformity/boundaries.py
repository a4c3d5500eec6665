"""The exact p-value of a statistic that is at most t exactly when each u_i lies between two bounds, of any shape.

The sample is a Poisson process of rate n, given that it has n points. The law of its count is carried from one bound
to the next (Noé 1972). Adding up the paths as they leave the band keeps the digits of a small p-value.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from gofpower.numerics.arrays import Vector, filled_vector
from gofpower.numerics.jit import inline, kernel, per_n

from .piecewise import Piecewise

SMALLEST_PVALUE = 1e-16
_NEGLIGIBLE = 1e-30
_LONGEST_STEP = 16.0  # expected arrivals
_MOST_ARRIVALS = 96  # more in one step are negligible
_TOLERANCE = 1e-9
_NARROWEST_PIECE = 2.0**-10


@dataclass(frozen=True)
class Boundary:
    """A family of bands that widen as x grows.

    `lower(x, n, *params)` gives the lower bounds of the first order statistics. With `mirrored`, u_(n+1-i) also has
    1 minus the lower bound of u_i as an upper bound. The p-value should change smoothly on the scale of x.
    """

    lower: Callable[..., Vector]
    mirrored: bool

    def pvalue(self, x: Vector, n: int, *params: float) -> Vector:
        """The null probability of leaving each band. Many are read from polynomials, to 9 digits."""
        pvalues, finite = np.where(x > 0, 0.0, 1.0), np.isfinite(x)
        if x.size == 1:
            pvalues[finite] = self._exact(x[finite], n, params)
        else:
            for start in np.unique(np.floor(x[finite])):
                inside = (start <= x) & (x < start + 1)
                pvalues[inside] = self._interpolated(x[inside], n, params, start, 1.0)
        return np.where(pvalues < SMALLEST_PVALUE, 0.0, pvalues)

    def _exact(self, x: Vector, n: int, params: tuple[float, ...]) -> Vector:
        bounds = (self.lower(each, n, *params) for each in x)
        return np.array([leaving(a, a if self.mirrored else a[:0], _log_factorials(n)) for a in bounds])

    def _interpolated(self, x: Vector, n: int, params: tuple[float, ...], start: float, width: float) -> Vector:
        if piece := _piece(self, n, params, start, width):
            return np.exp(piece(x))
        if width <= _NARROWEST_PIECE:
            return self._exact(x, n, params)
        pvalues, half = np.empty(x.shape), width / 2
        for side, left in ((x < start + half, start), (x >= start + half, start + half)):
            if side.any():
                pvalues[side] = self._interpolated(x[side], n, params, left, half)
        return pvalues


@functools.lru_cache(maxsize=4096)
def _piece(boundary: Boundary, n: int, params: tuple[float, ...], start: float, width: float) -> Piecewise | None:
    """The logarithm of the p-value on an interval, if one polynomial fits it."""
    if boundary._exact(np.array([start]), n, params)[0] < SMALLEST_PVALUE:
        return Piecewise(lambda x: np.full(x.shape, math.log(_NEGLIGIBLE)), start, width, 1)
    piece = Piecewise(lambda x: np.log(boundary._exact(x, n, params) + _NEGLIGIBLE), start, width, 1)
    return piece if piece.error < _TOLERANCE else None


@per_n
def _log_factorials(n: int) -> Vector:
    return np.asarray(scipy.special.gammaln(np.arange(1.0, n + 2)))


@kernel
def leaving(lower: Vector, from_top: Vector, log_factorials: Vector) -> float:
    """The probability that some u_i < lower[i - 1], or some 1 - u_(n+1-i) < from_top[i - 1]. Both must increase."""
    n = len(log_factorials) - 1
    mass, spare, arrivals = filled_vector(n + 1, 0.0), filled_vector(n + 1, 0.0), filled_vector(_MOST_ARRIVALS, 0.0)
    mass[0], low, high = 1.0, 0, 1  # the counts low, ..., high - 1 are alive
    passed, ahead, time, rest, total = 0, len(from_top), 0.0, 1.0, 0.0
    while low < high and (passed < len(lower) or ahead > 0):
        floor = passed < len(lower) and (ahead == 0 or lower[passed] + from_top[ahead - 1] < 1.0)
        # Both the time and what is left of it are kept, since bounds crowd at both ends.
        now, left = (lower[passed], 1.0 - lower[passed]) if floor else (1.0 - from_top[ahead - 1], from_top[ahead - 1])
        expected = n * (now - time if now < 0.5 else rest - left)
        steps = math.ceil(expected / _LONGEST_STEP)
        for _ in range(steps):
            low, high = _advance(mass, spare, low, high, expected / steps, arrivals)
            mass, spare = spare, mass
        time, rest = now, left
        if floor:
            passed += 1
            total += _completions(mass, max(low, passed), high, n * rest, log_factorials)
            high = min(high, passed)
        else:
            ahead -= 1
            total += _completions(mass, low, min(high, n - ahead), n * rest, log_factorials)
            low = max(low, n - ahead)
    return 1.0 if low >= high else min(total, 1.0)


@kernel
def _advance(mass: Vector, out: Vector, low: int, high: int, expected: float, arrivals: Vector) -> tuple[int, int]:
    """Write the law of the count after a Poisson number of arrivals to `out`, and return the counts that matter."""
    arrivals[0], most = math.exp(-expected), 1
    while arrivals[most - 1] > _NEGLIGIBLE:
        arrivals[most] = arrivals[most - 1] * expected / most
        most += 1
    end = min(high + most - 1, len(mass))
    for k in range(low, end):
        out[k] = 0.0
    for m in range(most):
        weight, start, shift = arrivals[m], np.uint64(low), np.uint64(low + m)  # unsigned, so that the loop vectorises
        for k in range(np.uint64(max(0, min(high, end - m) - low))):
            out[shift + k] += weight * mass[start + k]
    while low < end and out[low] < _NEGLIGIBLE:
        low += 1
    while low < end and out[end - 1] < _NEGLIGIBLE:
        end -= 1
    return low, end


@inline
def _completions(mass: Vector, low: int, high: int, expected: float, log_factorials: Vector) -> float:
    """The probability of these counts, given that the process ends with n points and `expected` are still to come."""
    n = len(log_factorials) - 1
    total, constant = 0.0, log_factorials[n] + n - n * math.log(n) - expected
    for k in range(low, high):
        power = (n - k) * math.log(expected) if k < n else 0.0
        total += mass[k] * math.exp(constant + power - log_factorials[n - k])
    return total
