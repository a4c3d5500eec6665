"""Watson's test of uniformity."""

from gofpower.catalog import Block, Evidence
from gofpower.numerics.arrays import Vector

from ..edf import quadratic_distances
from .common import clamped, register_uniformity


@register_uniformity(label="U^2", min_n=5, confirmed_by=Evidence.INTEGRAL, citation_unverified=True)
def uniform_watson(block: Block) -> Vector:
    """Watson's distance from the uniform law, which does not depend on where a circle is cut.

        U² = 1/(12n) + Σ (u_i - (2i - 1)/(2n))² - n (ū - 1/2)²,  ū the mean of the u_i

    Reference: Watson (1961).
    """
    return quadratic_distances(block[clamped])[1]
