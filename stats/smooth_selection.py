"""The components of Neyman's smooth test, and Inglot and Ledwina's choice of how many to add up."""

import math
from typing import Annotated, TypeAlias

import numpy as np

from gofpower.catalog import between
from gofpower.numerics.arrays import Matrix, Vector, empty_vector
from gofpower.numerics.jit import kernel

from .orthogonal_polynomials import legendre_means

Order: TypeAlias = Annotated[int, between(1, 20)]


def basis_means(u: Matrix, order: int) -> Matrix:
    """Row j - 1 holds the mean of b_j(u) = √(2j + 1) P_j(2u - 1), for j = 1, ..., order."""
    return legendre_means(2 * u - 1, order) * np.sqrt(2 * np.arange(1, order + 1) + 1)[:, None]


@kernel
def selected_sum(components: Matrix, n: int, c: float) -> Vector:
    """W_l at the least l that maximises W_l - ρl, where W_l is the sum of the first l components.

    ρ is ln n if every component is below c ln n, and otherwise 2.
    """
    order, replicates = components.shape
    chosen, log_n = empty_vector(replicates), math.log(n)
    for r in range(replicates):
        penalty = log_n
        for j in range(order):
            if components[j, r] >= c * log_n:
                penalty = 2.0
        total = chosen[r] = components[0, r]
        best = total
        for j in range(1, order):
            total += components[j, r]
            if total - penalty * j > best:
                chosen[r], best = total, total - penalty * j
    return chosen
