"""Deshpande's test of an increasing average hazard."""

from gofpower.catalog import SIGNED, Block, Fraction
from gofpower.numerics.arrays import Vector

from .common import register_exponentiality
from .counts import count_below


@register_exponentiality(label="J_{D}", alter=SIGNED, discrete=True, confirmed_by="exptest")
def exponential_deshpande(block: Block, b: Fraction = 0.44) -> Vector:
    """The share of pairs in which one value exceeds b times the other. An increasing hazard makes it large.

        J = #{i ≠ j: x_i > b x_j} / (n (n - 1))

    Its null mean is 1/(1 + b).

    Reference: Deshpande (1983), Biometrika 70, 514-518.
    """
    pairs = count_below(block, b, 1, False) - (block.sorted > b * block.sorted)
    return pairs.sum(axis=0) / (block.n * (block.n - 1))
