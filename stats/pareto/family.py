"""The Pareto family."""

import math
from typing import Annotated, TypeAlias

import numpy as np

from gofpower.catalog import Block, Draws, Family, at_least, register_family
from gofpower.catalog.definition import POSITIVE_VALUES
from gofpower.catalog.family import Reduction
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, log, log1p

from .. import tails
from ..fitted_draws import from_standard
from ..tails import Tails

Bound: TypeAlias = Annotated[float, at_least(0)]
"""The known lower bound, or 0 if it is to be estimated."""


def pareto_support(scale: float) -> tuple[float, float]:
    """The values that a sample may have."""
    return (scale, math.inf) if scale else POSITIVE_VALUES


@register_family(
    "pareto",
    title="Pareto",
    members=lambda scale: tuple(f"pareto({shape}, {scale or 1!r})" for shape in (2, 0.5, 10)),
    pivotal=True,
    support=pareto_support,
    min_n=lambda scale: 2 if scale else 3,
    reduction=lambda scale: Reduction("exponential", "ln(x/scale)" if scale else "ln(x/min x)", int(scale == 0)),
)
class Pareto(Family):
    """With the known lower bound `scale`, the shape is fitted by maximum likelihood: 1/⟨ln(x/scale)⟩.

    With `scale` = 0 the bound is the least value, and the shape is fitted to the n - 1 others, which are a Pareto
    sample with that bound. Only they have fitted probabilities.
    """

    scale: Bound = 1

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        _, mean = block[log_excesses, self.scale]
        return 1 / mean, np.where(mean > 0, self.scale or block.sorted[0], np.nan)

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        shape, scale = estimate
        return _from_exponential("exponential", streams, n, 1 / shape, scale)

    def tails(self, block: Block) -> Tails:
        z, mean = block[log_excesses, self.scale]
        return tails.exponential(z, 1 / mean)

    def reduced(self, block: Block, literal: bool) -> Matrix:
        return block[log_excesses, self.scale][0]


def log_excesses(block: Block, scale: float) -> tuple[Matrix, Vector]:
    """The sorted z = ln(x/scale), which are exponential, and their mean, which is NaN where there is no fit."""
    x = block.sorted
    return _log_excesses(x, np.full(block.replicates, float(scale))) if scale else _log_excesses(x[1:], x[0])


@kernel
def _log_excesses(x: Matrix, bound: Vector) -> tuple[Matrix, Vector]:
    n, replicates = x.shape
    z, inverse, mean = empty_matrix(n, replicates), empty_vector(replicates), filled_vector(replicates, 0.0)
    for r in range(replicates):
        inverse[r] = select((x[0, r] >= bound[r]) & (bound[r] > 0.0), 1.0 / bound[r], math.nan)
    for i in range(n):
        overflows = 0
        for r in range(replicates):
            z[i, r] = log1p((x[i, r] - bound[r]) * inverse[r])
            overflows += z[i, r] == math.inf
        for r in range(replicates if overflows else 0):
            z[i, r] = select(z[i, r] == math.inf, log(x[i, r]) - log(bound[r]), z[i, r])
        for r in range(replicates):
            mean[r] += z[i, r]
    for r in range(replicates):
        mean[r] = select(mean[r] > 0.0, mean[r] / n, math.nan)
    return z, mean


@from_standard
def _from_exponential(e: float, exponent: float, scale: float) -> float:
    return scale * exp(exponent * e)
