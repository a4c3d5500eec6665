"""A sample's order statistics against those of the null law."""

from typing import TYPE_CHECKING

from ..records.rows import BatterySummary, QuantileBand
from .drawing import single_panel

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def quantile_plot(
    band: QuantileBand, law: str, summary: BatterySummary, ax: "Axes | None", title: str | None
) -> "Figure":
    """A QQ plot with its band, and crosses for the points that leave it."""
    heading = f"n = {summary.n}, overall p-value {summary.pvalue:.2g}" if title is None else title
    standardised = (band.location, band.scale) != (0, 1)
    figure, ax = single_panel.panel(ax, heading, f"Quantiles of {law}{', standardised' * standardised}", "Data", True)
    observed, centre, low, high = (
        band.location + band.scale * values for values in (band.observed, band.expected, band.low, band.high)
    )
    ax.fill_between(band.expected, low, high, color=single_panel.BLUE, alpha=0.15, lw=0, label="95% simultaneous band")
    ax.plot(band.expected, centre, color=single_panel.GREY, linewidth=1)
    ax.plot(band.expected[~band.outside], observed[~band.outside], "o", color=single_panel.BLUE, markersize=3)
    if band.outside.any():
        points = band.expected[band.outside], observed[band.outside]
        ax.plot(*points, "x", color=single_panel.RED, markersize=5, label="Outside the band")
    ax.legend(loc="upper left", frameon=False)
    return figure
