"""A test on two estimates of the scale."""

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from .common import register_cauchy
from .family import residuals


@register_cauchy(label=r"\mathrm{SR}", confirmed_by="goft")
def cauchy_scale_ratio(block: Block) -> Vector:
    """González-Estrada and Villaseñor's ratio of the fitted scale to the mean distance from the fitted location.

        T = 1/⟨|y|⟩

    It sees only tails that are lighter than the Cauchy law's.

    Reference: González-Estrada and Villaseñor (2018), Journal of Statistical Computation and Simulation 88, 726-751.
    """
    return 1 / np.abs(block[residuals]).mean(axis=0)
