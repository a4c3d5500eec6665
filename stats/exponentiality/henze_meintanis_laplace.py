"""Henze and Meintanis's test by the Laplace transform."""

from gofpower.catalog import Block, Evidence
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline

from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .common import Decay, register_exponentiality, scaled


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j,), (y_k,), (a,) = first, second, parameters
    inverse = 1.0 / (y_j + y_k + a)
    return inverse * (1.0 + 2.0 * inverse * (1.0 + inverse))


_double_sum = pair_sum(_term)


@register_exponentiality(
    label="L_{HM}",
    max_n=QUADRATIC_MAX_N,
    confirmed_by=Evidence.INTEGRAL,
    definition_unconfirmed=True,
    citation_unverified=True,
)
def exponential_henze_meintanis_laplace(block: Block, a: Decay = 0.75) -> Vector:
    """The relative distance between the empirical and the exponential Laplace transform.

        M = n ∫ ((1 + t) ⟨exp(-t y_i)⟩ - 1)² exp(-at) dt

    A small `a` stresses short lifetimes, and a large one the variance.

    Reference: Henze and Meintanis (2002), Statistics 36.
    """
    inverse = 1 / (block[scaled] + a)
    return _double_sum(block[scaled], a) / block.n - 2 * (inverse * (1 + inverse)).sum(axis=0) + block.n / a
