"""Sample sizes that reach a power."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..figures.sample_sizes import sizes_plot
from ..records.rows import SizeRow, SizeTarget
from ..tables.layouts.sample_sizes import sizes_layout
from ..tables.options import Options
from ..tables.table import Table
from .base import RowResult

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class SampleSizes(RowResult[SizeRow], kind="sample_sizes"):
    """The smallest n at which each test reaches `power` against each law, with a 95% interval, from `sample_size`."""

    _columns = SizeRow._fields

    _rows: tuple[SizeRow, ...]
    power: float
    level: float
    n_max: int

    @property
    def _target(self) -> SizeTarget:
        return SizeTarget(self.power, self.level, self.n_max)

    def _layout(self, options: Options) -> Table:
        return sizes_layout(self.design, self._rows, self._target, options)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each law and statistic. A size beyond `n_max` is missing."""
        return super().to_frame().astype({"n": "Int64", "n_high": "Int64"})

    def plot(
        self, ax: "Axes | None" = None, *, laws: Any = None, stats: Any = None, title: str | None = None
    ) -> "Figure":
        """Each size as a dot with its interval. `laws` and `stats` choose among them."""
        return sizes_plot(self.design, self._rows, self._target, ax, laws, stats, title)
