"""Harris's F test of the outer against the middle spacings."""

from typing import Annotated

from gofpower.catalog import SIGNED, Alter, Block, between
from gofpower.numerics.arrays import Vector

from .common import least_n, register_exponentiality, spacings, whole_part
from .gnedenko import ratio_pvalue


def _at_each_end(n: int, share: float) -> int:
    return min(whole_part(share * n), (n - 1) // 2)


def _pvalue(ratio: Vector, n: int, alter: Alter, share: float) -> Vector:
    outer = 2 * _at_each_end(n, share)
    return ratio_pvalue(ratio, outer, n - outer, alter)


@register_exponentiality(label="Q_{H}", alter=SIGNED, pvalue=_pvalue, min_n=least_n, confirmed_by="exptest")
def exponential_harris(block: Block, share: Annotated[float, between(0, 0.5, "()")] = 0.25) -> Vector:
    """Harris's ratio of the outer to the middle spacings. A bathtub hazard makes it small, and a humped one large.

        Q = mean(e_1, ..., e_r, e_(n-r+1), ..., e_n) / mean(e_(r+1), ..., e_(n-r)),  r = ⌊share · n⌋

    The p-value is exact, from the F law with 4r and 2(n - 2r) degrees of freedom.

    The R package exptest rounds r, where this takes the floor.

    Reference: Harris (1976), Naval Research Logistics Quarterly 23.
    """
    e, r = block[spacings], _at_each_end(block.n, share)
    return (e[:r].mean(axis=0) + e[-r:].mean(axis=0)) / (2 * e[r:-r].mean(axis=0))
