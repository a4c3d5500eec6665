"""What the tests of the Poisson law share: their traits, and the fitted probabilities."""

import math
from typing import Any

import numpy as np

from gofpower.catalog import SIGNED
from gofpower.numerics.jit import kernel

from .. import counts
from ..counts import UNDERFLOW, Cells

LARGEST_COUNT = 1e8
TRAITS: dict[str, Any] = counts.TRAITS | {"null": "fitted(poisson)", "support": (0, LARGEST_COUNT)}
TWO_SIDED: dict[str, Any] = TRAITS | {"alter": SIGNED, "support": (0, math.inf)}
"""Both two-sided tests are plain sums, and so take counts of any size."""

_NEGLIGIBLE = 1e-17  # beside the probability of the sample's outermost value


@kernel
def cells(mean: float, least: float, greatest: float) -> Cells:
    """Outward from the mode by their ratios, and then scaled to add up to 1."""
    mode, reach = int(mean), int(40.0 * math.sqrt(mean)) + 500
    origin = max(mode - reach, 0)
    p = np.empty(mode + reach + 1 - origin)
    total = p[mode - origin] = 1.0
    first, weight, floor = mode, 1.0, UNDERFLOW
    while first > origin and weight > floor:
        if first == least:
            floor = max(floor, _NEGLIGIBLE * weight)
        weight *= first / mean
        first -= 1
        p[first - origin] = weight
        total += weight
    last, weight, floor = mode, 1.0, UNDERFLOW
    while last < mode + reach and weight > floor:
        if last == greatest:
            floor = max(floor, _NEGLIGIBLE * weight)
        last += 1
        weight *= mean / last
        p[last - origin] = weight
        total += weight
    inverse = 1.0 / total
    for j in range(first - origin, last + 1 - origin):
        p[j] *= inverse
    return first, p[first - origin : last + 1 - origin], weight * inverse * mean / (last + 1.0 - mean)


distances = counts.distances_from(cells, LARGEST_COUNT)
