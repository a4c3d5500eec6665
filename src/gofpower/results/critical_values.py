"""Simulated critical values and quantiles."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from ..catalog.keys import Laws, Levels, Sizes, Stats
from ..common.checks import switch
from ..estimation.quantiles import exact, quantile_with_bounds
from ..figures.critical_values import critical_plot, quantiles_plot
from ..records.rows import Bounded, CriticalRow
from ..records.subsets import Subset
from ..tables.layouts.critical_values import CriticalLayouts, quantiles_layout
from ..tables.methods import critical_methods
from ..tables.options import Options
from ..tables.table import Judge, Table
from .base import Destination, Result, RowResult, delivered
from .parameters import shared

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@shared
@dataclass(frozen=True, eq=False, repr=False)
class CriticalValues(RowResult[CriticalRow], kind="critical_values"):
    """Critical values with their 95% bounds. They serve as `critval` in `powcomp_fast`.

    Attributes
    ----------
    {design}

    See Also
    --------
    gofpower.many_crit : The call that returns one.

    Examples
    --------
    >>> import gofpower as gp
    >>> critical = gp.many_crit("laplace", [42, 43], n=[20, 50], M=1000, seed=1)
    >>> len(critical.to_frame())
    4
    """

    _columns = (
        *("stat", "n", "level", "crit_left", "crit_right"),
        *("crit_left_low", "crit_left_high", "crit_right_low", "crit_right_high"),
    )

    _rows: tuple[CriticalRow, ...]

    def _layout(self, options: Options) -> Table:
        return CriticalLayouts(self.design, self._rows, options).n_down()[0]

    def _layouts(self, options: Options, judge: Judge | None) -> list[Table]:
        options.refuse("critical values", "rivals", "shade")
        return CriticalLayouts(self.design, self._rows, options).chosen(judge)

    @shared
    def select(
        self,
        *,
        laws: Laws | None = None,
        stats: Stats | None = None,
        n: Sizes | None = None,
        levels: Levels | None = None,
    ) -> Self:
        """A part of the table, in the order given.

        Parameters
        ----------
        laws : law, optional
            The null law, which is the only one that the table has.
        {stats}
        {n}
        {levels}

        Returns
        -------
        CriticalValues
            The chosen cells, which serve as `critval` like the whole.

        See Also
        --------
        relabel : Other names for the law and the tests.

        Examples
        --------
        >>> import gofpower as gp
        >>> critical = gp.many_crit("laplace", [42, 43], n=[20, 50], M=1000, seed=1)
        >>> critical.select(stats=43, n=[50, 20]).to_frame().n.tolist()
        [50, 20]
        """
        subset = Subset(self.design, self._rows, laws, stats, n, levels)
        rows = subset.rows(self._rows)
        return type(self)(subset.design(rows), rows)

    @shared
    def methods(self, path: Destination = None, *, cite: bool = False) -> str:
        """A paragraph that says how the table was made, for the text of a paper.

        Parameters
        ----------
        {path}
        {cite}

        Returns
        -------
        str
            LaTeX that gives M, the null law, the source of the errors, the versions and the seed.

        See Also
        --------
        bibtex : The entries that it cites.

        Examples
        --------
        >>> import gofpower as gp
        >>> critical = gp.many_crit("laplace", [42, 43], n=[20, 50], M=1000, seed=1)
        >>> "the seed 1" in " ".join(critical.methods().split())
        True
        """
        return delivered(critical_methods(self.design, self._rows, switch("cite", cite)), path)

    def to_frame(self) -> "pd.DataFrame":
        """Its numbers, with a row for each test, sample size and level.

        Returns
        -------
        pandas.DataFrame
            `stat`, `n` and `level`; `crit_left` and `crit_right`, which are NaN on a side that does not reject; and
            their 95% bounds `crit_left_low`, `crit_left_high`, `crit_right_low` and `crit_right_high`. Randomised tests
            add `reject_at_left` and `reject_at_right`, the chance of rejecting at each value.

        See Also
        --------
        to_csv : The same as a file.

        Examples
        --------
        >>> import gofpower as gp
        >>> critical = gp.many_crit("laplace", [42, 43], n=[20, 50], M=1000, seed=1)
        >>> critical.to_frame().n.tolist()
        [20, 50, 20, 50]
        """
        frame = super().to_frame()
        if self.design.randomize:
            frame["reject_at_left"] = [row.tie_shares[0] for row in self._rows]
            frame["reject_at_right"] = [row.tie_shares[3] for row in self._rows]
        return frame

    @shared
    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        stats: Stats | None = None,
        levels: Levels | None = None,
        title: str | None = None,
    ) -> "Figure":
        """Draw the critical values against n, with a panel for each test.

        Parameters
        ----------
        {ax}
        {stats}
        {levels}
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
        >>> critical = gp.many_crit("laplace", [42, 43], n=[20, 50], M=1000, seed=1)
        >>> len(critical.plot().axes)
        2
        """
        return critical_plot(self.design, self._rows, ax, stats, levels, title)


@shared
@dataclass(frozen=True, eq=False, repr=False)
class Quantiles(Result, kind="quantiles"):
    """The simulated distribution of one statistic.

    Attributes
    ----------
    {design}
    n : int
        The sample size.
    probs : tuple of float
        The orders of the quantiles.
    values : numpy.ndarray
        All M values in the order drawn, read-only. A failed replicate is NaN.

    See Also
    --------
    gofpower.compquant : The call that returns one.

    Examples
    --------
    >>> import gofpower as gp
    >>> found = gp.compquant("laplace", 42, n=20, probs=[0.5, 0.95], M=1000, seed=1)
    >>> found.values.shape
    (1000,)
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
        """Its quantiles, with a row for each probability.

        Returns
        -------
        pandas.DataFrame
            `prob`, `quantile`, and its 95% bounds `low` and `high`.

        See Also
        --------
        quantiles : The quantiles alone, as a series.

        Examples
        --------
        >>> import gofpower as gp
        >>> found = gp.compquant("laplace", 42, n=20, probs=[0.5, 0.95], M=1000, seed=1)
        >>> found.to_frame().prob.tolist()
        [0.5, 0.95]
        """
        import pandas as pd

        rows = [[p, *found] for p, found in zip(self.probs, self._with_bounds(), strict=True)]
        return pd.DataFrame(rows, columns=["prob", "quantile", "low", "high"])

    @shared
    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """Draw a histogram of the values, with each quantile and its 95% bounds.

        Parameters
        ----------
        {ax}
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
        >>> found = gp.compquant("laplace", 42, n=20, probs=[0.5, 0.95], M=1000, seed=1)
        >>> len(found.plot().axes[0].lines)
        2
        """
        return quantiles_plot(self.design, self.n, self.probs, self._with_bounds(), self.values, ax, title)

    @property
    def quantiles(self) -> "pd.Series":
        """The quantiles, by probability."""
        return self.to_frame().set_index("prob")["quantile"]
