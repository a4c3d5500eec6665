"""What the tests for counts share: the mean, and the distances between the counts' EDF and a fitted law."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from gofpower.catalog import Alter, Block
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel, specialized

TRAITS: dict[str, Any] = {"alter": Alter.LARGE, "discrete": True, "whole_numbers": True}

UNDERFLOW = 1e-305
"""A smaller probability counts as 0."""

Cells: TypeAlias = tuple[int, Vector, float]
"""The first value that matters, the probabilities from that one on, and the probability beyond the last of them."""


class Distances(NamedTuple):
    """Functions of Z_j, the EDF less the fitted distribution function. The entries give their formulas."""

    kolmogorov: Vector
    cramer_von_mises: Vector
    watson: Vector
    anderson_darling: Vector
    klar: Vector
    energy: Vector


def mean(block: Block) -> Vector:
    """The mean of each sample, or NaN unless all its values are whole numbers >= 0."""
    return _mean(block.sorted)


def fitted_mean(block: Block, largest: float) -> Vector:
    """`mean`, or NaN where it is so far past the `largest` count of a user's data that the sums would take too long."""
    return np.where(block[mean] <= 2 * largest, block[mean], np.nan)


@kernel
def _mean(x: Matrix) -> Vector:
    n, replicates = x.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            total[r] += select(x[i, r] == np.floor(abs(x[i, r])), x[i, r], math.nan)
    for r in range(replicates):
        total[r] = select(total[r] < math.inf, total[r] / n, math.nan)
    return total


def distances_from(cells: Callable[[float, float, float], Cells], largest: float) -> Callable[[Block], Distances]:
    """Make the feature for a family, given the kernel `cells(mean, least, greatest)` of a sample that is not all 0.

    The cells must reach as far as the sample does, unless the probabilities underflow first.
    """

    def distances(x: Matrix, means: Vector) -> Matrix:
        out = np.empty((6, len(means)))
        for r in range(len(means)):
            if means[r] > 0.0:
                first, p, beyond = cells(means[r], x[0, r], x[-1, r])
                _sum_over_cells(x, r, first, p, beyond, out)
            else:
                for row in range(6):
                    out[row, r] = means[r]
        return out

    loop = specialized(distances, cells)
    return lambda block: Distances(*loop(block.sorted, fitted_mean(block, largest)))


@kernel
def _sum_over_cells(x: Matrix, r: int, first: int, p: Vector, beyond: float, out: Matrix) -> None:
    """Write the `Distances` of column r. Outside the cells Z_j is a step function, and is summed by its steps."""
    n, end = len(x), first + len(p)
    above = np.empty(len(p))
    for j in range(len(p) - 1, -1, -1):
        above[j] = beyond
        beyond += p[j]
    seen, share = 0, 1 / n
    below = greatest = center = squares = weighted = running = widest = energy = 0.0
    while x[seen, r] < first:
        running += (first - x[seen, r]) * share
        energy += (2 * seen + 1) * (first - x[seen, r]) * share * share
        seen, weighted = seen + 1, math.inf
    for j in range(len(p)):
        while seen < n and x[seen, r] <= first + j:
            seen += 1
        below += p[j]
        z = above[j] - (n - seen) * share if below > 0.5 else seen * share - below
        running += z
        greatest, widest = max(greatest, abs(z)), max(widest, abs(running))
        center += z * p[j]
        squares += z * z * p[j]
        weighted += z * z * (p[j] / (below * above[j]))
        energy += z * z
    for i in range(seen, n):
        energy += (2 * (n - i) - 1) * (x[i, r] - end) * share * share
        weighted = math.inf
    out[0, r], out[1, r], out[2, r] = math.sqrt(n) * greatest, n * squares, n * (squares - center * center)
    out[3, r], out[4, r], out[5, r] = n * weighted, math.sqrt(n) * widest, 2 * n * energy
