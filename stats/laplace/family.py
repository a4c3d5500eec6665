"""The Laplace family."""

from gofpower.catalog import Block, Draws, Family, Invariance, register_family
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams

from ..fitted_draws import shifted_and_scaled
from ..location_scale import in_data_units
from ..tails import Tails, laplace_tails


@register_family(
    "laplace",
    title="Laplace",
    members=("laplace", "laplace(10, 0.1)", "laplace(-3, 20)"),
    group=Invariance.LOCATION_SCALE,
    pivotal=True,
)
class Laplace(Family):
    """Fitted by maximum likelihood: the median, and the mean distance from it."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        return in_data_units(block, 0.0, block[fit].deviation)

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        return shifted_and_scaled("laplace", streams, n, *estimate)

    def tails(self, block: Block) -> Tails:
        return block[laplace_tails]
