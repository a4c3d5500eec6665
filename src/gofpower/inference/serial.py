"""Tests of serial dependence and of trend."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import scipy
from numpy.typing import NDArray

from ..catalog.alter import Alter
from ..catalog.statistic import stat
from ..common import checks
from ..common.errors import warn
from ..common.floats import Numbers
from ..figures.drawing import single_panel
from ..numerics.arrays import Vector
from ..results.test_result import TestResult
from ..simulation import data
from ..simulation.one_sample import statcompute
from . import inputs
from .parameters import documented
from .result_types import verdict

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DEPENDENCE = {Alter.TWO_SIDED: "two-sided", Alter.LESS: "positive_correlated", Alter.GREATER: "negative_correlated"}
_TREND = {Alter.TWO_SIDED: "two-sided", Alter.LESS: "decreasing", Alter.GREATER: "increasing"}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BartelsResult(TestResult):
    """`rvn` is von Neumann's ratio of the ranks, which is near 2 for independent values."""

    rvn: float


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class CoxStuartResult(TestResult):
    """The statistic counts the rises among the `n_pairs` pairs that are not tied."""

    n_pairs: int


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BoxPierceResult(TestResult):
    """`acf` has the autocorrelations at lags 1 to `df`."""

    df: int
    acf: Vector

    @documented
    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """A spike at each lag, and dashed lines at ±1.96/√n.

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
        box_pierce_test : Autocorrelation up to a lag.

        Examples
        --------
        >>> from gofpower.inference import box_pierce_test
        >>> figure = box_pierce_test([1, 2, 3, 4, 5], lag=2).plot(title="Trial 1")
        >>> figure.axes[0].get_title()
        'Trial 1'
        """
        figure, ax = single_panel.panel(ax, title or self.method, "Lag", "Autocorrelation")
        ax.vlines(np.arange(1, self.df + 1), 0, self.acf, color=single_panel.BLUE, linewidth=2)
        ax.axhline(0, color=single_panel.GREY, linewidth=0.8)
        for sign in (-1, 1):
            ax.axhline(sign * 1.96 / math.sqrt(self.n), color=single_panel.GREY, linewidth=1, linestyle="--")
        ax.set_xlim(0.5, self.df + 0.5)
        ax.locator_params(axis="x", integer=True, min_n_ticks=1)
        return figure


@documented
def bartels_test(x: Numbers, alternative: str = "two-sided", *, nan_policy: str = "omit") -> BartelsResult:
    """Test randomness against dependence at lag 1, by the ranks' successive differences.

    Reference: Bartels (1982).

    Parameters
    ----------
    x : array_like
        The series, in order of time. Where a value is missing, the series closes up.
    {alternative}
    {nan_policy}

    Returns
    -------
    BartelsResult
        `.statistic`, `.pvalue` and `.decision`, with von Neumann's ratio of the ranks `.rvn`, which is near 2 for
        independent values.

    See Also
    --------
    runs_test : Randomness by runs about the median.
    box_pierce_test : Autocorrelation up to a lag.

    Examples
    --------
    >>> from gofpower.inference import bartels_test
    >>> round(bartels_test([1, 2, 3, 4, 5]).rvn, 6)
    0.4
    """
    tail = inputs.tail_option("alternative", alternative, *DEPENDENCE.values())
    values, dropped = inputs.sample(x, nan_policy, 3)
    found = statcompute(stat("bartels", alter=tail), values)
    return BartelsResult(
        method=f"Bartels test of randomness ({DEPENDENCE[tail]})",
        n=values.size,
        dropped=dropped,
        rvn=2 + 2 * found.statistic / math.sqrt(values.size),
        **verdict(found.statistic, found.pvalue),
    )


