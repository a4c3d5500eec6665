"""The exponential family."""

import math

import numpy as np

from gofpower.catalog import Block, Draws, Family, Invariance, register_family
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams

from .. import tails
from ..fitted_draws import shifted_and_scaled
from ..log_ratios import log_ratios, sample_mean
from ..tails import Tails


@register_family(
    "exponential",
    title="exponential",
    members=("exponential", "exponential(0.05)", "exponential(10)"),
    group=Invariance.SCALE,
    pivotal=True,
    support=(0, math.inf),
    min_n=2,
)
class Exponential(Family):
    """Fitted by maximum likelihood: the rate is 1/x̄."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        mean = block[sample_mean]
        return (1 / np.where((block.sorted[0] >= 0) & (mean > 0), mean, np.nan),)

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        (rate,) = estimate
        return shifted_and_scaled("exponential", streams, n, np.zeros(rate.size), 1 / rate)

    def tails(self, block: Block) -> Tails:
        found = tails.gumbel_minimum(block[log_ratios])
        if (with_zero := block.sorted[0] == 0).any():  # these have a fit, but no logarithms
            for whole, part in zip(found, tails.exponential(block.sorted, *self.estimate(block)), strict=True):
                whole[:, with_zero] = part[:, with_zero]
        return found
