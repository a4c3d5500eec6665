"""The lognormal family."""

import numpy as np

from gofpower.catalog import Block, Draws, Family, register_family
from gofpower.catalog.definition import POSITIVE_VALUES
from gofpower.catalog.family import Reduction
from gofpower.catalog.features import fit, standardized
from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp

from .. import elementwise, tails
from ..fitted_draws import from_standard
from ..location_scale import in_data_units
from ..log_ratios import log_ratios, logarithms, sample_mean
from ..tails import Tails


@register_family(
    "lognormal",
    title="lognormal",
    members=("lognormal", "lognormal(2, 0.25)", "lognormal(-1, 2)"),
    pivotal=True,
    support=POSITIVE_VALUES,
    reduction=Reduction("normal", "ln x"),
)
class Lognormal(Family):
    """Fitted by maximum likelihood: the mean of ln x, and its standard deviation with the divisor n."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        logs = block[logarithms]
        log_mean, log_sd = in_data_units(logs, logs[fit].mean, logs[fit].sd)
        return log_mean + np.log(np.where(log_sd > 0, block[sample_mean], np.nan)), log_sd

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        return _from_normal("normal", streams, n, *estimate)

    def tails(self, block: Block) -> Tails:
        return tails.normal(block[logarithms][standardized])

    def reduced(self, block: Block, literal: bool) -> Matrix:
        return elementwise.log(block.sorted) if literal else block[log_ratios]


@from_standard
def _from_normal(z: float, log_mean: float, log_sd: float) -> float:
    return exp(log_mean + log_sd * z)
