"""The three plots of p-values, and the distribution functions behind them."""

from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from ..figures.pvalue_functions import GRID, checked_grid, of_pvalues
from ..figures.pvalue_origins import ORIGINS
from ..figures.pvalues import level_plot, size_power_plot
from .parameters import shared
from .pvalues import PValues
from .size_power import SizePower

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _plain(pvalues: Any) -> Any:
    return pvalues._pvalue_columns() if isinstance(pvalues, PValues) else pvalues


def calc_fx(pvalues: "PValues | pd.DataFrame | ArrayLike", grid: ArrayLike | None = None) -> "pd.DataFrame":
    """The share of each test's p-values at or below each level of a grid. NaN p-values are left out.

    Parameters
    ----------
    pvalues : PValues, pandas.DataFrame or array-like
        A result of `many_pval`, or a frame or array with a column for each test.
    grid : array-like, optional
        Levels in [0, 1]. By default 215: 0.001 to 0.010 by 0.001, to 0.990 by 0.005, and to 0.999 by 0.001.

    Returns
    -------
    pandas.DataFrame
        A column for each test, with the levels as its index.

    See Also
    --------
    plot_pvalue, plot_discrepancy, plot_sizepower : Figures of these shares.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.calc_fx([0.01, 0.05, 0.2, 0.9], grid=[0.05, 0.5])[0].tolist()
    [0.5, 0.75]
    """
    import pandas as pd

    found = of_pvalues(_plain(pvalues), GRID if grid is None else checked_grid(grid))
    frame = pd.DataFrame(found.shares, pd.Index(found.grid, name="level", copy=True), found.keys)
    frame.attrs[ORIGINS] = {key: origin._asdict() for key, origin in zip(found.keys, found.origins, strict=True)}
    return frame


@shared
def plot_pvalue(
    pvalues: "PValues | pd.DataFrame",
    ax: "Axes | None" = None,
    *,
    zoom: float | None = None,
    band: bool = True,
    title: str | None = None,
) -> "Figure":
    """Draw the share of samples that each test rejects, against the level. An exact test follows the diagonal.

    Parameters
    ----------
    {pvalues}
    ax : matplotlib.axes.Axes, optional
        Axes to draw on. Without them, more than eight tests get a panel each.
    {zoom}
    {band}
    {title}

    Returns
    -------
    matplotlib.figure.Figure

    See Also
    --------
    plot_discrepancy : The same less its diagonal.

    Examples
    --------
    >>> import gofpower as gp
    >>> found = gp.many_pval("laplace", [42, 43], n=50, N=500, seed=1)
    >>> gp.plot_pvalue(found, zoom=0.1).axes[0].get_xlabel()
    'Nominal level'
    """
    return level_plot(_plain(pvalues), ax, zoom, band, title, discrepancy=False)


@shared
def plot_discrepancy(
    pvalues: "PValues | pd.DataFrame",
    ax: "Axes | None" = None,
    *,
    zoom: float | None = None,
    band: bool = True,
    title: str | None = None,
) -> "Figure":
    """Draw `plot_pvalue` less its diagonal, which shows small errors of size.

    Parameters
    ----------
    {pvalues}
    ax : matplotlib.axes.Axes, optional
        Axes to draw on. Without them, more than eight tests get a panel each.
    {zoom}
    {band}
    {title}

    Returns
    -------
    matplotlib.figure.Figure

    See Also
    --------
    plot_pvalue : The shares themselves.

    Examples
    --------
    >>> import gofpower as gp
    >>> found = gp.many_pval("laplace", [42, 43], n=50, N=500, seed=1)
    >>> gp.plot_discrepancy(found).axes[0].get_xlabel()
    'Nominal level'
    """
    return level_plot(_plain(pvalues), ax, zoom, band, title, discrepancy=True)


@shared
def plot_sizepower(
    alternative: "PValues | pd.DataFrame",
    null: "PValues | pd.DataFrame | None" = None,
    ax: "Axes | None" = None,
    *,
    zoom: float | None = None,
    band: bool = True,
    title: str | None = None,
) -> "Figure":
    """Draw power against true size, which compares tests fairly even if their p-values are not exact.

    Parameters
    ----------
    alternative, null : PValues or pandas.DataFrame
        P-values of the same tests under each law: results of `many_pval`, or frames from `calc_fx`. A `SizePower`
        result brings its own null.
    ax : matplotlib.axes.Axes, optional
        Axes to draw on. Without them, more than eight tests get a panel each.
    {zoom}
    band : bool, default True
        Shade around each curve a band that holds the whole true curve 95% of the time.
    {title}

    Returns
    -------
    matplotlib.figure.Figure

    See Also
    --------
    plot_pvalue : The size against the nominal level.

    Examples
    --------
    >>> import gofpower as gp
    >>> normal, laplace = (gp.many_pval(law, 42, n=50, N=500, seed=1) for law in ("normal", "laplace"))
    >>> len(gp.plot_sizepower(normal, laplace).axes)
    1
    """
    if null is None and isinstance(alternative, SizePower):
        null = alternative.null
    return size_power_plot(_plain(alternative), _plain(null), ax, zoom, band, title)
