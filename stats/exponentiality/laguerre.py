"""The smooth test by Laguerre polynomials."""

from typing import Annotated

from gofpower.catalog import Block, Evidence, between
from gofpower.numerics.arrays import Vector

from ..orthogonal_polynomials import laguerre_means
from .common import register_exponentiality, scaled


@register_exponentiality(
    label="S_{L}", confirmed_by=Evidence.FORMULA, definition_unconfirmed=True, citation_unverified=True
)
def exponential_laguerre(block: Block, order: Annotated[int, between(2, 40)] = 4) -> Vector:
    """Smooth test with the Laguerre polynomials L_r, which are orthonormal under the null.

        S = n Σ ⟨L_r(y_i)⟩²,  over r = 2, ..., order

    Its χ² limit is reached too slowly to give a p-value.

    Reference: Rayner and Best (1989), Smooth Tests of Goodness of Fit.
    """
    return block.n * (laguerre_means(block[scaled], order)[1:] ** 2).sum(axis=0)
