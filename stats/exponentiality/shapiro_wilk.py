"""Shapiro and Wilk's test of the exponential law."""

from gofpower.catalog import SIGNED, Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Vector

from .common import register_exponentiality


@register_exponentiality(label="W_{E}", alter=SIGNED, confirmed_by="exptest")
def exponential_shapiro_wilk(block: Block) -> Vector:
    """Shapiro and Wilk's ratio of two estimates of the variance. An increasing hazard makes it large.

        W = n (1 - y_1)² / ((n - 1) Σ (y_i - 1)²)

    A shift leaves it unchanged, so it cannot see an origin above 0.

    Reference: Shapiro and Wilk (1972), Technometrics 14, 355-370.
    """
    unit, median, excess, sd, _ = block[fit]
    return ((median - block.sorted[0] * unit + excess) / sd) ** 2 / (block.n - 1)
