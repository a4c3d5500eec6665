"""The inverse Gaussian family."""

import math
from typing import Annotated, TypeAlias

import numpy as np

from gofpower.catalog import Block, Draws, Family, one_of, register_family
from gofpower.catalog.definition import POSITIVE_VALUES
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import scaled_normal_tail
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp_negative, log1p, log_positive, smaller

from ..log_ratios import sample_mean
from ..mean_ratios import mean_ratios
from ..tails import Tails

_NARROW = 2e-3  # below this r, the two terms of the upper tail cancel

Moments: TypeAlias = Annotated[int, one_of(0, 1)]


@register_family(
    "inverse_gaussian",
    title="inverse Gaussian",
    members=("inverse_gaussian", "inverse_gaussian(1, 0.25)", "inverse_gaussian(1, 10)"),
    support=POSITIVE_VALUES,
)
class InverseGaussian(Family):
    """Fitted by maximum likelihood or, if `moments` is 1, by the mean and the variance (divisor n)."""

    moments: Moments = 0

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        phi, mean = block[shape_ratio, self.moments], block[sample_mean]
        return mean + 0 * phi, mean * phi

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        mean, shape = estimate
        return _either_root(streams.normal(n), streams.uniform(n), mean, mean / shape / 2)

    def tails(self, block: Block) -> Tails:
        return _tails(*block[mean_ratios], block[shape_ratio, self.moments])


def shape_ratio(block: Block, moments: int) -> Vector:
    """The estimate of ϕ = shape/mean, or NaN where there is none."""
    y, excess = block[mean_ratios]
    total = np.einsum("ij,ij->j", excess, excess if moments else excess / y)
    return np.where(total < math.inf, block.n / total, np.nan)


@kernel
def _either_root(z: Matrix, u: Matrix, mean: Vector, spread: Vector) -> Matrix:
    """The method of Michael, Schucany and Haas (1976). It overwrites the normal draws z."""
    n, replicates = z.shape
    for i in range(n):
        for r in range(replicates):
            w = spread[r] * z[i, r] * z[i, r]
            ratio = 1.0 + w + select(w < 1e100, math.sqrt(w * (w + 2.0)), w)
            z[i, r] = select(u[i, r] * (1.0 + ratio) <= ratio, mean[r] / ratio, mean[r] * ratio)
    return z


@inline
def _narrow_gap(c: float, r: float) -> float:
    """S(c - r) - S(c + r) for a small r, by Taylor's series."""
    value = scaled_normal_tail(c)
    slope = c * value - 1 / math.sqrt(2 * math.pi)
    return -r * (2.0 * slope + r * r * (2.0 * slope + c * (value + c * slope)) * (1 / 3))


@kernel
def _tails(y: Matrix, excess: Matrix, phi: Vector) -> Tails:
    """The tails are exp(-a²/2) (S(∓a) ± S(b)), for r = √(ϕ/y), a = r(y - 1), b = r(y + 1), S(x) = Φ(-x) exp(x²/2)."""
    n, replicates = y.shape
    u, log_u, log_v = empty_matrix(n, replicates), empty_matrix(n, replicates), empty_matrix(n, replicates)
    root, factor = empty_vector(replicates), empty_vector(replicates)
    for i in range(n):
        narrow = 0
        for r in range(replicates):
            root[r] = math.sqrt(phi[r] / y[i, r])
            near = scaled_normal_tail(smaller(1e25, root[r] * abs(excess[i, r])))
            far = scaled_normal_tail(smaller(1e25, root[r] * (y[i, r] + 1.0)))
            factor[r] = select(excess[i, r] < 0.0, near + far, near - far)
            narrow += root[r] < _NARROW
        for r in range(replicates if narrow else 0):
            factor[r] = select(root[r] < _NARROW, _narrow_gap(root[r] * y[i, r], root[r]), factor[r])
        for r in range(replicates):
            lower = (excess[i, r] < 0.0) & (root[r] >= _NARROW)
            exponent = -0.5 * (root[r] * excess[i, r]) ** 2
            tail, log_tail = exp_negative(exponent) * factor[r], exponent + log_positive(factor[r])
            log_rest = log1p(-tail)
            u[i, r] = select(lower, tail, 1.0 - tail)
            log_u[i, r], log_v[i, r] = select(lower, log_tail, log_rest), select(lower, log_rest, log_tail)
    return u, log_u, log_v
