"""Alizadeh Noughabi and Balakrishnan's divergences from a kernel density estimate."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, between, register_stat
from gofpower.catalog.features import laplace_standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.compiler.packs import PACK, load, spread, store
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import LN2, exp, exp2_negative, exp_negative, expm1, larger, log_positive, smaller

_NAMES = ("KL", "He", "Je", "TV", r"\chi^2")
_MOST_PAIRED = 70  # beyond this n the grid is quicker than the pairs with AVX2; with AVX-512 they meet near 100
_NODES, _SPACING = 32, 0.39


@register_stat(
    98,
    label=lambda divergence: f"AB_{{{_NAMES[divergence - 1]}}}",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    invariance=Invariance.AFFINE,
)
def laplace_alizadeh_balakrishnan(block: Block, divergence: Annotated[int, between(1, 5)] = 1) -> Vector:
    """Alizadeh Noughabi-Balakrishnan φ-divergence between a kernel estimate and the fitted density.

        AB = (1/n) Σ ρ(t_i),  t_i = Σ_j φ((y_i - y_j)/h)/(n h f(y_i)),  h = (2/(n√π))^(1/5)

    φ and f are the standard normal and Laplace densities. `divergence` chooses ρ(t):

        1  Kullback-Leibler  ln t
        2  Hellinger         (1 - 1/√t)²/2
        3  Jeffreys          (1 - 1/t) ln t
        4  total variation   |1 - 1/t|
        5  chi-squared       (t - 1)²/t

    Reference: Alizadeh Noughabi and Balakrishnan (2016), Journal of Applied Statistics 43, 412-429.
    """
    return _mean_divergence(block[_log_ratios], divergence)


def _log_ratios(block: Block) -> Matrix:
    """ln t, since f can underflow."""
    y, n = block[laplace_standardized], block.n
    bandwidth = (2 / (n * math.sqrt(math.pi))) ** 0.2
    sums = (_sums_by_pairs if n <= _MOST_PAIRED else _sums_by_grid)(y, bandwidth)
    return _over_density(sums, y, math.sqrt(2 / math.pi) / (n * bandwidth))


@kernel
def _sums_by_pairs(y: Matrix, bandwidth: float) -> Matrix:
    """Σ_j exp(-(y_i - y_j)²/(2h²))."""
    n, replicates = y.shape
    sums, factor = empty_matrix(n, replicates), -0.5 / LN2 / bandwidth**2
    for r in range(0, replicates, PACK):
        for i in range(n):
            value, total = load(y, (i, r)), spread(1.0)
            for j in range(i):
                gap = value - load(y, (j, r))
                term = exp2_negative(factor * gap * gap)
                total += term
                store(sums, (j, r), load(sums, (j, r)) + term)
            store(sums, (i, r), total)
    return sums


@kernel
def _sums_by_grid(y: Matrix, bandwidth: float) -> Matrix:
    """The same sums in linear time, to a relative 1e-13.

    exp(-(a - b)²/2) is √(2/π) times the integral over t of exp(-(a - t)²) exp(-(b - t)²), for which the trapezoidal
    rule is exact to rounding. So each value is spread over the nodes near it, and then gathers from the same nodes.
    """
    n, replicates = y.shape
    sums, cells = empty_matrix(n, replicates), np.empty(n, np.uint64)
    floors, first, ratio, bell = empty_vector(n), empty_vector(n), empty_vector(n), empty_vector(_NODES)
    middle, square = _NODES // 2 - 1, _SPACING**2
    for k in range(_NODES):
        bell[k] = exp_negative(-square * (k - middle) ** 2)
    for r in range(replicates):
        for i in range(n):
            first[i] = y[i, r] / (bandwidth * _SPACING)
        for i in range(n):  # the weight of value i at its k-th node is first[i] ratio[i]^k bell[k]
            floors[i] = np.floor(first[i])
            offset = first[i] - floors[i]
            first[i], ratio[i] = exp_negative(-square * offset * (offset + 2 * middle)), exp(2 * square * offset)
        cell = 0
        for i in range(n):  # empty stretches are cut out, so that outliers do not lengthen the grid
            cell += int(smaller(larger(floors[i] - floors[max(i - 1, 0)], 0.0), float(_NODES)))
            cells[i] = cell
        grid, moments = filled_vector(cell + _NODES, 0.0), filled_vector(_NODES, 0.0)
        for i in range(n):
            step = (ratio[i] * ratio[i]) ** 2  # four chains of powers, so that none waits on the last product
            a, b = first[i], first[i] * ratio[i]
            c, d = b * ratio[i], b * (ratio[i] * ratio[i])
            for k in range(0, _NODES, 4):
                moments[k] += a
                moments[k + 1] += b
                moments[k + 2] += c
                moments[k + 3] += d
                a, b, c, d = a * step, b * step, c * step, d * step
            if i == n - 1 or cells[i + 1] != cells[i]:
                for k in range(_NODES):
                    grid[cells[i] + np.uint64(k)] += moments[k] * bell[k]
                    moments[k] = 0.0
        for i in range(n):
            if i == 0 or cells[i - 1] != cells[i]:
                for k in range(_NODES):
                    moments[k] = grid[cells[i] + np.uint64(k)] * bell[k]
            a, b, c, d, step = 0.0, 0.0, 0.0, 0.0, (ratio[i] * ratio[i]) ** 2
            for k in range(_NODES - 4, -1, -4):
                a, b = a * step + moments[k], b * step + moments[k + 1]
                c, d = c * step + moments[k + 2], d * step + moments[k + 3]
            total = a + ratio[i] * (b + ratio[i] * (c + ratio[i] * d))
            sums[i, r] = total * first[i] * (_SPACING * math.sqrt(2 / math.pi))
    return sums


@kernel
def _over_density(sums: Matrix, y: Matrix, factor: float) -> Matrix:
    n, replicates = y.shape
    for i in range(n):
        for r in range(replicates):
            sums[i, r] = log_positive(factor * sums[i, r]) + abs(y[i, r])
    return sums


@kernel
def _mean_divergence(log_t: Matrix, divergence: int) -> Vector:
    n, replicates = log_t.shape
    total, weight = filled_vector(replicates, 0.0), 1.0 / n
    for i in range(n):
        if divergence == 1:
            for r in range(replicates):
                total[r] += weight * log_t[i, r]
        elif divergence == 2:
            for r in range(replicates):
                total[r] += 0.5 * weight * expm1(-0.5 * log_t[i, r]) ** 2
        elif divergence == 3:
            for r in range(replicates):
                total[r] -= weight * expm1(-log_t[i, r]) * log_t[i, r]
        elif divergence == 4:
            for r in range(replicates):
                total[r] += weight * abs(expm1(-log_t[i, r]))
        else:
            for r in range(replicates):
                total[r] -= weight * expm1(log_t[i, r]) * expm1(-log_t[i, r])
    return total
