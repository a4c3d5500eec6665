"""Rueda, Pérez-Abreu and O'Reilly's test of the Poisson law."""

from gofpower.catalog import Block, Evidence, register_stat
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import exp_negative

from .common import TRAITS
from .generating_function import squared_integral


@inline
def _term(x: float, rate: float, s: float, u: float) -> float:
    return exp_negative(-s * x) - exp_negative(-rate * u)


_integral = squared_integral(_term)


@register_stat(
    label="R", confirmed_by=Evidence.INTEGRAL, definition_unconfirmed=True, citation_unverified=True, **TRAITS
)
def poisson_rueda(block: Block) -> Vector:
    """Distance between the empirical and the fitted generating function.

        T = n ∫₀¹ (g(t) - exp(λ(t - 1)))² dt

    Reference: Rueda, Pérez-Abreu and O'Reilly (1991).
    """
    return _integral(block, 0.0)
