"""The Cauchy family."""

import math

from gofpower.catalog import Block, Draws, Family, Invariance, register_family
from gofpower.catalog.features import centered
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import larger, smaller

from .. import tails
from ..fitted_draws import shifted_and_scaled
from ..location_scale import in_data_units
from ..tails import Tails

_MOST_STEPS = 500


@register_family(
    "cauchy",
    title="Cauchy",
    members=("cauchy", "cauchy(10, 0.1)", "cauchy(-3, 20)"),
    group=Invariance.LOCATION_SCALE,
    pivotal=True,
)
class Cauchy(Family):
    """Fitted by maximum likelihood. There is no fit if half or more of the values are equal."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        return in_data_units(block, *block[likelihood_fit])

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        return shifted_and_scaled("cauchy", streams, n, *estimate)

    def tails(self, block: Block) -> Tails:
        return tails.cauchy(block[residuals])


def likelihood_fit(block: Block) -> tuple[Vector, Vector]:
    """The location and the scale of the `centered` sample."""
    return _cauchy_fit(block[centered])


def residuals(block: Block) -> Matrix:
    """The sorted y."""
    loc, scale = block[likelihood_fit]
    y = block[centered] - loc
    y *= 1 / scale
    return y


@inline
def _newton_move(mass: float, pull: float, square: float, cross: float) -> tuple[float, float, float]:
    """The shift in units of the scale, the factor for the scale, and the length of Newton's full step.

    The arguments are the means of c = 1 - 2w, s = 2wy, c² and cs, with w = 1/(1 + y²). As (c, s) is a unit vector, the
    gradient is -(⟨c⟩, ⟨s⟩), and the Hessian is the identity less the mean of (c, s)(c, s)'.
    """
    inverse = 1.0 / larger(1e-16, square * (1.0 - square) - cross * cross)
    up, along = (square * mass + cross * pull) * inverse, (cross * mass + (1.0 - square) * pull) * inverse
    length = math.sqrt(up * up + along * along)
    # The third derivative is at most twice the second, and so a move whose sinh is this much of the step goes downhill.
    share = smaller(1.0 / math.sqrt(math.sqrt(1.0 + length * length)), 1e3 / length)
    factor = 1.0 / (math.sqrt(1.0 + (share * length) ** 2) - share * up)
    return share * along * factor, factor, length


@kernel
def _cauchy_fit(x: Matrix) -> tuple[Vector, Vector]:
    """Newton's method from the quartiles, along geodesics of the hyperbolic half-plane of (location, scale).

    Minus the log-likelihood is convex along them, so the method converges from anywhere, as a rule in five steps.
    """
    n, replicates = x.shape
    loc, scale, inverse = filled_vector(replicates, 0.0), empty_vector(replicates), empty_vector(replicates)
    for r in range(replicates):
        scale[r] = 0.5 * (x[n - 1 - n // 4, r] - x[n // 4, r])
    for i in range(n // 2 + 1):
        for r in range(replicates):
            scale[r] = select(x[i, r] < x[i + (n - 1) // 2, r], scale[r], math.nan)
    sought = filled_vector(replicates, 1.0)
    for _ in range(_MOST_STEPS):
        mass, pull = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
        square, cross = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
        for r in range(replicates):
            inverse[r] = 1.0 / scale[r]
        for i in range(n):
            for r in range(replicates):
                y = (x[i, r] - loc[r]) * inverse[r]
                twice = 2.0 / (1.0 + y * y)
                c, s = 1.0 - twice, twice * y
                mass[r] += c
                pull[r] += s
                square[r] += c * c
                cross[r] += c * s
        moving = 0
        for r in range(replicates):
            shift, factor, length = _newton_move(mass[r] / n, pull[r] / n, square[r] / n, cross[r] / n)
            # A fit that is found stays as it is, so that it does not depend on the other columns.
            active = (sought[r] > 0.0) & (not abs(mass[r]) + abs(pull[r]) < 1e-15 * n)
            loc[r] = select(active, loc[r] + shift * scale[r], loc[r])
            scale[r] = select(active, scale[r] * factor, scale[r])
            sought[r] = select(active & (length > 1e-7), 1.0, 0.0)  # the error after a step is about its square
            moving += sought[r] > 0.0
        if moving == 0:
            break
    for r in range(replicates):
        scale[r] = select(sought[r] > 0.0, math.nan, scale[r])
    return loc, scale
