"""Jackson's test by regression on the expected order statistics."""

import numpy as np

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from ..sums import weighted_sum
from .common import ranks, register_exponentiality, scaled


@register_exponentiality(label="J", alter=SIGNED, confirmed_by="Renext", citation_unverified=True)
def exponential_jackson(block: Block) -> Vector:
    """Jackson's product with the expected order statistics. An increasing hazard makes it small.

        J = ⟨μ_i y_i⟩,  μ_i = 1/n + 1/(n - 1) + ... + 1/(n - i + 1)

    Reference: Jackson (1967), JRSS B 29.
    """
    return weighted_sum(block[scaled], np.cumsum(1 / ranks(block.n)[::-1]) / block.n)
