"""The maximum likelihood fit of the Gumbel laws, for maxima and for minima."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import fit, standardized
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative

from ..location_scale import in_data_units
from ..newton import decreasing_root


def maximum_fit(block: Block) -> tuple[Vector, Vector]:
    """The slope and shift that take the `standardized` sample to the standard law for maxima."""
    z = block[standardized]
    rate, log_mean = _gumbel_fit(z, z[0])
    return rate, log_mean - rate * z[0]


def minimum_fit(block: Block) -> tuple[Vector, Vector]:
    """The same for minima."""
    z = block[standardized]
    rate, log_mean = _gumbel_fit(z, z[-1])
    return rate, -log_mean - rate * z[-1]


def location_and_scale(block: Block, slope: Vector, shift: Vector) -> tuple[Vector, Vector]:
    """Either fit in the units of the data."""
    scale = block[fit].sd / slope
    return in_data_units(block, block[fit].mean - shift * scale, scale)


def _gumbel_fit(z: Matrix, edge: Vector) -> tuple[Vector, Vector]:
    """The inverse scale k, and ln mean exp(-kd), where d is the distance from the end with the light tail.

    k solves k (mean d - E d) = 1, E weighting by exp(-kd). Since 0 <= k E d <= ln n, that brackets it.
    """
    n, mean = len(z), np.abs(edge)
    last = np.empty((3, mean.size))
    start = np.full(mean.shape, math.pi / math.sqrt(6))
    rate = decreasing_root(lambda k: _gumbel_score(z, edge, k, last), start, 1 / mean, (1 + math.log(n)) / mean, 1e-7)
    # One more step of Newton's method squares the error, and needs no pass over the sample.
    total, gap, step = last
    return rate + step, np.log(total / n) - (mean - gap) * step


@kernel
def _gumbel_score(z: Matrix, edge: Vector, rate: Vector, last: Matrix) -> tuple[Vector, Vector]:
    """1 - k (mean d - E d) and its derivative in k. Leaves Σ exp(-kd), mean d - E d and Newton's step in `last`."""
    n, replicates = z.shape
    total, first, second = (
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
    )
    for i in range(n):
        for r in range(replicates):
            weight = exp_negative(-rate[r] * abs(z[i, r] - edge[r]))
            total[r] += weight
            first[r] += weight * z[i, r]
            second[r] += weight * z[i, r] * z[i, r]
    for r in range(replicates):
        gap = abs(first[r]) / total[r]  # z has mean 0
        first[r], second[r] = 1.0 - rate[r] * gap, -gap - rate[r] * (second[r] / total[r] - gap * gap)
        last[0, r], last[1, r], last[2, r] = total[r], gap, -first[r] / second[r]
    return first, second
