"""Wong and Wong's test by the extremal quotient."""

import numpy as np

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from .common import register_exponentiality


@register_exponentiality(label="Q_{WW}", alter=SIGNED, confirmed_by="exptest")
def exponential_wong_wong(block: Block) -> Vector:
    """The greatest value over the least. An increasing hazard makes it small, and a zero infinite.

        Q = x(n)/x(1)

    Reference: Wong and Wong (1979).
    """
    return np.abs(block.sorted[-1] / block.sorted[0])  # the least value may be -0.0
