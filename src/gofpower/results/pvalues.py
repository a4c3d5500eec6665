"""Many p-values, and their empirical distribution functions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..catalog.alter import Alter
from ..numerics.arrays import Vector
from ..numerics.ties import tie_band
from ..report.options import Options
from ..report.table import Table
from .base import Result
from .layouts import pvalues_layout

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class PValues(Result, kind="pvalues"):
    """P-values of several tests on the same samples, from `many_pval`.

    Attributes
    ----------
    values
        Read-only, with a row for each sample and a column for each statistic. A failed replicate is NaN.
    """

    n: int
    values: np.ndarray

    def __post_init__(self) -> None:
        if len(self.design.laws) != 1 or not self.values.size or self.values.shape[1:] != (len(self.design.stats),):
            raise ValueError("p-values need one law, and a column for each statistic")
        self.values.flags.writeable = False

    def _layout(self, options: Options) -> Table:
        return pvalues_layout(self, options)

    def to_frame(self) -> "pd.DataFrame":
        """A column for each statistic and a row for each sample."""
        import pandas as pd

        return pd.DataFrame(self.values.copy(), columns=[item.key for item in self.design.stats])


def monte_carlo_pvalues(observed: Any, null_values: Vector, alter: Alter) -> Vector:
    """(1 + the null values at least as extreme)/(M + 1), ties included. A two-sided one doubles the smaller tail."""
    ordered = np.sort(null_values)
    ordered = ordered[: np.searchsorted(ordered, np.nan)]
    if not ordered.size:
        return np.full(np.shape(observed), np.nan)
    quartiles = np.abs(ordered[[ordered.size // 4, 3 * ordered.size // 4]])
    # The smaller quartile: a statistic that spans many orders of magnitude must not tie with all its small values.
    low, high = tie_band(observed, min(quartiles[np.isfinite(quartiles) & (quartiles > 1e-12)], default=0.0))
    left = np.searchsorted(ordered, high, "right") if alter.rejects_left else ordered.size
    right = ordered.size - np.searchsorted(ordered, low, "left") if alter.rejects_right else ordered.size
    tail = (1 + np.minimum(left, right)) / (ordered.size + 1)
    return np.where(np.isnan(observed), np.nan, np.minimum(2 * tail, 1) if alter is Alter.TWO_SIDED else tail)
