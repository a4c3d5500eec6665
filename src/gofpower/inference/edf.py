"""Tests that compare the empirical distribution function with a given or a fitted one."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import scipy

from ..catalog.block import Block
from ..catalog.features import fit
from ..catalog.statistic import stat
from ..common.floats import Numbers
from ..common.messages import brief
from ..engine.options import Seed
from ..figures.drawing import single_panel
from ..numerics.arrays import Vector
from ..results.test_result import TestResult
from ..simulation import data
from ..simulation.one_sample import evaluate
from . import inputs
from .catalogued import down_to, tested
from .given_cdf import given_cdf, refuse_jumps
from .parameters import Cdf, documented
from .result_types import verdict

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LAPLACE = {
    "A2": "laplace_anderson_darling",
    "W2": "laplace_cramer_von_mises",
    "U2": "laplace_watson",
    "D": "laplace_kolmogorov_smirnov",
    "V": "laplace_kuiper",
}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class KolmogorovResult(TestResult):
    """A test by the largest gap between two distribution functions."""

    _ordered: Vector = field(repr=False)
    _cdf: Callable[[Vector], Vector] = field(repr=False)
    _alternative: str = field(default="two-sided", repr=False)

    @documented
    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """The two distribution functions, and the gap that is the statistic.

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
        kolmogorov_test : Fit to a law with known parameters.
        lilliefors_test : Fit to a normal or an exponential law with estimated parameters.

        Examples
        --------
        >>> from gofpower.inference import kolmogorov_test
        >>> figure = kolmogorov_test([0.1, 0.2, 0.3, 0.4], "uniform").plot(title="Trial 1")
        >>> figure.axes[0].get_title()
        'Trial 1'
        """
        figure, ax = single_panel.panel(ax, title or self.method, "x", "Distribution function")
        x, steps = self._ordered, np.arange(self.n + 1) / self.n
        heights = self._cdf(x)
        above = np.where(self._alternative == "less", -1, steps[1:] - heights)
        below = np.where(self._alternative == "greater", -1, heights - steps[:-1])
        i, gap_is_above = int(np.maximum(above, below).argmax()), above.max() >= below.max()
        margin = 0.05 * (x[-1] - x[0] or abs(x[0]) or 1)
        grid = np.union1d(np.linspace(x[0] - margin, x[-1] + margin, 400), x[:: 1 + self.n // 1000])
        ax.step(np.r_[grid[0], x, grid[-1]], np.r_[steps, 1], where="post", color=single_panel.BLUE, label="Data")
        ax.plot(grid, self._cdf(grid), color=single_panel.GREY, linewidth=1.2, label="Null law")
        ends = [heights[i], steps[i + int(gap_is_above)]]
        ax.plot([x[i], x[i]], ends, color=single_panel.RED, linewidth=2.5, label=f"Gap = {self.statistic:.3f}")
        ax.legend(loc="lower right", frameon=False)
        return figure


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class LaplaceResult(TestResult):
    """The Anderson-Darling, Cramér-von Mises, Watson, Kolmogorov (times √n) and Kuiper (times √n) statistics."""

    a2: float
    w2: float
    u2: float
    d: float
    v: float


@documented
def kolmogorov_test(
    x: Numbers,
    cdf: Cdf = "norm",
    args: float | Sequence[float] = (),
    alternative: str = "two-sided",
    *,
    nan_policy: str = "omit",
) -> KolmogorovResult:
    """Test a continuous law that is fully specified, with an exact p-value.

    Reference: Kolmogorov (1933).

    Parameters
    ----------
    {x}
    cdf : str, law or callable
        The name of a law in `scipy.stats`, an object that has a `.cdf`, or a distribution function. A discrete law is
        refused.
    args : sequence of float
        Its parameters, in SciPy's order. If they were estimated from x, use `lilliefors_test` instead.
    alternative : {"two-sided", "greater", "less"}
        "greater" means that the true distribution function lies above `cdf`.
    {nan_policy}

    Returns
    -------
    KolmogorovResult
        `.statistic`, `.pvalue` and `.decision`. `.plot()` draws the two distribution functions and the largest gap.

    See Also
    --------
    lilliefors_test : Fit to a normal or an exponential law with estimated parameters.

    Examples
    --------
    >>> from gofpower.inference import kolmogorov_test
    >>> round(kolmogorov_test([0.1, 0.2, 0.3, 0.4], "uniform").pvalue, 4)
    0.0674
    """
    alternative = inputs.option("alternative", alternative, "two-sided", "greater", "less")
    values, dropped = inputs.sample(x, nan_policy, 1)
    ordered, function = np.sort(values), given_cdf(cdf, args)
    with np.errstate(all="ignore"):
        heights = function(ordered)
    if heights.shape != ordered.shape or not ((heights >= 0) & (heights <= 1)).all():
        raise ValueError(f"cdf with args={brief(args)} must give a probability for each value, not {brief(heights)}")
    if (np.diff(heights) < -1e-9).any():
        raise ValueError("cdf is not a distribution function: it falls between two values of x")
    refuse_jumps(function, ordered)
    found = scipy.stats.ks_1samp(heights, lambda u: u, alternative=alternative, method="exact")
    return KolmogorovResult(
        method="Kolmogorov test" + (f" of {cdf}" if isinstance(cdf, str) else "") + f" ({alternative})",
        n=values.size,
        dropped=dropped,
        _ordered=ordered,
        _cdf=function,
        _alternative=alternative,
        **verdict(found.statistic, found.pvalue),
    )


def _normal_cdf(mean: float, sd: float, x: Vector) -> Vector:
    return scipy.special.ndtr((x - mean) / sd)


def _exponential_cdf(mean: float, x: Vector) -> Vector:
    return -np.expm1(-np.maximum(x, 0) / mean)


@documented
def lilliefors_test(
    x: Numbers,
    dist: str = "norm",
    method: str = "auto",
    n_sim: int = 10_000,
    seed: Seed = None,
    *,
    nan_policy: str = "omit",
) -> KolmogorovResult:
    """Test the normal or the exponential law, with parameters estimated from x.

    Reference: Lilliefors (1967, 1969); Dallal and Wilkinson (1986).

    Parameters
    ----------
    {x}
    dist : {"norm", "expon"}
        The normal law, or the exponential law that starts at 0.
    method : {"auto", "approximation", "simulation"}
        How the p-value is found. Only the normal law has an approximation, and "auto" takes it where there is one.
    {n_sim}
    {seed}
    {nan_policy}

    Returns
    -------
    KolmogorovResult
        `.statistic`, `.pvalue` and `.decision`. `.plot()` draws the two distribution functions and the largest gap.

    See Also
    --------
    kolmogorov_test : Fit to a law with known parameters.
    shapiro_test : Normality by Shapiro and Wilk's W.

    Examples
    --------
    >>> from gofpower.inference import lilliefors_test
    >>> round(lilliefors_test([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44]).statistic, 4)
    0.2053
    """
    normal = inputs.option("dist", dist, "norm", "expon") == "norm"
    method = inputs.option("method", method, "auto", "approximation", "simulation")
    if method == "approximation" and not normal:
        raise ValueError('there is no approximation for dist="expon": use method="simulation"')
    statistic = stat("lilliefors" if normal else "lilliefors_exponential")
    values, dropped = inputs.sample(x, nan_policy, 5 if normal else 2)
    data.check_support(statistic, data.as_floats(x))
    found = tested(statistic, values, method == "simulation" or not normal, n_sim, seed)
    block = Block(values[:, None])
    unit, median, excess, sd, _ = (column.item() for column in block[fit])
    mean, sd = (median + excess) / unit, sd / unit * (block.n / (block.n - 1)) ** 0.5
    return KolmogorovResult(
        method=f"Lilliefors test of the {'normal' if normal else 'exponential'} law",
        dropped=dropped,
        _ordered=block.sorted[:, 0],
        _cdf=functools.partial(_normal_cdf, mean, sd) if normal else functools.partial(_exponential_cdf, mean),
        **found,
    )


@documented
def laplace_test(
    x: Numbers, option: str = "A2", n_sim: int = 10_000, seed: Seed = None, *, nan_policy: str = "omit"
) -> LaplaceResult:
    """Test the Laplace law, fitted by maximum likelihood, with a p-value from `n_sim` simulated samples.

    Reference: Puig and Stephens (2000).

    Parameters
    ----------
    {x}
    option : {"A2", "W2", "U2", "D", "V"}
        The statistic that is tested: Anderson-Darling, Cramér-von Mises, Watson, Kolmogorov or Kuiper.
    {n_sim}
    {seed}
    {nan_policy}

    Returns
    -------
    LaplaceResult
        `.statistic`, `.pvalue` and `.decision` of the chosen statistic, and all five as `.a2`, `.w2`, `.u2`, `.d` and
        `.v`. The last two are multiplied by √n.

    See Also
    --------
    gofpower.battery : Many tests on one sample, with one overall p-value.
    lilliefors_test : Fit to a normal or an exponential law with estimated parameters.

    Examples
    --------
    >>> from gofpower.inference import laplace_test
    >>> laplace_test([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44], seed=1).decision
    {0.05: False}
    """
    option = inputs.option("option", option, *_LAPLACE)
    values, dropped = inputs.sample(x, nan_policy, 3)
    found, block = tested(down_to(_LAPLACE[option], 3), values, True, n_sim, seed), Block(values[:, None])
    found |= {symbol.lower(): evaluate(stat(name), block)[0].item() for symbol, name in _LAPLACE.items()}
    return LaplaceResult(method=f"Test of the Laplace law by {option}", dropped=dropped, **found)
