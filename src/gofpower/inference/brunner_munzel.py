"""The two-sample rank test that allows unequal spreads."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from ..catalog.alter import Alter
from ..common import checks
from ..common.floats import Numbers
from ..numerics.arrays import Vector
from ..numerics.rounding import with_ties_restored
from ..results.test_result import TestResult
from . import inputs
from .parameters import documented
from .result_types import verdict
from .tails import student_tails

_ALTERNATIVES = {Alter.TWO_SIDED: "two-sided", Alter.LESS: "greater", Alter.GREATER: "less"}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BrunnerMunzelResult(TestResult):
    """`estimate` is that of P(X < Y) + P(X = Y)/2, and `conf_int` its two-sided interval. `n` counts both samples."""

    df: float
    estimate: float
    conf_int: tuple[float, float]

    def _lines(self) -> list[tuple[str, str]]:
        interval = "{:.7g} to {:.7g}".format(*self.conf_int)
        return [(name, interval if name == "conf_int" else text) for name, text in super()._lines()]


def _placements(values: Vector, other: Vector) -> Vector:
    """How many of the sorted `other` lie below each value, a tie counting half."""
    return (np.searchsorted(other, values, "left") + np.searchsorted(other, values, "right")) / 2


def _no_overlap(x: Vector, y: Vector) -> ValueError:
    n = x.size + y.size
    chance = "below 1e-300" if (ways := scipy.special.comb(n, x.size)) > 1e300 else f"2/{ways:.15g} = {2 / ways:.3g}"
    return ValueError(
        f"the samples do not overlap (every x is {'below' if x[0] < y[0] else 'above'} every y), so the variance of "
        f"the Brunner-Munzel statistic is zero. The two-sided permutation p-value of such a separation is {chance}"
    )


@documented
def brunner_munzel_test(
    x: Numbers, y: Numbers, alternative: str = "two-sided", alpha: float = 0.05, *, nan_policy: str = "omit"
) -> BrunnerMunzelResult:
    """Test P(X < Y) + P(X = Y)/2 = 1/2 for two independent samples, whose spreads may differ.

    Samples that do not overlap have no statistic. They raise an error that gives the permutation p-value.

    Reference: Brunner and Munzel (2000); Neubert and Brunner (2007).

    Parameters
    ----------
    x, y : array_like
        The two samples, which may differ in size.
    alternative : {"two-sided", "greater", "less"}
        "greater" means that x tends to be the larger.
    alpha : float
        The level of the decision. The confidence interval has 1 - alpha, and is not clipped to [0, 1].
    {nan_policy}

    Returns
    -------
    BrunnerMunzelResult
        `.statistic`, `.pvalue` and `.decision`, with the degrees of freedom `.df`, the `.estimate` of P(X < Y) + P(X =
        Y)/2 and its two-sided `.conf_int`.

    See Also
    --------
    levene_test : Equal variances, against any difference.

    Examples
    --------
    >>> from gofpower.inference import brunner_munzel_test
    >>> brunner_munzel_test([1, 2, 4, 6], [3, 5, 7, 8]).estimate
    0.8125
    """
    tail = inputs.tail_option("alternative", alternative, *_ALTERNATIVES.values())
    alpha = checks.probability("alpha", alpha)
    (first, dropped_x), (second, dropped_y) = inputs.sample(x, nan_policy, 2), inputs.sample(y, nan_policy, 2, "y")
    pooled = with_ties_restored(np.r_[first, second])
    inputs.require_spread(pooled, "the pooled sample")
    x, y = np.sort(pooled[: first.size]), np.sort(pooled[first.size :])
    if x[-1] < y[0] or y[-1] < x[0]:
        raise _no_overlap(x, y)
    # SciPy gives neither the degrees of freedom nor the standard error, and these leave nothing more to compute.
    below_x, below_y = _placements(x, y), _placements(y, x)
    part_x, part_y = below_x.var(ddof=1) / y.size**2 / x.size, below_y.var(ddof=1) / x.size**2 / y.size
    estimate, error = float(below_y.mean() / x.size), math.sqrt(part_x + part_y)
    df = float((part_x + part_y) ** 2 / (part_x**2 / (x.size - 1) + part_y**2 / (y.size - 1)))
    statistic, reach = (estimate - 0.5) / error, -error * float(scipy.special.stdtrit(df, alpha / 2))
    return BrunnerMunzelResult(
        method=f"Brunner-Munzel test ({_ALTERNATIVES[tail]})",
        n=x.size + y.size,
        dropped=dropped_x + dropped_y,
        df=df,
        estimate=estimate,
        conf_int=(estimate - reach, estimate + reach),
        **verdict(statistic, student_tails(statistic, df).pvalue(tail), alpha),
    )
