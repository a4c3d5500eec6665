"""Standard distribution functions on a block, with logarithms of both tails that stay finite far out.

Each takes x and, for each column, a slope and a shift. It gives u = F(slope x + shift), ln u and ln(1 - u).
"""

import math
from collections.abc import Callable

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.family import Tails as Tails
from gofpower.catalog.features import laplace_standardized
from gofpower.numerics.arctangent import angle
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.compiler.packs import PACK, load, store
from gofpower.numerics.gaussian import normal_tails
from gofpower.numerics.jit import inline, specialized
from gofpower.numerics.vmath import LN2, exp, exp_negative, expm1, log, log_complement, log_positive


def _on_blocks(scalar: Callable[[float], tuple[float, float, float]]) -> Callable[..., Tails]:
    def apply(x: Matrix, slope: Vector, shift: Vector) -> Tails:
        n, replicates = x.shape
        u, log_u, log_v = empty_matrix(n, replicates), empty_matrix(n, replicates), empty_matrix(n, replicates)
        for i in range(n):
            for r in range(0, replicates, PACK):
                tails = scalar(load(slope, r) * load(x, (i, r)) + load(shift, r))
                store(u, (i, r), tails[0])
                store(log_u, (i, r), tails[1])
                store(log_v, (i, r), tails[2])
        return u, log_u, log_v

    loop = specialized(apply, scalar)

    def tails(x: Matrix, slope: Vector | float = 1.0, shift: Vector | float = 0.0) -> Tails:
        return loop(np.ascontiguousarray(x), np.full(x.shape[1], slope, float), np.full(x.shape[1], shift, float))

    return tails


@inline
def _mirrored(z: float, tail: float, log_tail: float, log_rest: float) -> tuple[float, float, float]:
    left = z < 0.0
    return select(left, tail, 1.0 - tail), select(left, log_tail, log_rest), select(left, log_rest, log_tail)


@inline
def _laplace(z: float) -> tuple[float, float, float]:
    tail = 0.5 * exp_negative(-abs(z))
    return _mirrored(z, tail, -abs(z) - LN2, log_complement(tail))


@inline
def _logistic(z: float) -> tuple[float, float, float]:
    odds = exp_negative(-abs(z))
    tail = odds / (1.0 + odds)
    log_rest = log_complement(tail)
    return _mirrored(z, tail, log_rest - abs(z), log_rest)


@inline
def _gumbel_minimum(z: float) -> tuple[float, float, float]:
    hazard = exp(z)
    u = -expm1(-hazard)
    return u, select(z >= -40.0, log_positive(u), z), -hazard


@inline
def _exponential(z: float) -> tuple[float, float, float]:
    u = -expm1(-z)
    return u, log(u), -z


@inline
def _cauchy(z: float) -> tuple[float, float, float]:
    tail = angle(1.0, abs(z)) * (1 / math.pi)
    return _mirrored(z, tail, log(tail), log_complement(tail))


normal = _on_blocks(normal_tails)
_laplace_on_blocks = _on_blocks(_laplace)
logistic = _on_blocks(_logistic)
gumbel_minimum = _on_blocks(_gumbel_minimum)
exponential = _on_blocks(_exponential)
cauchy = _on_blocks(_cauchy)


def gumbel_maximum(x: Matrix, slope: Vector, shift: Vector) -> Tails:
    """The mirror image of `gumbel_minimum`."""
    v, log_v, log_u = gumbel_minimum(x, -slope, -shift)
    return 1 - v, log_u, log_v


def laplace_tails(block: Block) -> Tails:
    """Of the sorted sample, under the Laplace law fitted by maximum likelihood."""
    return _laplace_on_blocks(block[laplace_standardized])
