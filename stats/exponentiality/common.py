"""What the tests of exponentiality share: their traits, and the features of a sample divided by its mean."""

import functools
import math
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, between, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.jit import kernel

from .. import elementwise

Formula: TypeAlias = Callable[..., Vector]

# The `a` of a weight exp(-at). Beyond these limits, terms cancel to noise or a quadrature needs too many nodes.
Decay: TypeAlias = Annotated[float, between(1e-6, 100)]
ModerateDecay: TypeAlias = Annotated[float, between(0.01, 100)]

_TRAITS: dict[str, Any] = {
    "null": "exponential",
    "support": (0, math.inf),
    "refuted_outside_support": True,
    "alter": Alter.LARGE,
    "min_n": 3,
    "invariance": Invariance.SCALE,
}


def register_exponentiality(**traits: Any) -> Callable[[Formula], Formula]:
    """`register_stat`, with the family's traits for those that are not given. A sample of zeros gets NaN."""

    def register(formula: Formula) -> Formula:
        @functools.wraps(formula)
        def statistic(block: Block, **params: float) -> Vector:
            with np.errstate(all="ignore"):  # ties and zeros make some values infinite
                values = formula(block, **params)
            return values if block.faults is None else np.where(block.sorted[-1] > 0, values, np.nan)

        return register_stat(**(_TRAITS | traits))(statistic)

    return register


def ranks(n: int) -> Vector:
    """1, ..., n."""
    return np.arange(1.0, n + 1)


def whole_part(value: float) -> int:
    """The floor of a product that rounding may have left just short of a whole number."""
    return math.floor(value + 1e-9)


def least_n(share: float) -> int:
    """The smallest sample of which this share is at least one value."""
    return max(3, math.ceil((1 - 1e-9) / max(share, 1e-18)))


def rescaled(block: Block) -> Matrix:
    """The sorted sample in the units of `fit`, where no sum overflows and no spacing exceeds 4."""
    return block.sorted * block[fit].unit


def rescaled_mean(block: Block) -> Vector:
    """x̄ in the units of `fit`. It is NaN for a sample of zeros, and for one with a negative value."""
    mean = block[fit].median + block[fit].mean
    return np.where((block.sorted[0] >= 0) & (mean > 0), mean, np.nan)


def scaled(block: Block) -> Matrix:
    """y."""
    return block[rescaled] / block[rescaled_mean]


def log_scaled(block: Block) -> Matrix:
    """ln y, which is finite for every positive value."""
    y = block[scaled]
    logs = elementwise.log(y)
    if (y[0] < 1e-300).any():  # y may have underflowed
        log_mean = np.log(block[rescaled_mean]) - np.log(block[fit].unit)
        logs = np.where(y < 1e-300, elementwise.log(block.sorted) - log_mean, logs)
    return logs


def decayed(block: Block, a: float) -> Matrix:
    """exp(-ay)."""
    return elementwise.exp(block[scaled], -a)


def probabilities(block: Block) -> Matrix:
    """u."""
    return -elementwise.expm1(block[scaled], -1)


def squared_variation(block: Block) -> Vector:
    """⟨(y - 1)²⟩."""
    return (block[fit].sd / block[rescaled_mean]) ** 2


def spacings(block: Block) -> Matrix:
    """e."""
    return _spacings(block[rescaled], 1 / block[rescaled_mean])


def time_on_test(block: Block) -> Matrix:
    """τ."""
    return _running_shares(block[spacings], False)


def time_remaining(block: Block) -> Matrix:
    """1 - τ, summed from the top so that it is exactly 0 where the greatest values tie."""
    return _running_shares(block[spacings], True)


@kernel
def _spacings(x: Matrix, rate: Vector) -> Matrix:
    n, replicates = x.shape
    e = empty_matrix(n, replicates)
    for i in range(n):
        before, subtracted, at_risk = max(i - 1, 0), 1.0 * (i > 0), float(n - i)
        for r in range(replicates):
            e[i, r] = abs(x[i, r] - subtracted * x[before, r]) * at_risk * rate[r]  # from 0.0 to -0.0 is -0.0
    return e


@kernel
def _running_shares(e: Matrix, after: bool) -> Matrix:
    """The sum of the rows up to each row, or of those after it, over n."""
    n, replicates = e.shape
    shares, total = empty_matrix(n, replicates), filled_vector(replicates, 0.0)
    own, inverse = 0.0 if after else 1.0, 1.0 / n
    for step in range(n):
        i = n - 1 - step if after else step
        for r in range(replicates):
            shares[i, r] = (total[r] + own * e[i, r]) * inverse
            total[r] += e[i, r]
    return shares
