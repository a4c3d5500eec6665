"""Milošević and Obradović's test by the law of twice the lesser of two values."""

from gofpower.catalog import SIGNED, Block, Evidence, Positive
from gofpower.numerics.arrays import Vector

from ..sums import weighted_sum
from .common import ranks, register_exponentiality, scaled


@register_exponentiality(label="J_{MO}", alter=SIGNED, confirmed_by=Evidence.INTEGRAL, definition_unconfirmed=True)
def exponential_milosevic_obradovic(block: Block, a: Positive = 1.0) -> Vector:
    """The gap between the Laplace transforms of X and of 2 min(X, X'). An increasing hazard makes it large.

        J = ⟨1/(a + y_i) - 2 (n - i)/((n - 1)(a + 2 y_i))⟩

    Only the exponential law gives both the same transform. Their difference is integrated against exp(-at).

    Reference: Milošević and Obradović (2016), Statistical Papers.
    """
    n, y = block.n, block[scaled]
    # 1/(a + y) = (1 - y/(a + y))/a, and the ones would cancel for a large a.
    doubled = weighted_sum(y / (a / 2 + y), 2 * (n - ranks(n)) / (n * (n - 1)))
    return (doubled - (y / (a + y)).mean(axis=0)) / a
