"""Spiegelhalter's test against symmetric alternatives."""

import math

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import shape, standardized
from gofpower.numerics.arrays import Vector


@register_stat(41, label="S", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def spiegelhalter(block: Block) -> Vector:
    """Spiegelhalter's test against symmetric laws, from the uniform to the Laplace.

        S = [(cU)^(1-n) + G^(1-n)]^(1/(n-1))
        U = (x(n) - x(1))/s,  G = (1/n) Σ |x_i - x̄| / √m_2,  c = (n!)^(1/(n-1)) / (2n)

    Differs from PoweR: in PoweR the powers overflow, from n = 3300 on normal data and sooner on heavy tails.
    Here the value stays finite.

    Reference: Spiegelhalter (1977), Biometrika 64, 415-418.
    """
    n, z = block.n, block[standardized]
    c = math.exp(math.lgamma(n + 1) / (n - 1)) / (2 * n)
    spread, geary = c * math.sqrt(1 - 1 / n) * (z[-1] - z[0]), block[shape].mean_deviation
    least, greatest = np.minimum(spread, geary), np.maximum(spread, geary)
    return (1 + (least / greatest) ** (n - 1)) ** (1 / (n - 1)) / least
