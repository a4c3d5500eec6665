"""A test on the law of the least of several Pareto values."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Block, Positive, at_least
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import exp_negative

from .. import elementwise
from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .common import log_residuals, register_pareto
from .family import Bound

_LARGEST_LOG = 600.0


@register_pareto(label="S_{m,a}", max_n=QUADRATIC_MAX_N // 2)
def pareto_ndwandwe(block: Block, scale: Bound = 1, m: Annotated[int, at_least(2)] = 3, a: Positive = 2) -> Vector:
    """Ndwandwe's distance between the characteristic functions of y^(1/m) and of the least of `m` draws from y.

        T = √(π/a) Σ c_j c_k exp(-(p_j - p_k)²/(4a)),  over all pairs of 2n points p

    The points are y_i^(1/m), with the weight c = 1/n, and y_i, with c = ((n - i)/n)^m - ((n - i + 1)/n)^m.

    Reference: Ndwandwe and others, arXiv:2301.09385.
    """
    logs = block[log_residuals, scale]
    n, both = len(logs), np.concatenate([logs / m, logs])
    # Points that would overflow need only stay apart.
    points = elementwise.exp(np.minimum(both, _LARGEST_LOG)) * np.maximum(1, both - (_LARGEST_LOG - 1))
    weights = np.append(np.full(n, 1 / n), np.diff(np.linspace(1, 0, n + 1) ** m))
    return math.sqrt(math.pi / a) * _sum((points, np.broadcast_to(weights[:, None], both.shape)), -1 / (4 * a))


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (p_j, c_j), (p_k, c_k), (rate,) = first, second, parameters
    return c_j * c_k * exp_negative(rate * (p_j - p_k) ** 2)


_sum = pair_sum(_term)
