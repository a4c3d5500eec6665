"""Many p-values."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..common.messages import brief
from ..figures.pvalue_functions import Columns
from ..figures.pvalue_origins import ORIGINS, origins_of
from ..figures.pvalues import level_plot
from ..tables.layouts.pvalues import pvalues_layout
from ..tables.options import Options
from ..tables.table import Table
from .base import Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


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
        return pvalues_layout(self.design, self.n, self.values, options)

    def to_frame(self) -> "pd.DataFrame":
        """A column for each statistic and a row for each sample."""
        import pandas as pd

        values, keys, origins = self._pvalue_columns()
        frame = pd.DataFrame(values.copy(), columns=keys)
        frame.attrs[ORIGINS] = {key: origin._asdict() for key, origin in zip(keys, origins, strict=True)}
        return frame

    def _pvalue_columns(self) -> Columns:
        return Columns(self.values, [item.key for item in self.design.stats], origins_of(self.design, self.n))

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        kind: str = "pvalue",
        zoom: float | None = None,
        band: bool = True,
        title: str | None = None,
    ) -> "Figure":
        """`gofpower.plot_pvalue`, or `gofpower.plot_discrepancy` with `kind="discrepancy"`."""
        if kind not in ("pvalue", "discrepancy"):
            raise ValueError(f"kind must be 'pvalue' or 'discrepancy', not {brief(kind)}")
        return level_plot(self._pvalue_columns(), ax, zoom, band, title, discrepancy=kind == "discrepancy")
