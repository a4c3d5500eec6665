"""The test by the Pietra index."""

import numpy as np

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from .common import register_exponentiality, scaled


@register_exponentiality(label="P", alter=SIGNED, confirmed_by="exptest", citation_unverified=True)
def exponential_pietra(block: Block) -> Vector:
    """The Pietra index, the greatest gap below the diagonal of the Lorenz curve. An increasing hazard makes it small.

        P = ⟨|y_i - 1|⟩/2

    Reference: Gail and Gastwirth (1978), JASA 73.
    """
    return np.abs(block[scaled] - 1).mean(axis=0) / 2
