"""The normal quantile-quantile plot of robustly standardised data."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import scipy

from ..catalog.block import Block
from ..catalog.features import centered, fit
from ..common import checks
from ..common.floats import Numbers
from ..figures.drawing import single_panel
from ..numerics.arrays import Vector
from . import inputs
from .inequality import robust_sd
from .parameters import documented
from .result_types import Description

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RobustQQ(Description):
    """The sorted (value - location)/scale in `y`, the normal quantiles in `x`, and the outliers among `y`."""

    location: float
    scale: float
    left_outliers: Vector
    right_outliers: Vector
    x: Vector = field(repr=False)
    y: Vector = field(repr=False)

    @documented
    def plot(
        self, ax: "Axes | None" = None, line: str | None = None, square: bool = True, *, title: str | None = None
    ) -> "Figure":
        """Scatter `y` against `x`. A heavy tail bends outwards from the diagonal, and a light one inwards.

        Parameters
        ----------
        {ax}
        line : {"45", "QQ"}, optional
            "45" adds y = x, and "QQ" the line through the quartiles.
        square : bool
            Give both axes the same limits.
        {title}

        Returns
        -------
        matplotlib.figure.Figure
            The figure, which `.savefig` writes to a file.

        See Also
        --------
        rqq : A robust normal QQ plot.

        Examples
        --------
        >>> from gofpower.inference import rqq
        >>> figure = rqq([1, 2, 3, 4, 5, 6, 40]).plot(line="QQ", title="Trial 1")
        >>> figure.axes[0].get_title()
        'Trial 1'
        """
        line = None if line is None else inputs.option("line", str(line), "45", "QQ")
        square = checks.switch("square", square)
        figure, ax = single_panel.panel(ax, title or self.method, "Normal quantiles", "Standardised data", True)
        ax.scatter(self.x, self.y, s=14, color=single_panel.BLUE, linewidths=0, zorder=3, rasterized=self.n > 5000)
        ends = np.array([min(self.x[0], self.y[0]) - 0.5, max(self.x[-1], self.y[-1]) + 0.5])
        if line is not None:
            quartile = scipy.special.ndtri(0.75)
            lower, upper = np.quantile(self.y, [0.25, 0.75]) if line == "QQ" else (-quartile, quartile)
            across = ends if square else self.x[[0, -1]]
            heights = (lower + upper) / 2 + (upper - lower) / (2 * quartile) * across
            ax.plot(across, heights, color=single_panel.GREY, linewidth=1)
        if square:
            ax.set(xlim=ends, ylim=ends, aspect="equal")
        return figure


@documented
def rqq(
    x: Numbers, scale: str = "MAD", location: str = "median", alpha: float = 0.05, *, nan_policy: str = "omit"
) -> RobustQQ:
    """The numbers of a robust normal QQ plot. `.plot()` draws it.

    Reference: Gel, Miao and Gastwirth (2005).

    Parameters
    ----------
    {x}
    scale : {"MAD", "J", "classical"}
        1.4826 times the median distance from the median, J (see `j_maad`), or the standard deviation.
    location : {"median", "mean"}
        The centre.
    alpha : float
        A value is listed as an outlier beyond this normal tail. A normal sample has about n alpha on each side.
    {nan_policy}

    Returns
    -------
    RobustQQ
        The `.location` and `.scale`, the sorted standardised values `.y`, their normal quantiles `.x`, and the
        `.left_outliers` and `.right_outliers` among `.y`.

    See Also
    --------
    j_maad : A robust standard deviation.
    shapiro_test : Normality by Shapiro and Wilk's W.

    Examples
    --------
    >>> from gofpower.inference import rqq
    >>> rqq([1, 2, 3, 4, 5, 6, 40]).right_outliers.round(2)
    array([12.14])
    """
    scale = inputs.option("scale", scale, "MAD", "J", "classical")
    location = inputs.option("location", location, "median", "mean")
    if (alpha := checks.probability("alpha", alpha)) >= 0.5:
        raise ValueError(f"alpha is the share of each tail, so it must be below 0.5, not {alpha:g}")
    values, dropped = inputs.sample(x, nan_policy, 2)
    inputs.require_spread(values)
    block, n = Block(values[:, None]), values.size
    fitted, offsets = block[fit], block[centered][:, 0]
    spread = {
        "MAD": 1.4826 * float(np.median(np.abs(offsets))),
        "J": robust_sd(fitted),
        "classical": fitted.sd.item() * (n / (n - 1)) ** 0.5,
    }[scale]
    if spread == 0:
        raise ValueError('the MAD of x is 0, because more than half of its values are tied: use scale="J"')
    shift = fitted.mean.item() if location == "mean" else 0.0
    y, cutoff, c = (offsets - shift) / spread, scipy.special.ndtri(alpha), 0.375 if n <= 10 else 0.5
    return RobustQQ(
        method=f"Normal QQ plot (location: {location}, scale: {scale})",
        n=n,
        dropped=dropped,
        location=(fitted.median.item() + shift) / fitted.unit.item(),
        scale=spread / fitted.unit.item(),
        left_outliers=y[y < cutoff],
        right_outliers=y[y > -cutoff],
        x=scipy.special.ndtri((np.arange(1, n + 1) - c) / (n + 1 - 2 * c)),
        y=y,
    )
