"""Henze and Visagie's test by the moment generating function."""

from typing import Annotated

import numpy as np

from gofpower.catalog import Block, between
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import LN2, exp2_negative

from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .common import register_normality


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j,), (y_k,), (rate, top, constant, slope) = first, second, parameters
    square = (y_j + y_k) * (y_j + y_k)
    return exp2_negative(rate * square - top) * (y_j * y_k + constant + slope * square)


_sum = pair_sum(_term)


@register_normality(label=r"\text{HV}", max_n=QUADRATIC_MAX_N, confirmed_by="mnt")
def normal_henze_visagie(block: Block, a: Annotated[float, between(1, 1000, "(]")] = 5.0) -> Vector:
    """Henze and Visagie's test on the equation M'(t) = t M(t) of the normal moment generating function.

        T = 16 a^(5/2) π^(-1/2) n ∫ ((1/n) Σ (y_i - t) exp(t y_i))² exp(-a t²) dt,  y = (x - x̄)/√m_2

    It is computed as a sum over pairs, and is infinite if it overflows. As `a` grows it becomes a test of skewness.

    Reference: Henze and Visagie (2019), Annals of the Institute of Statistical Mathematics,
    doi:10.1007/s10463-019-00720-8.
    """
    y = block[standardized]
    top = np.maximum(y[0] ** 2, y[-1] ** 2) / (a * LN2)  # the largest exponent, in base 2
    total = _sum(y, 1 / (4 * a * LN2), top, 1 / (2 * a), (1 - 2 * a) / (4 * a * a))
    with np.errstate(over="ignore"):
        return 16 * a * a / block.n * total * np.exp2(top)
