"""Krit's test of the Weibull family."""

from typing import Annotated, TypeAlias

import numpy as np
import scipy

from gofpower.catalog import Block, between
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.jit import kernel, per_n
from gofpower.numerics.vmath import exp

from ..gumbel.likelihood import minimum_fit
from ..log_ratios import logarithms
from .common import register_weibull

Nodes: TypeAlias = Annotated[int, between(1, 10_000)]

_TILE = 256  # so many columns stay in the cache


@register_weibull(label=r"\mathrm{LT}_{a,m}")
def weibull_krit(block: Block, a: float = -5, m: Nodes = 100) -> Vector:
    """Krit's distance between Laplace transforms of the logarithms, at `m` points.

        T = n Σ exp(at - exp(at)) (⟨exp(-ty)⟩ - Γ(1 - t))²,  t = -1/m, -2/m, ..., -1

    Reference: Krit (2014), Journal de la Société Française de Statistique.
    """
    logs = block[logarithms]
    return krit(logs[standardized], *logs[minimum_fit], a, m)


def krit(z: Matrix, slope: Vector, shift: Vector, a: float, m: int) -> Vector:
    """Of y = slope z + shift, in any order."""
    return _distance(z, slope / m, shift / m, *_weights_and_targets(a, m))


@per_n
def _weights_and_targets(a: float, m: int) -> tuple[Vector, Vector]:
    t = -np.arange(1, m + 1) / m
    return np.exp(a * t - np.exp(np.minimum(a * t, 700))), scipy.special.gamma(1 - t)


@kernel
def _distance(z: Matrix, slope: Vector, shift: Vector, weights: Vector, targets: Vector) -> Vector:
    """The powers of exp(y/m) are built up by multiplication. Rows of zeros bring their number to a multiple of four."""
    n, replicates = z.shape
    rows, out = n + -n % 4, filled_vector(replicates, 0.0)
    for first in range(0, replicates, _TILE):
        width = min(_TILE, replicates - first)
        base, power = filled_vector(rows * width, 0.0).reshape((rows, width)), empty_matrix(rows, width)
        sums, total, slopes, shifts = filled_vector(width, 0.0), out[first:], slope[first:], shift[first:]
        for i in range(rows):
            row = z[min(i, n - 1), first:]
            for r in range(width if i < n else 0):
                base[i, r] = exp(slopes[r] * row[r] + shifts[r])
            for r in range(width):
                power[i, r] = base[i, r]
        for node in range(weights.size):
            for i in range(0, rows, 4):
                for r in range(width):
                    four = 0.0
                    for j in range(4):
                        four += power[i + j, r]
                        power[i + j, r] *= base[i + j, r]
                    sums[r] += four
            for r in range(width):
                total[r] += n * weights[node] * (sums[r] * (1 / n) - targets[node]) ** 2
                sums[r] = 0.0
    return out
