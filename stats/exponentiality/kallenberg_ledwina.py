"""Kallenberg and Ledwina's data-driven smooth test."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Block, between
from gofpower.numerics.arrays import Vector

from ..orthogonal_polynomials import legendre_means
from .common import probabilities, ranks, register_exponentiality


@register_exponentiality(label="W_{S}", min_n=5, confirmed_by="ddst")
def exponential_kallenberg_ledwina(block: Block, max_order: Annotated[int, between(1, 100)] = 5) -> Vector:
    """Smooth test with the Legendre polynomials P_j, whose order Schwarz's rule chooses.

        W_k = n Σ (2j + 1) b_j² + n (k + 1)² [Σ (2j + 1) b_j/(j (j + 1))]²,  b_j = ⟨P_j(2u_i - 1)⟩,  over j ≤ k

    The statistic is W_k at the least k ≤ min(`max_order`, n - 2) that maximises W_k - k ln n. Its χ² limit is
    reached too slowly to give a p-value.

    The R package ddst agrees once its switch to a smaller penalty is turned off.

    Reference: Kallenberg and Ledwina (1997), JASA 92, 1094-1104.
    """
    n = block.n
    b = legendre_means(2 * block[probabilities] - 1, min(max_order, n - 2))
    j = ranks(len(b))[:, None]
    correction = (j + 1) * np.cumsum((2 * j + 1) / (j * (j + 1)) * b, axis=0)
    scores = n * (np.cumsum((2 * j + 1) * b**2, axis=0) + correction**2)
    return scores[np.argmax(scores - j * math.log(n), axis=0), np.arange(block.replicates)]
