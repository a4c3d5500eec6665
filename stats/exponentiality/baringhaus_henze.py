"""Baringhaus and Henze's test by a differential equation of the Laplace transform."""

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline

from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .common import Decay, register_exponentiality, scaled


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j,), (y_k,), (a,) = first, second, parameters
    s, product = y_j + y_k, y_j * y_k
    inverse = 1.0 / (s + a)
    return inverse * (1.0 - s + product + inverse * (2.0 * product - s + 2.0 * product * inverse))


_double_sum = pair_sum(_term)


@register_exponentiality(label="BH", max_n=QUADRATIC_MAX_N, confirmed_by="EWGoF")
def exponential_baringhaus_henze(block: Block, a: Decay = 1.0) -> Vector:
    """How far the empirical Laplace transform is from solving the exponential's differential equation.

        B = n ∫ ((1 + t) L'(t) + L(t))² exp(-at) dt,  L(t) = ⟨exp(-t y_i)⟩

    A small `a` stresses short lifetimes, and a large one the variance.

    Reference: Baringhaus and Henze (1991), Annals of the Institute of Statistical Mathematics 43, 551-564.
    """
    return _double_sum(block[scaled], a) / block.n
