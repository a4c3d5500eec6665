"""The logistic family."""

import math

from gofpower.catalog import Block, Draws, Family, Invariance, register_family
from gofpower.catalog.features import fit, laplace_standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp_negative, larger, smaller

from .. import tails
from ..fitted_draws import shifted_and_scaled
from ..location_scale import in_data_units
from ..tails import Tails

_MOST_LOGISTIC_STEPS = 50


@register_family(
    "logistic",
    title="logistic",
    members=("logistic", "logistic(10, 0.1)", "logistic(-3, 20)"),
    group=Invariance.LOCATION_SCALE,
    pivotal=True,
)
class Logistic(Family):
    """Fitted by maximum likelihood."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        slope, shift = block[likelihood_fit]
        scale = block[fit].deviation / slope
        return in_data_units(block, -shift * scale, scale)

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        return shifted_and_scaled("logistic", streams, n, *estimate)

    def tails(self, block: Block) -> Tails:
        return tails.logistic(block[laplace_standardized], *block[likelihood_fit])


def likelihood_fit(block: Block) -> tuple[Vector, Vector]:
    """The slope and shift that take the `laplace_standardized` sample to the standard law."""
    return _logistic_fit(block[laplace_standardized])


@kernel
def _logistic_fit(y: Matrix) -> tuple[Vector, Vector]:
    """The slope and shift that make slope y + shift standard logistic, by Newton's method.

    The log-likelihood is concave in them, and as the mean of |y| is 1 the slope lies within [1/2, 2].
    """
    n, replicates = y.shape
    slope, shift, step = filled_vector(replicates, 1.4), filled_vector(replicates, 0.0), empty_vector(replicates)
    for _ in range(_MOST_LOGISTIC_STEPS):
        pull, moment = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
        mass, cross, spread = (
            filled_vector(replicates, 0.0),
            filled_vector(replicates, 0.0),
            filled_vector(replicates, 0.0),
        )
        for i in range(n):
            for r in range(replicates):
                value = y[i, r]
                z = slope[r] * value + shift[r]
                odds = exp_negative(-abs(z))
                share = 1.0 / (1.0 + odds)
                score, weight = math.copysign((1.0 - odds) * share, z), 2.0 * odds * share * share
                pull[r] += score
                moment[r] += score * value
                mass[r] += weight
                cross[r] += weight * value
                spread[r] += weight * value * value
        moving = 0
        for r in range(replicates):
            gradient, curvature = n / slope[r] - moment[r], n / slope[r] ** 2 + spread[r]
            determinant = curvature * mass[r] - cross[r] ** 2
            stretch = (mass[r] * gradient + cross[r] * pull[r]) / determinant
            slide = -(curvature * pull[r] + cross[r] * gradient) / determinant
            slope[r] = smaller(2.0, larger(0.5, slope[r] + stretch))
            shift[r] += smaller(1.0, larger(-1.0, slide))
            step[r] = abs(stretch) + abs(slide)
            moving += step[r] > 1e-7  # the error after a step is about its square
        if moving == 0:
            break
    for r in range(replicates):
        if step[r] > 1e-7:
            slope[r] = math.nan
    return slope, shift
