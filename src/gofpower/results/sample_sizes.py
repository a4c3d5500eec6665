"""Sample sizes that reach a power."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..catalog.keys import Laws, Stats
from ..figures.sample_sizes import sizes_plot
from ..records.rows import SizeRow, SizeTarget
from ..tables.layouts.sample_sizes import sizes_layout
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
class SampleSizes(RowResult[SizeRow], kind="sample_sizes"):
    """The smallest sample size at which each test reaches a power against each law, with a 95% interval.

    Attributes
    ----------
    {design}
    power, level : float
        The power that was sought, and the level of the tests.
    n_max : int
        The largest size that was allowed.

    See Also
    --------
    gofpower.sample_size : The call that returns one.

    Examples
    --------
    >>> import gofpower as gp
    >>> sizes = gp.sample_size("cauchy", 21, M=1000, seed=1)
    >>> sizes.power, sizes.level
    (0.8, 0.05)
    """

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
        """Its numbers, with a row for each law and test.

        Returns
        -------
        pandas.DataFrame
            `law`, `stat`, the size `n`, and its 95% interval `n_low`, `n_high`. A size beyond `n_max` is missing.

        See Also
        --------
        to_csv : The same as a file.

        Examples
        --------
        >>> import gofpower as gp
        >>> sizes = gp.sample_size("cauchy", 21, M=1000, seed=1)
        >>> bool(10 < sizes.to_frame().n[0] < 25)
        True
        """
        return super().to_frame().astype({"n": "Int64", "n_high": "Int64"})

    @shared
    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        laws: Laws | None = None,
        stats: Stats | None = None,
        title: str | None = None,
    ) -> "Figure":
        """Draw each size as a dot with its interval.

        Parameters
        ----------
        {ax}
        {laws}
        {stats}
        {title}

        Returns
        -------
        matplotlib.figure.Figure

        See Also
        --------
        to_frame : The numbers.

        Examples
        --------
        >>> import gofpower as gp
        >>> sizes = gp.sample_size("cauchy", 21, M=1000, seed=1)
        >>> len(sizes.plot().axes)
        1
        """
        return sizes_plot(self.design, self._rows, self._target, ax, laws, stats, title)
