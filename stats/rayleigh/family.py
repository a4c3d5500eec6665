"""The Rayleigh family."""

import math

import numpy as np

from gofpower.catalog import Block, Draws, Family, Invariance, register_family
from gofpower.catalog.family import Reduction
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.streams import Streams

from .. import tails
from ..fitted_draws import from_standard
from ..tails import Tails


@register_family(
    "rayleigh",
    title="Rayleigh",
    members=("rayleigh", "rayleigh(0.1)", "rayleigh(20)"),
    group=Invariance.SCALE,
    pivotal=True,
    support=(0, math.inf),
    min_n=2,
    reduction=Reduction("exponential", "x²"),
)
class Rayleigh(Family):
    """Fitted by maximum likelihood: the square of the scale is ⟨x²⟩/2."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        return (block.sorted[-1] * np.sqrt(block[squares][1] / 2),)

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        (scale,) = estimate
        return _from_exponential("exponential", streams, n, np.full(scale.size, 2.0), scale)

    def tails(self, block: Block) -> Tails:
        values, mean = block[squares]
        return tails.exponential(values, 1 / mean)

    def reduced(self, block: Block, literal: bool) -> Matrix:
        # A power of two keeps the squares in range, and 3² + 4² = 5² exact for the tests that count.
        exponent = np.maximum(np.frexp(block.sorted[-1])[1], -1022)
        return np.square(block.sorted if literal else block.sorted * np.ldexp(1.0, -exponent))


def squares(block: Block) -> tuple[Matrix, Vector]:
    """The sorted (x/max x)², which are exponential, and their mean. They are NaN where there is no fit."""
    return _relative_squares(block.sorted)


@kernel
def _relative_squares(x: Matrix) -> tuple[Matrix, Vector]:
    n, replicates = x.shape
    out, inverse, mean = empty_matrix(n, replicates), empty_vector(replicates), filled_vector(replicates, 0.0)
    for r in range(replicates):
        inverse[r] = select((x[0, r] >= 0.0) & (x[n - 1, r] > 1e-308), 1.0 / x[n - 1, r], math.nan)
    for i in range(n):
        for r in range(replicates):
            square = (x[i, r] * inverse[r]) ** 2
            out[i, r] = square
            mean[r] += square * (1 / n)
    return out, mean


@from_standard
def _from_exponential(e: float, factor: float, scale: float) -> float:
    return scale * math.sqrt(factor * e)
