"""Fortiana and Grané's test by the maximum correlation."""

import numpy as np

from gofpower.catalog import SIGNED, Block, Evidence
from gofpower.numerics.arrays import Vector

from ..sums import weighted_sum
from .common import register_exponentiality, spacings


@register_exponentiality(
    label="Q_{FG}", alter=SIGNED, confirmed_by=Evidence.INTEGRAL, definition_unconfirmed=True, citation_unverified=True
)
def exponential_fortiana_grane(block: Block) -> Vector:
    """The covariance of the sample's quantile function with the exponential's. An increasing hazard makes it small.

        Q = -⟨e_i ln((n - i + 1)/n)⟩

    It is also the cumulative residual entropy of y, and tends to 1 under the null.

    Reference: Fortiana and Grané (2003), JRSS B 65.
    """
    return block[residual_entropy]


def residual_entropy(block: Block) -> Vector:
    """-∫ S ln S dt, where S(t) is the share of the y_i above t."""
    return weighted_sum(block[spacings], -np.log1p(-np.arange(block.n) / block.n) / block.n)
