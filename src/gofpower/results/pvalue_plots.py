"""The three plots of p-values, and the distribution functions behind them."""

from typing import TYPE_CHECKING, Any

from ..figures.pvalue_functions import GRID, checked_grid, of_pvalues
from ..figures.pvalue_origins import ORIGINS
from ..figures.pvalues import level_plot, size_power_plot
from .pvalues import PValues
from .size_power import SizePower

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
if TYPE_CHECKING:
    import pandas as pd


def _plain(pvalues: Any) -> Any:
    return pvalues._pvalue_columns() if isinstance(pvalues, PValues) else pvalues


def calc_fx(pvalues: Any, grid: Any = None) -> "pd.DataFrame":
    """The share of each test's p-values at or below each level of the grid. NaN p-values are left out.

    Parameters
    ----------
    pvalues
        A result of `many_pval`, or a frame or array with a column for each test.
    grid
        Levels in [0, 1]. By default 215: 0.001 to 0.010 by 0.001, to 0.990 by 0.005, and to 0.999 by 0.001.

    Examples
    --------
    >>> calc_fx([0.01, 0.05, 0.2, 0.9], grid=[0.05, 0.5])[0].tolist()
    [0.5, 0.75]
    """
    import pandas as pd

    found = of_pvalues(_plain(pvalues), GRID if grid is None else checked_grid(grid))
    frame = pd.DataFrame(found.shares, pd.Index(found.grid, name="level", copy=True), found.keys)
    frame.attrs[ORIGINS] = {key: origin._asdict() for key, origin in zip(found.keys, found.origins, strict=True)}
    return frame


def plot_pvalue(
    pvalues: Any, ax: "Axes | None" = None, *, zoom: float | None = None, band: bool = True, title: str | None = None
) -> "Figure":
    """The share of samples that each test rejects, against the nominal level. An exact test follows the diagonal.

    Parameters
    ----------
    pvalues
        A result of `many_pval`, or a frame from `calc_fx`.
    ax
        Axes to draw on. Without them, more than eight tests get a panel each.
    zoom
        The largest level to show, such as 0.1.
    band
        Shade where the whole curve of an exact test stays 95% of the time. This counts the error of the null sample
        behind Monte Carlo p-values. A frame that `calc_fx` did not make has no band, since its N is unknown.
    title
        Plain text. "" leaves it out.

    Examples
    --------
    >>> import gofpower as gp
    >>> plot_pvalue(gp.many_pval("laplace", [42, 43], n=50, N=500, seed=1), zoom=0.1).axes[0].get_xlabel()
    'Nominal level'
    """
    return level_plot(_plain(pvalues), ax, zoom, band, title, discrepancy=False)


def plot_discrepancy(
    pvalues: Any, ax: "Axes | None" = None, *, zoom: float | None = None, band: bool = True, title: str | None = None
) -> "Figure":
    """`plot_pvalue` less its diagonal, which shows small errors of size. The arguments are the same."""
    return level_plot(_plain(pvalues), ax, zoom, band, title, discrepancy=True)


def plot_sizepower(
    alternative: Any,
    null: Any = None,
    ax: "Axes | None" = None,
    *,
    zoom: float | None = None,
    band: bool = True,
    title: str | None = None,
) -> "Figure":
    """Power against true size, which compares tests fairly even if their p-values are not exact.

    Parameters
    ----------
    alternative, null
        P-values of the same tests under each law: results of `many_pval`, or frames from `calc_fx`. A `SizePower`
        result brings its own null.
    zoom
        The largest size to show, such as 0.1.
    band
        Shade around each curve a band that holds the whole true curve 95% of the time.

    The other arguments are described in `plot_pvalue`.
    """
    if null is None and isinstance(alternative, SizePower):
        null = alternative.null
    return size_power_plot(_plain(alternative), _plain(null), ax, zoom, band, title)
