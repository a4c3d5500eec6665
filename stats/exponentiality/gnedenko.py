"""Gnedenko's F test of the early against the late spacings."""

import numpy as np
import scipy

from gofpower.catalog import SIGNED, Alter, Block, Fraction
from gofpower.numerics.arrays import Vector

from ..pvalues import sided_pvalue
from .common import least_n, register_exponentiality, spacings, whole_part


def ratio_pvalue(ratio: Vector, above: int, below: int, alter: Alter) -> Vector:
    """The exact p-value of the mean of `above` normalised spacings over that of `below` others."""
    arguments = 2 * above, 2 * below, np.clip(ratio, 0, 1e290)
    return sided_pvalue(scipy.special.fdtr(*arguments), scipy.special.fdtrc(*arguments) * (ratio < np.inf), alter)


def _early(n: int, share: float) -> int:
    return min(whole_part(share * n), n - 1)


def _pvalue(ratio: Vector, n: int, alter: Alter, share: float) -> Vector:
    return ratio_pvalue(ratio, _early(n, share), n - _early(n, share), alter)


@register_exponentiality(label="Q_{G}", alter=SIGNED, pvalue=_pvalue, min_n=least_n, confirmed_by="exptest")
def exponential_gnedenko(block: Block, share: Fraction = 0.5) -> Vector:
    """Gnedenko's ratio of the early to the late spacings. An increasing hazard makes it large.

        Q = mean(e_1, ..., e_r) / mean(e_(r+1), ..., e_n),  r = ⌊share · n⌋

    The p-value is exact, from the F law with 2r and 2(n - r) degrees of freedom.

    The R package exptest rounds r, where this takes the floor.

    Reference: Gnedenko, Belyayev and Solovyev (1969).
    """
    e, r = block[spacings], _early(block.n, share)
    return e[:r].mean(axis=0) / e[r:].mean(axis=0)