@documented
def cox_stuart_test(x: Numbers, alternative: str = "two-sided", *, nan_policy: str = "omit") -> CoxStuartResult:
    """Test for a monotone trend, by the signs of the second half of the series less the first.

    Tied pairs are discarded. If all are tied, the p-value is 1, with a warning and no decision.

    Reference: Cox and Stuart (1955).

    Parameters
    ----------
    x : array_like
        The series, in order of time. Where a value is missing, the series closes up.
    alternative : {"two-sided", "increasing", "decreasing"}
        The direction of the trend.
    {nan_policy}

    Returns
    -------
    CoxStuartResult
        `.statistic`, `.pvalue` and `.decision`. The statistic counts the rises among the `.n_pairs` pairs that are not
        tied.

    See Also
    --------
    bartels_test : Dependence at lag 1, by ranks.
    runs_test : Randomness by runs about the median.

    Examples
    --------
    >>> from gofpower.inference import cox_stuart_test
    >>> cox_stuart_test([9.8, 9.9, 10.0, 9.8, 9.2, 9.4, 9.5, 9.6, 9.8, 9.3, 8.9, 8.7, 9.2, 9.3]).pvalue
    0.015625
    """
    tail = inputs.tail_option("alternative", alternative, *_TREND.values())
    values, dropped = inputs.sample(x, nan_policy, 2)
    early, late = values[: values.size // 2], values[(values.size + 1) // 2 :]
    untied = early != late
    if untied.any():
        found = statcompute(stat("cox_stuart", alter=tail), np.r_[early[untied], late[untied]])
        outcome = verdict(found.statistic, found.pvalue)
    else:
        cause = "is constant" if values.min() == values.max() else "repeats its first half"
        warn(f"x {cause}: all pairs are ties, so the Cox-Stuart test has no evidence either way")
        outcome = {"statistic": 0.0, "pvalue": 1.0, "decision": {0.05: None}}
    return CoxStuartResult(
        method=f"Cox-Stuart test of trend ({_TREND[tail]})",
        n=values.size,
        dropped=dropped,
        n_pairs=int(untied.sum()),
        **outcome,
    )


def _lagged_sums(series: Vector, lag: int) -> Vector:
    """Σ x_i x_(i+h), for h = 0 to `lag`."""
    length = scipy.fft.next_fast_len(series.size + lag, real=True)
    return scipy.fft.irfft(np.abs(scipy.fft.rfft(series, length)) ** 2, length)[: lag + 1]


def _autocorrelations(values: Vector, present: NDArray[np.bool_], lag: int) -> Vector:
    """Of a series that has these values where `present`. As in R, a lag's sum is divided by its pairs plus the lag."""
    values = values * inputs.unit_of(values)
    values -= np.median(values)  # exact where the offset is huge, unlike the mean
    series = np.zeros(present.size)
    series[present] = values - values.mean()
    pairs = np.rint(_lagged_sums(present.astype(np.float64), lag))
    if not pairs.all():
        raise ValueError(f"x has so many NaN that no two of its values are {np.argmin(pairs)} apart")
    covariances = _lagged_sums(series, lag) / (pairs + np.arange(lag + 1))
    return np.clip(covariances[1:] / covariances[0], -1, 1)


@documented
def box_pierce_test(x: Numbers, lag: int = 1, *, nan_policy: str = "omit") -> BoxPierceResult:
    """Test for autocorrelation up to a lag, by n times the sum of the squared autocorrelations.

    Reference: Box and Pierce (1970).

    Parameters
    ----------
    x : array_like
        The series, at equal steps of time. A missing value keeps its place, as in R: each lag sums the products of its
        complete pairs, and n counts the values that are present.
    lag : int
        The greatest lag, which must be less than n.
    {nan_policy}

    Returns
    -------
    BoxPierceResult
        `.statistic`, `.pvalue` and `.decision`, with the autocorrelations at lags 1 to `.df` in `.acf`. `.plot()` draws
        them.

    See Also
    --------
    bartels_test : Dependence at lag 1, by ranks.

    Examples
    --------
    >>> from gofpower.inference import box_pierce_test
    >>> box_pierce_test([1, 2, 3, 4, 5], lag=2).acf.round(6)
    array([ 0.4, -0.1])
    """
    lag = checks.whole_number("lag", lag)
    values, dropped = inputs.sample(x, nan_policy, 2)
    if lag >= values.size:
        raise ValueError(f"lag must be less than n = {values.size}, not {lag}")
    inputs.require_spread(values)
    acf = _autocorrelations(values, ~np.isnan(data.as_floats(x)), lag)
    statistic = values.size * np.square(acf).sum()
    return BoxPierceResult(
        method="Box-Pierce test of autocorrelation",
        n=values.size,
        dropped=dropped,
        df=lag,
        acf=acf,
        **verdict(statistic, scipy.special.chdtrc(lag, statistic)),
    )
