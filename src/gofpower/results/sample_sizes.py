"""Sample sizes that reach a power."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ..report.options import Options
from ..report.table import Table
from .base import RowResult
from .layouts import sizes_layout
from .plots import sizes_plot

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class SizeRow(NamedTuple):
    """`n` is None if the power is not reached by the largest size, and `n_high` if it may not be."""

    law: str
    stat: str
    n: int | None
    n_low: int
    n_high: int | None


@dataclass(frozen=True, eq=False, repr=False)
class SampleSizes(RowResult[SizeRow], kind="sample_sizes"):
    """The smallest n at which each test reaches `power` against each law, with a 95% interval, from `sample_size`."""

    _columns = SizeRow._fields

    _rows: tuple[SizeRow, ...]
    power: float
    level: float
    n_max: int

    def _layout(self, options: Options) -> Table:
        return sizes_layout(self, options)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each law and statistic. A size beyond `n_max` is missing."""
        return super().to_frame().astype({"n": "Int64", "n_high": "Int64"})

    def plot(
        self, ax: "Axes | None" = None, *, laws: Any = None, stats: Any = None, title: str | None = None
    ) -> "Figure":
        """Each size as a dot with its interval. `laws` and `stats` choose among them."""
        return sizes_plot(self, ax, laws, stats, title)
