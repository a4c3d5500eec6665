"""Henze and Meintanis's test by the argument of the characteristic function."""

from typing import Annotated

from gofpower.catalog import Block, one_of
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline

from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .characteristic_function import weighted_integrals
from .common import ModerateDecay, register_exponentiality, scaled


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j,), (y_k,), (square,) = first, second, parameters
    d, s = y_j - y_k, y_j + y_k
    p, q = square + d * d, square + s * s
    inverse = 1.0 / (p * q)
    u, v = q * inverse, p * inverse
    return u * (1.0 + u * (8.0 * square * u - 6.0)) + v * (v * (8.0 * square * v - 6.0 - 4.0 * s) - 1.0)


_double_sum = pair_sum(_term)


@register_exponentiality(label="W_{HM}", max_n=QUADRATIC_MAX_N, confirmed_by="EWGoF")
def exponential_henze_meintanis_w(
    block: Block, a: ModerateDecay = 1.0, power: Annotated[int, one_of(1, 2)] = 1
) -> Vector:
    """How far the characteristic function C + iS is from S(t) = t C(t), which holds for the exponential law alone.

        W = n ∫ (S(t) - t C(t))² exp(-a t^power) dt,  C(t) = ⟨cos t y_i⟩,  S(t) = ⟨sin t y_i⟩

    The R package EWGoF calls it T1 and T2, for the two powers.

    Reference: Henze and Meintanis (2002), Communications in Statistics - Theory and Methods 31, 1479-1497.
    """
    if power == 1:
        return a / (2 * block.n) * _double_sum(block[scaled], a * a)
    return block.n * block[weighted_integrals, a, power][0]
