"""Pearson's chi-squared statistic on classes of equal probability."""

import math

import numpy as np

from gofpower.catalog.parameters import Rule
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import smaller


def zero_or_at_least(least: int) -> Rule:
    """The rule for a number of classes, where 0 stands for the default."""
    return Rule(f">= {least}, or 0", lambda k: k == 0 or k >= least)


def class_count(n: int, k: int) -> int:
    """k, or for k = 0 the ceiling of 2n^(2/5), which is settled in whole numbers where it is exact."""
    below = math.floor(2 * n**0.4 - 0.5)
    return k or next(count for count in range(below, below + 3) if count**5 >= 32 * int(n) ** 2)


@kernel
def chi_squared(u: Matrix, k: int) -> Vector:
    """(k/n) Σ N_c² - n for sorted probabilities. The m-th member of a class adds 2m - 1 to N_c²."""
    n, replicates = u.shape
    squares, odd, last = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0), filled_vector(replicates, -1.0)
    for i in range(n):
        for r in range(replicates):
            place = smaller(k - 1.0, np.floor(k * u[i, r]))
            odd[r] = select(place == last[r], odd[r] + 2.0, 1.0)
            squares[r] += odd[r]
            last[r] = place
    for r in range(replicates):
        squares[r] = select(last[r] >= 0.0, (k * squares[r] - float(n) * n) / n, math.nan)
    return squares
