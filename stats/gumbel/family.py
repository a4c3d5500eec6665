"""The Gumbel family, for maxima."""

from gofpower.catalog import Block, Draws, Family, Invariance, register_family
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams

from .. import tails
from ..fitted_draws import shifted_and_scaled
from ..tails import Tails
from .likelihood import location_and_scale, maximum_fit


@register_family(
    "gumbel",
    title="Gumbel",
    members=("gumbel", "gumbel(10, 0.1)", "gumbel(-3, 20)"),
    group=Invariance.LOCATION_SCALE,
    pivotal=True,
)
class Gumbel(Family):
    """Fitted by maximum likelihood."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        return location_and_scale(block, *block[maximum_fit])

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        return shifted_and_scaled("gumbel", streams, n, *estimate)

    def tails(self, block: Block) -> Tails:
        return tails.gumbel_maximum(block[standardized], *block[maximum_fit])
