"""Normal scores: quantiles at plotting positions, and expected order statistics."""

import math

import numpy as np
import scipy

from gofpower.numerics.arrays import Vector, empty_vector, filled_vector
from gofpower.numerics.gaussian import normal_quantile
from gofpower.numerics.jit import kernel, per_n
from gofpower.numerics.vmath import exp, exp_negative, expm1, log1p

BLOM = 0.375
"""The offset of Blom's plotting positions, whose scores are close to the expected order statistics."""

_BATCH = 32


def plotting_scores(n: int, offset: float) -> Vector:
    """Φ⁻¹((i - offset)/(n + 1 - 2 offset)). The upper half mirrors the lower, which has all its digits."""
    lower = scipy.special.ndtri((np.arange(1, n // 2 + 1) - offset) / (n + 1 - 2 * offset))
    return np.concatenate([lower, np.zeros(n % 2), -lower[::-1]])


@per_n
def slope_weights(n: int, lag: int) -> Vector:
    """Weights for the mean slope of the sorted sample against Blom's scores, between ranks `lag` apart."""
    scores = plotting_scores(n, BLOM)
    inverse = 1 / ((n - lag) * (scores[lag:] - scores[:-lag]))
    return np.pad(inverse, (lag, 0)) - np.pad(inverse, (0, lag))


def normal_density(z: Vector) -> Vector:
    """φ(z)."""
    return np.exp(-0.5 * z * z) / math.sqrt(2 * math.pi)


@kernel
def expected_order_statistics(n: int) -> Vector:
    """The means of n sorted standard normal values, exact to rounding, in O(n) time.

    Rank a has the mean of Φ⁻¹(U), with U from Beta(a, n + 1 - a). The logit of U has a smooth bell-shaped density,
    on which the trapezoid rule converges geometrically. A grid fitted to each rank has 32 nodes for all but
    the outermost, and dividing by the summed density spares a normalising constant that would lose digits.
    """
    means = filled_vector(n, 0.0)
    density, score = empty_vector(_BATCH), empty_vector(_BATCH)
    for i in range(n // 2):
        a, size = i + 1.0, n + 1.0
        p = a / size
        curvature = a * (1.0 - p)
        reach = 9.0 / math.sqrt(curvature) + 42.0 / curvature  # the second term covers exponential tails
        batches = math.ceil(2.0 * reach * math.sqrt(curvature + 25.0) / (0.7 * _BATCH))
        step = 2.0 * reach / (batches * _BATCH)
        center, mass, moment = normal_quantile(p, 1.0 - p), 0.0, 0.0
        for batch in range(batches):
            for k in range(density.size):
                shift = (batch * _BATCH + k + 0.5) * step - reach  # from the logit of p
                growth = p * expm1(shift)
                density[k] = exp_negative(a * shift - size * log1p(growth))
                inverse = 1.0 / (1.0 + growth)
                score[k] = normal_quantile(p * exp(shift) * inverse, (1.0 - p) * inverse)
            for k in range(_BATCH):
                mass += density[k]
                moment += density[k] * (score[k] - center)
        means[i] = center + moment / mass
        means[n - 1 - i] = -means[i]
    return means
