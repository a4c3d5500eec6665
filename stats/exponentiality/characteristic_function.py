"""Integrals of C(t) = ⟨cos ty⟩ and S(t) = ⟨sin ty⟩ against the weight exp(-a t^power), at O(n) a node."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.legendre import panel_rule
from gofpower.numerics.vmath import cospi, exp_negative, sinpi

from .common import scaled


def weighted_integrals(block: Block, a: float, power: int) -> Matrix:
    """The integrals of (S - tC)² and of (C² + S² - C)², in two rows."""
    y = block[scaled]
    greatest = np.fmax(y[-1], 1)
    if power == 2:  # the trapezoid rule, which is exact to rounding for so smooth an integrand
        step, end = 2 * math.pi / (2 * greatest + 13 * math.sqrt(a)), 6.5 / math.sqrt(a)
        offsets = weights = np.ones(1)
    else:  # Gauss-Legendre panels: the same node of each panel makes an evenly spaced grid
        step, end = 8 / (greatest + a), 36 / a
        offsets, weights = panel_rule(np.array([0.0, 1.0]))
    count = int(end / step.min()) + 1
    grids = [_grid_sums(y, step, offset, count, a, power) for offset in offsets]
    return np.asarray(step * sum(weight * grid for weight, grid in zip(weights, grids, strict=True)))


@kernel
def _grid_sums(y: Matrix, step: Vector, offset: float, count: int, a: float, power: int) -> Matrix:
    """Both integrands, summed over t = (offset + k) step for k < count. Each exp(ity) turns from node to node."""
    n, replicates = y.shape
    sums = filled_vector(2 * replicates, 0.0).reshape((2, replicates))
    real, imaginary = empty_matrix(n, replicates), empty_matrix(n, replicates)
    cosine, sine = empty_matrix(n, replicates), empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            angle = y[i, r] * step[r] * (1 / math.pi)
            cosine[i, r], sine[i, r] = cospi(angle), sinpi(angle)
            real[i, r], imaginary[i, r] = cospi(offset * angle) * (1 / n), sinpi(offset * angle) * (1 / n)
    c, s = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for k in range(count):
        for i in range(n):
            for r in range(replicates):
                p, q = real[i, r], imaginary[i, r]
                c[r] += p
                s[r] += q
                real[i, r], imaginary[i, r] = p * cosine[i, r] - q * sine[i, r], q * cosine[i, r] + p * sine[i, r]
        for r in range(replicates):
            t = (offset + k) * step[r]
            weight = exp_negative(-a * t * (t if power == 2 else 1.0))
            sums[0, r] += weight * (s[r] - t * c[r]) ** 2
            sums[1, r] += weight * (c[r] * c[r] + s[r] * s[r] - c[r]) ** 2
            c[r] = s[r] = 0.0
    return sums
