"""Simulated critical values and quantiles."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..estimation.quantiles import exact, quantile_with_bounds
from ..figures.critical_values import critical_plot, quantiles_plot
from ..records.rows import Bounded, CriticalRow
from ..tables.layouts.critical_values import critical_layout, quantiles_layout
from ..tables.options import Options
from ..tables.table import Table
from .base import Result, RowResult

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class CriticalValues(RowResult[CriticalRow], kind="critical_values"):
    """Critical values with their 95% bounds, from `many_crit`. A side that does not reject is NaN."""

    _columns = (
        *("stat", "n", "level", "crit_left", "crit_right"),
        *("crit_left_low", "crit_left_high", "crit_right_low", "crit_right_high"),
    )

    _rows: tuple[CriticalRow, ...]

    def _layout(self, options: Options) -> Table:
        return critical_layout(self.design, self._rows, options)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each statistic, n and level. Randomised tests add the chance of rejecting at each value."""
        frame = super().to_frame()
        if self.design.randomize:
            frame["reject_at_left"] = [row.tie_shares[0] for row in self._rows]
            frame["reject_at_right"] = [row.tie_shares[3] for row in self._rows]
        return frame

    def plot(
        self, ax: "Axes | None" = None, *, stats: Any = None, levels: Any = None, title: str | None = None
    ) -> "Figure":
        """Critical values against n, with a panel for each statistic. `stats` and `levels` choose among them."""
        return critical_plot(self.design, self._rows, ax, stats, levels, title)


@dataclass(frozen=True, eq=False, repr=False)
class Quantiles(Result, kind="quantiles"):
    """The simulated distribution of one statistic, from `compquant`.

    Attributes
    ----------
    values
        All M values in the order drawn, read-only. A failed replicate is NaN.
    """

    n: int
    probs: tuple[float, ...]
    values: np.ndarray

    def __post_init__(self) -> None:
        counted = len(self.design.laws) == len(self.design.stats) == self.values.ndim == 1
        if not (counted and self.probs and all(0 < p < 1 for p in self.probs)):
            raise ValueError("quantiles need one law, one statistic, a list of values and probabilities in (0, 1)")
        self.values.flags.writeable = False

    def _layout(self, options: Options) -> Table:
        return quantiles_layout(self.design, self.n, self.probs, self._with_bounds(), options)

    def _with_bounds(self) -> list[Bounded]:
        ordered = np.sort(self.values[~np.isnan(self.values)])
        return [quantile_with_bounds(ordered, exact(p)) for p in self.probs]

    def to_frame(self) -> "pd.DataFrame":
        """`prob`, `quantile`, and its 95% bounds `low` and `high`."""
        import pandas as pd

        rows = [[p, *found] for p, found in zip(self.probs, self._with_bounds(), strict=True)]
        return pd.DataFrame(rows, columns=["prob", "quantile", "low", "high"])

    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """A histogram of the values, with each quantile and its 95% bounds."""
        return quantiles_plot(self.design, self.n, self.probs, self._with_bounds(), self.values, ax, title)

    @property
    def quantiles(self) -> "pd.Series":
        """The quantiles, by probability."""
        return self.to_frame().set_index("prob")["quantile"]
