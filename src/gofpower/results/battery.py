"""Many tests on one sample, and the p-value of them all."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..report import canvas
from ..report.options import Options
from ..report.table import Cell, Row, Section, Stub, Table, Text, number
from .base import RowResult
from .wording import equation, names, refuse_bold

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class BatteryRow(NamedTuple):
    """One test, with its Monte Carlo p-value and that of its formula. What is missing is NaN."""

    stat: str
    statistic: float
    pvalue: float
    pvalue_formula: float


@dataclass(frozen=True, eq=False)
class QuantileBand:
    """Order statistics of the data, with their medians under the null law and a band that holds 95% of its samples.

    All four are standardised: `location + scale * value` is in the units of the data.
    """

    observed: np.ndarray
    expected: np.ndarray
    low: np.ndarray
    high: np.ndarray
    location: float
    scale: float

    def __post_init__(self) -> None:
        for values in (self.observed, self.expected, self.low, self.high):
            if values.shape != (self.observed.size,):
                raise ValueError("the quantiles and their band must be lists of one length")
            values.flags.writeable = False

    @property
    def outside(self) -> np.ndarray:
        """Which order statistics leave the band."""
        return (self.observed < self.low) | (self.observed > self.high)


def _statistic_text(value: float, digits: int | None) -> Text | None:
    """By default, four significant figures or so: each test has a scale of its own."""
    if digits is not None or not math.isfinite(value) or value == 0:
        return number(value, 3 if digits is None else digits)
    exponent = math.floor(math.log10(abs(value)))
    return number(value, max(3 - exponent, 0)) if -4 < exponent < 7 else number(value, 3, scientific=True)


def _pvalue_text(value: float, decimals: int) -> Text | None:
    """A p-value is shown with an exponent rather than rounded to 0."""
    return number(value, 1, scientific=True) if 0 < value < 0.95 * 10.0**-decimals else number(value, decimals)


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

    def _pvalue_cell(self, value: float, doubled: bool, options: Options) -> Cell:
        decimals = 4 if options.digits is None else options.digits
        error = number(math.sqrt(value * (1 + doubled - value) / self.M), decimals) if options.se else None
        return Cell(_pvalue_text(value, decimals), error)

    def _layout(self, options: Options) -> Table:
        refuse_bold(options, "a battery")
        stats, decimals = names(self.design.stats), 4 if options.digits is None else options.digits
        two_sided = {item.key for item in self.design.stats if item.alter == 0}
        rows = [
            Row(
                (stats[row.stat],),
                (
                    Cell(_statistic_text(row.statistic, options.digits)),
                    self._pvalue_cell(row.pvalue, row.stat in two_sided, options),
                    Cell(_pvalue_text(row.pvalue_formula, decimals)),
                ),
            )
            for row in self._rows
        ]
        overall = Row(("Overall",), (Cell(""), self._pvalue_cell(self.pvalue, False, options), Cell("")))
        law, count = names(self.design.laws).values(), sum(not math.isnan(row.pvalue) for row in self._rows)
        notes: list[Text] = [
            ("Monte Carlo p-values are from ", equation("M", self.M), " samples of ", *law, "."),
            *[f"The overall p-value allows for having tried {'both' if count == 2 else f'all {count}'} tests."]
            * (count > 1),
            *["Standard errors are in parentheses."] * options.se,
        ]
        return Table(
            ("Tests on a sample of ", equation("n", self.n), f" ({self.dropped} NaN dropped)" if self.dropped else ""),
            [Stub("Test")],
            [("Statistic",), ("p (Monte Carlo)",), ("p (formula)",)],
            [Section(rows), Section([overall], summary=True)],
            notes,
        )

    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """A QQ plot against the null law, with a band that a sample of that law stays wholly inside 95% of the time.

        Past n = 500 it shows that many order statistics at most, more of them in the tails.
        """
        band, law = self._band, self.design.laws[0].title
        heading = f"n = {self.n}, overall p-value {self.pvalue:.2g}" if title is None else title
        standardised = (band.location, band.scale) != (0, 1)
        figure, ax = canvas.panel(ax, heading, f"Quantiles of {law}{', standardised' * standardised}", "Data", True)
        observed, centre, low, high = (
            band.location + band.scale * values for values in (band.observed, band.expected, band.low, band.high)
        )
        ax.fill_between(band.expected, low, high, color=canvas.BLUE, alpha=0.15, lw=0, label="95% simultaneous band")
        ax.plot(band.expected, centre, color=canvas.GREY, linewidth=1)
        ax.plot(band.expected[~band.outside], observed[~band.outside], "o", color=canvas.BLUE, markersize=3)
        if band.outside.any():
            points = band.expected[band.outside], observed[band.outside]
            ax.plot(*points, "x", color=canvas.RED, markersize=5, label="Outside the band")
        ax.legend(loc="upper left", frameon=False)
        return figure
