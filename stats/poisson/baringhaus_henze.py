"""Baringhaus and Henze's test of the Poisson law."""

from typing import Annotated

from gofpower.catalog import Block, Evidence, between, register_stat
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import exp_negative

from .common import TRAITS
from .generating_function import squared_integral


@inline
def _term(x: float, rate: float, s: float, u: float) -> float:
    """t^(x-1) (x - λt)."""
    return select(x > 0.0, exp_negative(-s * abs(x - 1.0)) * (x - rate + rate * u), -rate)


_integral = squared_integral(_term)


@register_stat(label=r"\text{BH}", confirmed_by=Evidence.INTEGRAL, definition_unconfirmed=True, **TRAITS)
def poisson_baringhaus_henze(block: Block, a: Annotated[float, between(0, 1e9)] = 0.0) -> Vector:
    """Baringhaus and Henze's distance from the equation g' = λg of the Poisson generating function.

        T = n ∫₀¹ (g'(t) - λ g(t))² t^a dt

    Reference: Baringhaus and Henze (1992). The weight is ascribed to Treutler (1995), which is unverified.
    """
    return _integral(block, a)
