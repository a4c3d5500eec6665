"""Zhang's tests on the ratio of two linear estimates of the standard deviation."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Alter, Block, Invariance, register_stat
from gofpower.catalog.features import centered
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..sums import weighted_sum
from .scores import BLOM, plotting_scores, slope_weights


@per_n
def _end_weights(n: int) -> tuple[Vector, Vector]:
    """Weights for the mean slope from the smallest observation, and from the largest."""
    scores = plotting_scores(n, BLOM)
    inverse = 1 / ((n - 1) * (scores[1:] - scores[0]))
    left = np.concatenate([[-inverse.sum()], inverse])
    return left, -left[::-1]


def _local_slope(block: Block) -> Vector:
    return weighted_sum(block[centered], slope_weights(block.n, 4))


def _log_ratio(block: Block, end: int) -> Vector:
    return np.log(weighted_sum(block[centered], _end_weights(block.n)[end]) / block[_local_slope])


@register_stat(27, label="Q", null="normal", alter=SIGNED, min_n=8, invariance=Invariance.LOCATION_SCALE)
def zhang_q(block: Block) -> Vector:
    """Zhang's Q. A long left tail makes it large, and a short one small.

        Q = ln(q_1/q_2)
        q_1 = the mean over i > 1 of (x(i) - x(1))/(h_i - h_1)
        q_2 = the mean over i ≤ n - 4 of (x(i+4) - x(i))/(h_(i+4) - h_i)

    h_i = Φ⁻¹((i - 3/8)/(n + 1/4)) are Blom's scores.

    Differs from PoweR: n must be at least 8. PoweR accepts 4 to 7 too, where its weights do not hold.

    Reference: Zhang (1999), Journal of Applied Statistics 26, 519-528.
    """
    return block[_log_ratio, 0]


@register_stat(34, label="Q^*", null="normal", alter=SIGNED, min_n=8, invariance=Invariance.LOCATION_SCALE)
def zhang_qstar(block: Block) -> Vector:
    """Zhang's Q*, the mirror image of `zhang_q`. A long right tail makes it large, and a short one small.

        Q*(x) = Q(-x)

    Differs from PoweR: n must be at least 8. PoweR accepts 4 to 7 too, where its weights do not hold.

    Reference: Zhang (1999), Journal of Applied Statistics 26, 519-528.
    """
    return block[_log_ratio, 1]


@register_stat(28, label="Q-Q^*", null="normal", alter=Alter.LARGE, min_n=8, invariance=Invariance.AFFINE)
def zhang_q_qstar(block: Block) -> Vector:
    """Zhang's joint test on Q (`zhang_q`) and Q* (`zhang_qstar`).

        T = max(|Q - c|, |Q* - c|),  c = 0.0058 ln min(n, 400)

    Zhang rejects if either two-sided test does at half the level. This form of that rule as one number is this
    project's own; c is fitted to lie midway between the 1.25% and 98.75% null quantiles of Q.

    Differs from PoweR: PoweR's statistic is infinite for every sample, so it always rejects, and none of its
    results for this test can be reproduced. Here only large values reject.

    Reference: Zhang (1999), Journal of Applied Statistics 26, 519-528.
    """
    middle = 0.0058 * math.log(min(block.n, 400))
    return np.maximum(np.abs(zhang_q(block) - middle), np.abs(zhang_qstar(block) - middle))
