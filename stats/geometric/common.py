"""What the tests of the geometric law share: their traits, and the fitted probabilities."""

import math
from typing import Any

import numpy as np

from gofpower.numerics.jit import kernel

from .. import counts
from ..counts import UNDERFLOW, Cells

LARGEST_COUNT = 1e5
TRAITS: dict[str, Any] = counts.TRAITS | {"null": "fitted(geometric)", "support": (0, LARGEST_COUNT)}

_NEGLIGIBLE = 1e-8  # beyond the sample the terms fall as the square of the tail


@kernel
def _cells(mean: float, least: float, greatest: float) -> Cells:
    rate, ratio = math.log1p(1.0 / mean), mean / (1.0 + mean)
    p = np.empty(2 + int(min(max(greatest, -math.log(_NEGLIGIBLE) / rate), -math.log(UNDERFLOW) / rate)))
    weight = 1.0 / (1.0 + mean)
    for j in range(len(p)):
        p[j] = weight
        weight *= ratio
    return 0, p, weight * (1.0 + mean)


distances = counts.distances_from(_cells, LARGEST_COUNT)
