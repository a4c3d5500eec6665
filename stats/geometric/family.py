"""The geometric family."""

import math

from gofpower.catalog import Block, Draws, Family, register_family
from gofpower.numerics.arrays import Vector
from gofpower.numerics.counts import geometrics
from gofpower.numerics.streams import Streams

from ..counts import mean


@register_family(
    "geometric",
    title="geometric",
    members=("geometric(0.4)", "geometric(0.7)", "geometric(0.1)"),
    support=(0, math.inf),
    discrete=True,
    min_n=2,
)
class Geometric(Family):
    """On 0, 1, ..., fitted by maximum likelihood: p = 1/(1 + x̄)."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        return (1 / (1 + block[mean]),)

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        return geometrics(streams.state, n, 1 / estimate[0] - 1)
