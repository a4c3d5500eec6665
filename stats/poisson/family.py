"""The Poisson family."""

import math

from gofpower.catalog import Block, Draws, Family, register_family
from gofpower.numerics.arrays import Vector
from gofpower.numerics.counts import poissons
from gofpower.numerics.streams import Streams

from ..counts import mean


@register_family(
    "poisson",
    title="Poisson",
    members=("poisson(3)", "poisson(0.5)", "poisson(20)"),
    support=(0, math.inf),
    discrete=True,
    min_n=2,
)
class Poisson(Family):
    """Fitted by maximum likelihood: the mean is the sample's."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        return (block[mean],)

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        return poissons(streams.state, n, estimate[0])
