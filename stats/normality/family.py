"""The normal family."""

import math

from gofpower.catalog import Block, Draws, Family, Invariance, register_family
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams

from ..fitted_draws import shifted_and_scaled
from ..location_scale import in_data_units
from ..tails import Tails
from .fitted import normal_probabilities


@register_family(
    "normal",
    title="normal",
    members=("normal", "normal(10, 0.1)", "normal(-3, 20)"),
    group=Invariance.LOCATION_SCALE,
    pivotal=True,
)
class Normal(Family):
    """Fitted by the mean, and the standard deviation with the divisor n - 1."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        return in_data_units(block, block[fit].mean, block[fit].sd / math.sqrt(1 - 1 / block.n))

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        return shifted_and_scaled("normal", streams, n, *estimate)

    def tails(self, block: Block) -> Tails:
        return block[normal_probabilities]
