"""Many tests on one sample, and the p-value of them all."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..figures.battery import quantile_plot
from ..records.rows import BatteryRow, BatterySummary, QuantileBand
from ..tables.layouts.battery import battery_layout
from ..tables.options import Options
from ..tables.table import Table
from .base import RowResult
from .parameters import shared

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@shared
@dataclass(frozen=True, eq=False, repr=False)
class Battery(RowResult[BatteryRow], kind="battery"):
    """Several tests on one sample.

    Attributes
    ----------
    {design}
    pvalue : float
        The overall p-value, which allows for having tried every test.
    n, dropped : int
        How many values were used, and how many NaN were left out.

    See Also
    --------
    gofpower.battery : The call that returns one.

    Examples
    --------
    >>> import gofpower as gp
    >>> found = gp.battery([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44], [21, 7], M=1000, seed=1)
    >>> found.n, found.dropped
    (12, 0)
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

    def to_frame(self) -> "pd.DataFrame":
        """Its numbers, with a row for each test.

        Returns
        -------
        pandas.DataFrame
            `stat`, `statistic`, the Monte Carlo `pvalue`, and `pvalue_formula`, which is NaN where there is none.

        See Also
        --------
        to_csv : The same as a file.

        Examples
        --------
        >>> import gofpower as gp
        >>> found = gp.battery([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44], [21, 7], M=1000, seed=1)
        >>> found.to_frame().statistic.round(3).tolist()
        [0.842, 2.611]
        """
        return super().to_frame()

    @shared
    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """Draw a QQ plot against the null law, with a band that holds a whole sample of it 95% of the time.

        Past n = 500 it shows that many order statistics at most, more of them in the tails.

        Parameters
        ----------
        {ax}
        {title}

        Returns
        -------
        matplotlib.figure.Figure

        See Also
        --------
        to_frame : The tests.

        Examples
        --------
        >>> import gofpower as gp
        >>> found = gp.battery([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44], [21, 7], M=1000, seed=1)
        >>> len(found.plot().axes)
        1
        """
        return quantile_plot(self._band, self.design.laws[0].title, self._summary, ax, title)
