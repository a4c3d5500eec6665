"""Coin's polynomial regression test."""

import math

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..sums import weighted_sum
from .scores import expected_order_statistics


@per_n
def _weights(n: int) -> Vector:
    means = expected_order_statistics(n)
    squares = np.square(means)
    cubic = means * (squares - np.square(squares).sum() / squares.sum())
    return cubic * (math.sqrt(1 - 1 / n) / np.square(cubic).sum())


@register_stat(30, label=r"\beta_3^2", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def coin(block: Block) -> Vector:
    """Coin's test: the squared cubic coefficient β_3² of the least-squares fit to the normal plot.

        (x(i) - x̄)/s ≈ β_1 e_i + β_3 e_i³

    e_i is the mean of the i-th smallest of n standard normal values.

    Differs from PoweR: the e_i are exact. PoweR's compiled code approximates them, which moves the statistic by
    0.01% to 0.1% as a rule, and by 1% near zero. PoweR also loses digits when the mean is large beside the spread.

    Reference: Coin (2008), Computational Statistics & Data Analysis 52, 2185-2198.
    """
    return weighted_sum(block[standardized], _weights(block.n)) ** 2
