"""Spacings of a sample from the Gumbel law for minima, over their means."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import centered
from gofpower.numerics.arrays import Matrix, Vector, empty_vector
from gofpower.numerics.jit import kernel, per_n


def spacings(logs: Block) -> Matrix:
    """The n - 1 values G, in a unit that keeps their sums finite."""
    gaps = np.diff(logs[centered], axis=0)
    gaps *= (1 / mean_spacings(logs.n))[:, None]
    return gaps


@per_n
def mean_spacings(n: int) -> Vector:
    """The n - 1 values μ."""
    return _mean_spacings(n)


@kernel
def _mean_spacings(n: int) -> Vector:
    """μ_i is n/(i (n - i)) times the mean of -u/ln(1 - u), for u from the beta law with the shapes i and n - i.

    The trapezoid rule in the logit of u walks out from the mode, so that its cost does not grow with n.
    """
    out = empty_vector(n - 1)
    for i in range(1, n):
        variance = n / (i * (n - i))
        step = math.sqrt(variance) * (0.25 if min(i, n - i) < 100 else 0.7)
        total, mass = 0.0, 0.0
        for side in range(2):
            shift, weight = -side * step, 1.0
            while weight > 1e-17:
                weight = math.exp(i * shift - n * math.log1p(i / n * math.expm1(shift)))
                odds = i / (n - i) * math.exp(shift)
                total += weight * odds / ((1.0 + odds) * math.log1p(odds))
                mass += weight
                shift += step * (1 - 2 * side)
        out[i - 1] = variance * total / mass
    return out
