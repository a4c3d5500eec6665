"""A test on the gamma law's Stein identity."""

from gofpower.catalog import Block, Positive
from gofpower.numerics.arrays import Vector

from ..mean_ratios import mean_ratios
from ..stein_distance import stein_distance
from .common import register_gamma
from .family import gamma_shape


@register_gamma(label="G_{a}", confirmed_by="gofgamma")
def gamma_betsch_ebner(block: Block, a: Positive = 1) -> Vector:
    """Betsch and Ebner's test on a fixed point property of the gamma law.

        T = n ∫ (⟨(1 - (κ - 1)/y) min(y, t)⟩ - F_n(t))² exp(-at) dt,  t > 0

    The bootstrap is conservative at large shapes: at the 5% level and n = 20, with 199 bootstrap samples, the size is
    2% at shape 10.

    The R package gofgamma 1.0 loses all digits at small shapes. There the value was confirmed by numerical integration.

    Reference: Betsch and Ebner (2019), Metrika 82, 779-806.
    """
    shape, (ratio, excess) = block[gamma_shape], block[mean_ratios]
    return stein_distance(shape * ratio, (excess + 1 / shape) / ratio, a)
