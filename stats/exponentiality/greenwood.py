"""Greenwood's test by the coefficient of variation."""

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from .common import register_exponentiality, squared_variation


@register_exponentiality(label="CV^2", alter=SIGNED, confirmed_by="Renext")
def exponential_greenwood(block: Block) -> Vector:
    """The squared coefficient of variation. An increasing hazard makes it small.

        V = ⟨(y_i - 1)²⟩

    It is the score for the generalised Pareto shape. Greenwood's (V + 1)/n, the WE statistic V/n, and Stephens's
    Shapiro-Wilk statistic for a known origin, 1/(1 + (n + 1) V), are the same test.

    Reference: Greenwood (1946), JRSS A.
    """
    return block[squared_variation]
