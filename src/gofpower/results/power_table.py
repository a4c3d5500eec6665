"""A table of simulated power."""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Self

import numpy as np

from ..catalog.keys import Laws, Levels, Sizes, Stats
from ..common.checks import switch
from ..common.messages import brief
from ..estimation.standings import Standing, ranked, standings
from ..figures.power import PowerPlot
from ..records.rows import Correlation, EnvelopeRow, PowerRow
from ..records.subsets import Subset
from ..tables.layouts.comparison import comparison_layout
from ..tables.layouts.power import PowerLayouts
from ..tables.layouts.power_cells import Powers
from ..tables.methods import power_methods
from ..tables.options import Options
from ..tables.table import Judge, Table
from .base import Destination, RowResult, delivered
from .parameters import shared

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@shared
@dataclass(frozen=True, eq=False, repr=False)
class PowerTable(RowResult[PowerRow], kind="power"):
    """Power, with errors that count both the samples of each law and the simulated critical values.

    Attributes
    ----------
    {design}

    See Also
    --------
    gofpower.powcomp_fast, gofpower.compare, gofpower.power_curve : The calls that return one.

    Examples
    --------
    >>> import gofpower as gp
    >>> power = gp.powcomp_fast(["cauchy", "uniform"], [42, 43], n=20, M=1000, seed=1)
    >>> len(power.to_frame()), power.M
    (4, 1000)
    """

    _columns = ("law", "n", "level", "stat", "power", "se", "ci_low", "ci_high", "failed")

    _rows: tuple[PowerRow, ...]
    _correlations: tuple[Correlation, ...] = ()
    _envelope: tuple[EnvelopeRow, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        keys = {item.key for item in self.design.stats}
        for part in self._correlations:
            size = len(part.stats) * (2 if part.law is None or part.bootstrap else 1)
            if not keys.issuperset(part.stats) or part.matrix.shape != (size, size) or np.isinf(part.matrix).any():
                raise ValueError("the correlations do not match the statistics")
        if not keys.issuperset(self.design.proposed):
            raise ValueError("the proposed tests are not among the statistics")
        if self._envelope and not {bound[:3] for bound in self._envelope} <= {row[:3] for row in self._rows}:
            raise ValueError("the envelope does not match the laws, sample sizes and levels")

    @classmethod
    def _joined(cls, parts: Sequence[Self]) -> Self:
        bounds = {bound[:3]: bound for part in reversed(parts) for bound in part._envelope}
        whole = super()._joined(parts)
        sizes = [part.design.size_cells for part in parts if part.design.size_cells is not None]
        return dataclasses.replace(
            whole._with_design(size_cells=tuple(dict.fromkeys(c for cells in sizes for c in cells)) if sizes else None),
            _correlations=tuple(found for part in parts for found in part._correlations),
            _envelope=tuple(bounds.values()),
        )

    @property
    def _powers(self) -> Powers:
        return Powers(self.design, self._rows, self._correlations, self._envelope)

    def _layout(self, options: Options) -> Table:
        return PowerLayouts(self._powers, options, as_stored=True).n_down()[0]

    def _layouts(self, options: Options, judge: Judge | None) -> list[Table]:
        if self.design.proposed:
            return comparison_layout(self._powers, options, judge)
        options.refuse("a table with no proposed test, which `compare` makes: use select(stats=...)", "rivals")
        return PowerLayouts(self._powers, options).chosen(judge)

    def to_frame(self) -> "pd.DataFrame":
        """Its numbers, with a row for each law, sample size, level and test.

        Returns
        -------
        pandas.DataFrame
            `law`, `n`, `level` and `stat`; `power`, as a proportion, with its standard error `se` and its 95% interval
            `ci_low`, `ci_high`; and `failed`, the number of samples that were left out. Grouped laws add `group`, a
            power curve adds its parameter, `precision=` adds `M` and `M_null`, and a power envelope adds `envelope` and
            `envelope_se`.

        See Also
        --------
        summary, ranking : Averages over the laws.
        to_csv : The same as a file.

        Examples
        --------
        >>> import gofpower as gp
        >>> gp.powcomp_fast("normal", 44, n=50, M=10_000, seed=1).to_frame().power.round(1).item()
        0.3
        """
        frame, laws = super().to_frame(), {item.key: item for item in self.design.laws}
        if any(item.group for item in laws.values()):
            frame["group"] = [laws[row.law].group for row in self._rows]
        if self._envelope:
            bounds = {bound[:3]: (bound.power, bound.se) for bound in self._envelope}
            frame[["envelope", "envelope_se"]] = [bounds.get(row[:3], (math.nan, math.nan)) for row in self._rows]
        if varied := self.design.varied:
            frame[f"law_{varied}" if varied in frame else varied] = [laws[row.law].position for row in self._rows]
        if self.design.precision is not None:
            frame["M"] = [row.replicates for row in self._rows]
            frame["M_null"] = [row.null_replicates for row in self._rows]
        return frame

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
        {laws}
        {stats}
        {n}
        {levels}

        Returns
        -------
        PowerTable
            The chosen cells, unchanged. Its averages, gaps and ranking are over those cells alone.

        See Also
        --------
        relabel : Other names for laws and tests.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast(["cauchy", "uniform"], [42, 43], n=[20, 50], M=1000, seed=1)
        >>> power.select(laws="uniform", stats=43, n=[50, 20]).to_frame().n.tolist()
        [50, 20]
        """
        subset = Subset(self.design, self._rows, laws, stats, n, levels)
        rows = subset.rows(self._rows)
        places = {row[:3] for row in rows}
        envelope = tuple(bound for bound in subset.rows(self._envelope) if bound[:3] in places)
        design = subset.design(rows)
        return type(self)(design, rows, subset.correlations(self._correlations, design), envelope)

    @shared
    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        kind: Literal["auto", "lines", "dots", "heatmap", "ranking"] = "auto",
        laws: Laws | None = None,
        stats: Stats | None = None,
        n: Sizes | None = None,
        levels: Levels | None = None,
        highlight: Stats | Literal[False] | None = None,
        title: str | None = None,
    ) -> "Figure":
        """Draw the power, with its 95% intervals.

        Parameters
        ----------
        {ax}
        kind : {"auto", "lines", "dots", "heatmap", "ranking"}, default "auto"
            "lines" is power against n with a panel for each law, or against the parameter of a power curve. "dots"
            and "heatmap" list the laws, with a panel for each n and level. "ranking" lists the tests in order of
            average power. "auto" is "ranking" after `compare`, and otherwise suits the size of the study.
        {laws}
        {stats}
        {n}
        {levels}
        highlight : statistic, list of statistics or False, optional
            The tests to set off from the rest. By default those that `compare` was asked about, or else the user's own.
        {title}

        Returns
        -------
        matplotlib.figure.Figure

        See Also
        --------
        ranking : The numbers behind the ranking.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast(["cauchy", "uniform"], [42, 43], n=[20, 50], M=1000, seed=1)
        >>> len(power.plot().axes)
        2
        """
        return PowerPlot(self._powers, laws, stats, n, levels, highlight).draw(ax, kind, title)

    @shared
    def summary(self, *, include_size: bool = False) -> "pd.DataFrame":
        """Each test's average power, average gap and worst gap over the alternatives.

        A gap is the highest power against a law less this test's. A law that satisfies the null is left out.

        Parameters
        ----------
        {include_size}

        Returns
        -------
        pandas.DataFrame
            A row for each `n`, `level` and `stat`, with `average_power`, `average_gap` and `worst_gap` as proportions.
            They are NaN for a test that lacks a cell, or that met no alternative.

        See Also
        --------
        ranking : The tests in order, with ties.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast(["cauchy", "uniform"], [42, 43], n=20, M=1000, seed=1)
        >>> power.summary().stat.tolist()
        ['laplace_anderson_darling', 'laplace_cramer_von_mises']
        """
        import pandas as pd

        sizes = switch("include_size", include_size)
        found = standings(self.design, self._rows, self._correlations, ["n", "level"], False, sizes)
        rows = [(*key, s.stat, s.average_power, s.average_gap, s.worst_gap) for key in found for s in found[key]]
        return pd.DataFrame(rows, columns=["n", "level", "stat", "average_power", "average_gap", "worst_gap"])

    @shared
    def ranking(self, by: str | Iterable[str] = (), *, include_size: bool = False) -> "pd.DataFrame":
        """The tests in order of average power over the alternatives.

        Parameters
        ----------
        by : {"group", "n", "law"} or a list of them, optional
            Rank within each of these. By default there is one ranking for each level.
        {include_size}

        Returns
        -------
        pandas.DataFrame
            The columns of `by`, then `level`, `rank`, `stat`, `average_power`, `average_gap` and `worst_gap`.
            `se_difference` is the standard error of a test's distance from the first, and `tied_with_best` says that
            this distance is within Monte Carlo noise. These two use the pairing of the samples if the table was made by
            `compare` or with `paired=True`; otherwise they treat the tests as independent, and mark more ties.

        See Also
        --------
        summary : The averages at each sample size.
        plot : With `kind="ranking"`, the same as a figure.

        Examples
        --------
        >>> import gofpower as gp
        >>> gp.compare(44, against=[42, 43], laws="uniform", n=20, M=1000, seed=1).ranking().stat[0]
        'laplace_watson'
        """
        import pandas as pd

        names = [by] if isinstance(by, str) else list(dict.fromkeys(by))
        if unknown := [name for name in names if name not in ("group", "n", "law")]:
            raise ValueError(f"by must name 'group', 'n' or 'law', not {brief(unknown[0])}")
        sizes = switch("include_size", include_size)
        found = standings(self.design, self._rows, self._correlations, [*names, "level"], True, sizes)
        rows = [(*key, rank, *standing) for key in found for rank, standing in ranked(found[key])]
        return pd.DataFrame(rows, columns=[*names, "level", "rank", *Standing._fields]).astype({"rank": "Int64"})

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
            LaTeX that gives M, the null law, how the tests were calibrated, the largest standard error, the versions
            and the seed. It needs amsmath if a law's name does.

        See Also
        --------
        bibtex : The entries that it cites.
        to_latex : The table.

        Examples
        --------
        >>> import gofpower as gp
        >>> print(gp.powcomp_fast("cauchy", 42, n=20, M=1000, seed=1).methods())
        Power was estimated at level 0.05 as the share rejected of $M = 1000$ samples from each law, ...
        """
        return delivered(power_methods(self._powers, switch("cite", cite)), path)
