"""Many tests on one sample, and the p-value of them all."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..figures.battery import quantile_plot
from ..records.rows import BatteryRow, BatterySummary, QuantileBand
from ..tables.layouts.battery import battery_layout
from ..tables.options import Options
from ..tables.table import Table
from .base import RowResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Battery(RowResult[BatteryRow], kind="battery"):
    """Several tests on one sample, from `battery`.

    Attributes
    ----------
    pvalue
        The overall p-value, which allows for having tried every test.
    n, dropped
        How many values were used, and how many NaN were left out.
    """

    _columns = BatteryRow._fields

    _rows: tuple[BatteryRow, ...]
    pvalue: float
    n: int
    dropped: int
    _band: QuantileBand

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(self.design.laws) != 1 or not 0 < self.pvalue <= 1:
            raise ValueError("a battery needs one null law, and an overall p-value in (0, 1]")

    @property
    def _summary(self) -> BatterySummary:
        return BatterySummary(self.pvalue, self.n, self.dropped)

    def _layout(self, options: Options) -> Table:
        return battery_layout(self.design, self._rows, self._summary, options)

    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """A QQ plot against the null law, with a band that a sample of that law stays wholly inside 95% of the time.

        Past n = 500 it shows that many order statistics at most, more of them in the tails.
        """
        return quantile_plot(self._band, self.design.laws[0].title, self._summary, ax, title)
