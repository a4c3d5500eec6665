"""The inverse Gaussian family."""

import math
from typing import Annotated, NamedTuple

from gofpower.catalog import Block, Draws, Family, one_of, register_family
from gofpower.catalog.definition import POSITIVE_VALUES
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import scaled_normal_tail
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp_negative, log1p, log_positive, smaller

from ..log_ratios import sample_mean
from ..tails import Tails

_NARROW = 2e-3  # below this r, the two terms of the upper tail cancel


class Ratios(NamedTuple):
    """The sorted y = x/x̄, y - 1 with all its digits, and ϕ by maximum likelihood and by the moments."""

    y: Matrix
    excess: Matrix
    phi: Vector
    moment_phi: Vector


@register_family(
    "inverse_gaussian",
    title="inverse Gaussian",
    members=("inverse_gaussian", "inverse_gaussian(1, 0.25)", "inverse_gaussian(1, 10)"),
    support=POSITIVE_VALUES,
)
class InverseGaussian(Family):
    """Fitted by maximum likelihood or, if `moments` is 1, by the mean and the variance (divisor n)."""

    moments: Annotated[int, one_of(0, 1)] = 0

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        phi, mean = self.phi(block), block[sample_mean]
        return mean + 0 * phi, mean * phi

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        mean, shape = estimate
        return _either_root(streams.normal(n), streams.uniform(n), mean, mean / shape / 2)

    def tails(self, block: Block) -> Tails:
        return _tails(block[ratios].y, block[ratios].excess, self.phi(block))

    def phi(self, block: Block) -> Vector:
        """The estimate of shape/mean."""
        return block[ratios].moment_phi if self.moments else block[ratios].phi


def ratios(block: Block) -> Ratios:
    """Both estimates are NaN where there is no fit."""
    return Ratios(*_ratios(block.sorted, *block[fit][:3]))


@kernel
def _ratios(x: Matrix, unit: Vector, median: Vector, mean: Vector) -> tuple[Matrix, Matrix, Vector, Vector]:
    n, replicates = x.shape
    y, excess, inverse = empty_matrix(n, replicates), empty_matrix(n, replicates), empty_vector(replicates)
    phi, moment_phi = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for r in range(replicates):
        inverse[r] = select((x[0, r] > 0.0) & (x[0, r] < x[n - 1, r]), 1.0 / (median[r] + mean[r]), math.nan)
    for i in range(n):
        for r in range(replicates):
            ratio, gap = x[i, r] * unit[r] * inverse[r], (x[i, r] * unit[r] - median[r] - mean[r]) * inverse[r]
            y[i, r], excess[i, r] = ratio, gap
            phi[r] += gap * gap / ratio
            moment_phi[r] += gap * gap
    for r in range(replicates):
        phi[r], moment_phi[r] = select(phi[r] < math.inf, n / phi[r], math.nan), n / moment_phi[r]
    return y, excess, phi, moment_phi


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
