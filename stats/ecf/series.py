"""T from the Taylor series of P φ_n - ψ, for a weight that lives so near t = 0 that the two would cancel."""

import functools
import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.legendre import panel_rule

from .terms import Target, Weight

_TERMS = 48
_RADIUS = 8.0  # the largest |ty| for that many terms


def series_extent(weight: Weight) -> float:
    """The largest |y| for which the series serves, or 0 if that of ψ is itself too slow."""
    return _RADIUS / weight.top if weight.top <= 2 else 0.0


def by_series(y: Matrix, target: Target, weight: Weight, matched: int) -> Vector:
    """T. The first `matched` moments of y are those of the null law, whatever rounding says."""
    unit = 2.0 ** -math.ceil(math.log2(max(y[-1].max(), -y[0].min())))  # keeps the powers finite
    k = np.arange(_TERMS)
    factorials = np.cumprod(np.maximum(k, 1.0))
    # Coefficients of (it/unit)^k.
    terms = _power_sums(y, unit) / (len(y) * factorials[:, None])
    terms[2:] -= target.gain * unit**2 * terms[:-2]
    terms[::2] -= (((target.spread * unit) ** 2 / 2) ** k / factorials)[: _TERMS // 2, None]
    terms[: matched + 1] = 0.0
    t, weights = _rule(weight)
    return len(y) * _integrate(terms, t / unit, weights)


@functools.lru_cache(maxsize=16)
def _rule(weight: Weight) -> tuple[Vector, Vector]:
    offsets, weights = panel_rule(np.linspace(weight.low, 1.25 * weight.high, 7))  # high powers of t reach further
    return weight.center + offsets, 2 * weights * weight.density(offsets)


@kernel
def _power_sums(y: Matrix, unit: float) -> Matrix:
    n, replicates = y.shape
    sums, power = np.zeros((_TERMS, replicates)), filled_vector(replicates, 1.0)
    for i in range(n):
        for k in range(_TERMS):
            for r in range(replicates):
                sums[k, r] += power[r]
                power[r] *= unit * y[i, r]
        for r in range(replicates):
            power[r] = 1.0
    return sums


@kernel
def _integrate(terms: Matrix, t: Vector, weights: Vector) -> Vector:
    replicates = terms.shape[1]
    total, even, odd = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for q in range(len(t)):
        square = t[q] * t[q]
        for k in range(_TERMS - 2, -1, -2):
            for r in range(replicates):
                even[r] = terms[k, r] - square * even[r]
                odd[r] = terms[k + 1, r] - square * odd[r]
        for r in range(replicates):
            total[r] += weights[q] * (even[r] * even[r] + square * odd[r] * odd[r])
            even[r], odd[r] = 0.0, 0.0
    return total
