"""Measures of spread and inequality."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..catalog.block import Block
from ..catalog.features import Fit, fit
from ..common import checks
from ..common.alignment import aligned
from ..common.errors import warn
from ..common.floats import Numbers
from ..engine.limits import require_memory
from ..figures.drawing import single_panel
from ..numerics.arrays import Vector
from ..numerics.rounding import relative_noise
from ..simulation import data
from . import inputs
from .parameters import documented
from .result_types import Description, Measure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def robust_sd(fitted: Fit) -> float:
    """J, in the units of `fit`."""
    return math.sqrt(math.pi / 2) * fitted.deviation.item()


@documented
def j_maad(x: Numbers, *, nan_policy: str = "omit") -> Measure:
    """The robust standard deviation J = √(π/2) mean|x - median|, which estimates σ for normal data.

    Reference: Gastwirth (1982).

    Parameters
    ----------
    {x}
    {nan_policy}

    Returns
    -------
    Measure
        A float that also has the number of values used in `.n`, and of those left out in `.dropped`.

    See Also
    --------
    cd : The coefficient of dispersion.
    sj_test : Normality against heavy tails.

    Examples
    --------
    >>> from gofpower.inference import j_maad
    >>> round(j_maad([1, 2, 4, 9]), 4)
    3.1333
    """
    values, dropped = inputs.sample(x, nan_policy, 1)
    fitted = Block(values[:, None])[fit]
    return Measure(robust_sd(fitted) / fitted.unit.item(), values.size, dropped)


@documented
def cd(x: Numbers, *, nan_policy: str = "omit") -> Measure:
    """The coefficient of dispersion, mean|x - median| / median.

    It is meant for positive data. A negative median gives a negative value, with a warning.

    Reference: Gastwirth (1988); Bonett and Seier (2006).

    Parameters
    ----------
    {x}
    {nan_policy}

    Returns
    -------
    Measure
        A float that also has the number of values used in `.n`, and of those left out in `.dropped`.

    See Also
    --------
    j_maad : A robust standard deviation.
    gini_index : The Gini index.

    Examples
    --------
    >>> from gofpower.inference import cd
    >>> cd([1, 2, 4])
    0.5
    """
    values, dropped = inputs.sample(x, nan_policy, 1)
    fitted = Block(values[:, None])[fit]
    if fitted.median.item() == 0:
        raise ValueError("the median of x is 0, and the coefficient of dispersion divides by it")
    if fitted.median.item() < 0:
        warn("the median of x is negative, and so is the coefficient of dispersion: it is meant for positive data")
    return Measure(fitted.deviation.item() / fitted.median.item(), values.size, dropped)


def _gini(ordered: Vector, noise: float = 0.0) -> float:
    n = ordered.size
    total = math.fsum(ordered)
    if abs(total) <= max(noise / 3, 2**-52) * np.abs(ordered).sum():
        raise ValueError("the mean of x is 0, and the Gini index divides by it")
    return float(np.sum(np.arange(1 - n, n, 2) * (ordered - ordered[n // 2]))) / ((n - 1) * total)


@documented
def gini_index(x: Numbers, *, nan_policy: str = "omit") -> Measure:
    """The Gini index: the mean of abs(x_i - x_j) over the pairs i < j, divided by twice the mean of x.

    This is n/(n - 1) times the form that averages over all n² pairs, so that it can reach 1.

    Negative values can put it outside [0, 1], and then it comes with a warning.

    Reference: Gini (1912).

    Parameters
    ----------
    {x}
    {nan_policy}

    Returns
    -------
    Measure
        A float that also has the number of values used in `.n`, and of those left out in `.dropped`.

    See Also
    --------
    lorenz_curve : The Lorenz curve.
    cd : The coefficient of dispersion.

    Examples
    --------
    >>> from gofpower.inference import gini_index
    >>> gini_index([0, 0, 0, 7])
    1.0
    """
    values, dropped = inputs.sample(x, nan_policy, 2)
    ordered = np.sort(values)
    index = _gini(ordered * inputs.unit_of(values), relative_noise(ordered[:, None]).item())
    if ordered[0] < 0 and not 0 <= index <= 1:
        warn(f"x has negative values, which put the Gini index ({index:.4g}) outside [0, 1]: it is not meant for them")
    return Measure(index, values.size, dropped)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class LorenzCurve(Description):
    """The poorest share `p` holds the share `l` of the total.

    `gini` is the Gini index, `rmd` the relative mean deviation, and `l_half` the curve at p = 1/2.
    """

    gini: float
    rmd: float
    l_half: float
    p: Vector = field(repr=False)
    l: Vector = field(repr=False)  # noqa: E741

    @documented
    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """The curve under the diagonal of equality.

        Parameters
        ----------
        {ax}
        {title}

        Returns
        -------
        matplotlib.figure.Figure
            The figure, which `.savefig` writes to a file.

        See Also
        --------
        lorenz_curve : The Lorenz curve.

        Examples
        --------
        >>> from gofpower.inference import lorenz_curve
        >>> figure = lorenz_curve([1, 1, 2, 4]).plot(title="Trial 1")
        >>> figure.axes[0].get_title()
        'Trial 1'
        """
        figure, ax = single_panel.panel(ax, title or self.method, "Share of the population", "Share of the total", True)
        shown = np.unique(np.linspace(0, self.p.size - 1, 4000).round().astype(int))
        p, share = self.p[shown], self.l[shown]
        ax.fill_between(p, share, p, color=single_panel.BLUE, alpha=0.15, linewidth=0)
        ax.plot([0, 1], [0, 1], color=single_panel.GREY, linewidth=1)
        ax.plot(p, share, color=single_panel.BLUE)
        summary = f"RMD = {self.rmd:.3f}\nGini = {self.gini:.3f}\nL(1/2) = {self.l_half:.3f}"
        ax.text(0.04, 0.96, summary, transform=ax.transAxes, va="top", linespacing=1.5)
        ax.set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
        return figure


def _ratios(sizes: Vector, weight: Any, repeat: bool, nan_policy: str) -> tuple[Vector, int]:
    weights = data.finite_values(weight, nan_policy, name="weight")
    if weights.size != sizes.size:
        raise ValueError(f"weight must have one value for each of the {sizes.size} of data, not {weights.size}")
    data.refuse_where(sizes, sizes <= 0, "with weight, the data must be positive", "data")
    data.refuse_where(weights, weights < 0, "weights cannot be negative", "weight")
    data.refuse_where(weights, repeat & (weights % 1 > 0), "mul=True needs whole numbers", "weight")
    kept = ~np.isnan(sizes + weights * 0)
    inputs.require_size(int(kept.sum()), 1, "data")
    sizes, weights = sizes[kept], weights[kept]
    ratios = weights * inputs.unit_of(weights) * (sizes.min() / sizes)
    if repeat:
        copies = np.clip(weights, 1, 1e30)
        require_memory(6 * int(copies.sum()), f"mul=True with weights that add up to {copies.sum():g}")
        ratios = np.repeat(ratios, copies.astype(np.intp))
    return ratios, int((~kept).sum())


@documented
def lorenz_curve(
    data: Numbers, weight: Numbers | None = None, mul: bool = False, *, nan_policy: str = "omit"
) -> LorenzCurve:
    """The Lorenz curve of non-negative values, or of the ratios weight/data.

    Reference: Gastwirth (1972).

    Parameters
    ----------
    data : array_like
        The values, none of them negative. With `weight` they must be positive.
    weight : array_like, optional
        Not a frequency. If `data` are the populations of districts and `weight` their seats, the curve is that of seats
        per head. Two pandas columns are matched by their index.
    mul : bool
        List each ratio once for each seat, and once if there is none.
    {nan_policy}

    Returns
    -------
    LorenzCurve
        The curve (`.p`, `.l`), on which the poorest share p holds the share l of the total, with the Gini index
        `.gini`, the relative mean deviation `.rmd` and the height `.l_half` at p = 1/2. `.plot()` draws it.

    See Also
    --------
    gini_index : The Gini index.

    Examples
    --------
    >>> from gofpower.inference import lorenz_curve
    >>> lorenz_curve([1, 1, 2, 4]).l_half
    0.25
    """
    return _lorenz(data, weight, checks.switch("mul", mul), nan_policy)


def _lorenz(given: Any, weight: Any, repeat: bool, nan_policy: str) -> LorenzCurve:
    given, weight = aligned(data=given, weight=weight)
    values = data.finite_values(given, nan_policy, name="data")
    if weight is not None:
        values, dropped = _ratios(values, weight, repeat, nan_policy)
    elif repeat:
        raise ValueError("mul=True needs weight")
    else:
        data.refuse_where(values, values < 0, "a Lorenz curve needs values that are not negative", "data")
        values, dropped = data.one_sample(values, nan_policy, "data")
    inputs.require_size(values.size, 2, "data")
    if not values.any():
        raise ValueError(f"{'data' if weight is None else 'weight'} is all 0, so there is no total to share")
    ordered = np.sort(values) * inputs.unit_of(values)
    held, excess = np.r_[0, np.cumsum(ordered)], ordered - ordered[0]
    p, share = np.arange(ordered.size + 1) / ordered.size, held / held[-1]
    return LorenzCurve(
        method="Lorenz curve",
        n=ordered.size,
        dropped=dropped,
        gini=_gini(ordered),
        rmd=float(np.abs(excess - excess.mean()).sum() / held[-1]),
        l_half=float(np.interp(0.5, p, share)),
        p=p,
        l=share,
    )
