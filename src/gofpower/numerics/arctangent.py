"""The arctangent, vectorisable like `vmath` and within 4 ulp."""

import math

from .compiler.intrinsics import horner, select
from .jit import inline

_TAN_PI_OVER_8 = math.sqrt(2) - 1
_SERIES = tuple((-1) ** k / (2 * k + 1) for k in range(19, -1, -1))


@inline
def angle(rise: float, run: float) -> float:
    """arctan(rise/run), for arguments >= 0 that are not both 0 or both infinite."""
    flat, steep = rise < _TAN_PI_OVER_8 * run, run < _TAN_PI_OVER_8 * rise
    t = select(flat, rise, select(steep, -run, rise - run)) / select(flat, run, select(steep, rise, rise + run))
    return select(flat, 0.0, select(steep, math.pi / 2, math.pi / 4)) + t * horner(t * t, _SERIES)
