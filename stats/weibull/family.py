"""The Weibull family."""

import numpy as np

from gofpower.catalog import Block, Draws, Family, register_family
from gofpower.catalog.definition import POSITIVE_VALUES
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, log_positive

from .. import tails
from ..fitted_draws import from_standard
from ..gumbel.likelihood import location_and_scale, minimum_fit
from ..log_ratios import logarithms, sample_mean
from ..tails import Tails


@register_family(
    "weibull",
    title="Weibull",
    members=("weibull", "weibull(0.5, 2)", "weibull(5, 10)"),
    pivotal=True,
    support=POSITIVE_VALUES,
)
class Weibull(Family):
    """Fitted by maximum likelihood. The logarithms follow the Gumbel law for minima."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        logs = block[logarithms]
        loc, scale = location_and_scale(logs, *logs[minimum_fit])
        return 1 / scale, block[sample_mean] * np.exp(loc)

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        shape, scale = estimate
        return _from_exponential("exponential", streams, n, 1 / shape, scale)

    def tails(self, block: Block) -> Tails:
        logs = block[logarithms]
        return tails.gumbel_minimum(logs[standardized], *logs[minimum_fit])


@from_standard
def _from_exponential(e: float, exponent: float, scale: float) -> float:
    return scale * exp(exponent * log_positive(e))
