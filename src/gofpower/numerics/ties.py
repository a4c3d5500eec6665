"""When two values of a statistic are equal up to rounding."""

from typing import Any

import numpy as np

RELATIVE_TOLERANCE = 1e-12


def tie_band(values: Any, scale: Any = 0.0) -> tuple[Any, Any]:
    """The least and greatest numbers that tie with each value.

    `scale` is the statistic's typical size. It lets the rounding residues of an exact 0 tie with one another.
    """
    margin = RELATIVE_TOLERANCE * np.maximum(np.abs(values), np.multiply(0.01, scale))
    margin = np.where(np.isfinite(margin), margin, 0.0)
    return values - margin, values + margin
