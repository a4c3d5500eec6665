"""What the tests of the logistic family have in common."""

import functools
import math
from typing import Annotated, TypeAlias

from gofpower.catalog import Alter, Block, Invariance, one_of, register_stat
from gofpower.catalog.features import laplace_standardized, standardized
from gofpower.numerics.arrays import Matrix

from .family import likelihood_fit

register_logistic = functools.partial(
    register_stat, alter=Alter.LARGE, null="fitted(logistic)", min_n=5, invariance=Invariance.AFFINE
)

Moments: TypeAlias = Annotated[int, one_of(0, 1)]


def residuals(block: Block, moments: int) -> Matrix:
    """The sorted y."""
    if moments:
        return block[standardized] * (math.pi / math.sqrt(3))
    slope, shift = block[likelihood_fit]
    return block[laplace_standardized] * slope + shift
