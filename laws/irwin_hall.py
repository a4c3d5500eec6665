"""The density and distribution function of a sum of k uniform variables."""

import math
from typing import Any

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector

from .quadrature import in_batches

_LONGEST_RECURSION = 40


def sum_density(t: Any, k: int) -> Any:
    """The density at t, for 0 <= t <= k/2."""
    if k > _LONGEST_RECURSION:
        return in_batches(lambda part: _by_contour(part, k, cumulative=False), t.ravel()).reshape(t.shape)
    return in_batches(lambda part: -np.diff(_by_recursion(part, k - 1, 2))[:, 0], t.ravel()).reshape(t.shape)


def sum_cdf(t: Vector, k: int) -> Vector:
    """The mass below t, for t <= k/2."""
    if k > _LONGEST_RECURSION:
        return in_batches(lambda part: _by_contour(part, k, cumulative=True), t)
    return in_batches(lambda part: _by_recursion(part, k, 1)[:, 0], t)


def _by_recursion(t: Vector, k: int, count: int) -> Matrix:
    """The mass below t, t - 1, ..., in `count` columns. Unlike the alternating sum, it cancels nothing."""
    points = t[:, None] - np.arange(k + count)
    mass = (points >= 0).astype(float)
    for order in range(1, k + 1):
        points = points[:, :-1]
        share = np.clip(points / order, 0, 1)
        mass = share * mass[:, :-1] + (1 - share) * mass[:, 1:]
    return mass


def _by_contour(t: Vector, k: int, *, cumulative: bool) -> Vector:
    """Invert the Laplace transform ((1 - e^-s)/s)^k by the trapezoidal rule, on a line through its saddle point."""
    mean = np.maximum(t / k, 1e-12)[:, None]  # the results underflow long before
    # The tilt that gives a uniform this mean. It stays two standard deviations clear of the pole at 0.
    least = 2 * math.sqrt(12 / k)
    tilt = np.maximum(1 / mean - 2, least)
    for _ in range(8):
        variance = 1 / tilt**2 - 0.25 / np.sinh(tilt / 2) ** 2
        tilt = np.maximum(tilt + (1 / tilt - 1 / np.expm1(tilt) - mean) / variance, least)
    step = 0.25 / np.sqrt(k * variance)
    s = tilt + 1j * step * (np.arange(80) + 0.5)
    terms = np.exp(k * (np.log(-np.expm1(-s) / s) + s * mean))
    return (step * (terms / s if cumulative else terms).real).sum(axis=1) / math.pi
