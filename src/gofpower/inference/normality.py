"""Tests of normality by moments and by regression."""

import math
from dataclasses import dataclass

from ..catalog.statistic import stat
from ..common.floats import Numbers
from ..engine.options import Seed
from ..results.test_result import TestResult
from . import inputs
from .catalogued import down_to, tested
from .parameters import documented


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class SjResult(TestResult):
    """`ratio` is s/J."""

    ratio: float


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class JarqueBeraResult(TestResult):
    """`df` is that of the chi-squared approximation."""

    df: int = 2


@documented
def sj_test(
    x: Numbers,
    crit_values: str = "t_approximation",
    n_sim: int = 10_000,
    seed: Seed = None,
    *,
    nan_policy: str = "omit",
) -> SjResult:
    """Test normality against heavy tails, by √n (s/J - 1)/√((π - 3)/2). See `j_maad` for J.

    Reference: Gel, Miao and Gastwirth (2007).

    Parameters
    ----------
    {x}
    crit_values : {"t_approximation", "empirical"}
        The approximation has a size of 6.4% at n = 20, for a nominal 5%. "empirical" simulates the p-value.
    {n_sim}
    {seed}
    {nan_policy}

    Returns
    -------
    SjResult
        `.statistic`, `.pvalue` and `.decision`, with s/J in `.ratio`.

    See Also
    --------
    rjb_test : Normality by skewness and kurtosis.
    j_maad : A robust standard deviation.

    Examples
    --------
    >>> from gofpower.inference import sj_test
    >>> round(sj_test([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44]).ratio, 3)
    1.107
    """
    simulate = inputs.option("crit_values", crit_values, "t_approximation", "empirical") == "empirical"
    values, dropped = inputs.sample(x, nan_policy, 3)
    found, n = tested(down_to("gel_miao_gastwirth", 3), values, simulate, n_sim, seed), values.size
    ratio = found["statistic"] * math.sqrt(n / (n - 1))
    found["statistic"] = (ratio - 1) * math.sqrt(2 * n / (math.pi - 3))
    return SjResult(method="SJ test of normality against heavy tails", dropped=dropped, ratio=ratio, **found)


@documented
def rjb_test(
    x: Numbers,
    option: str = "RJB",
    crit_values: str = "chisq_approximation",
    n_sim: int = 10_000,
    seed: Seed = None,
    *,
    nan_policy: str = "omit",
) -> JarqueBeraResult:
    """Test normality by skewness and kurtosis.

    Reference: Gel and Gastwirth (2008); Jarque and Bera (1980).

    Parameters
    ----------
    {x}
    option : {"RJB", "JB"}
        "RJB" scales the moments by J (see `j_maad`), and "JB" by the standard deviation.
    crit_values : {"chisq_approximation", "empirical"}
        "empirical" simulates the p-value, which is better in small samples.
    {n_sim}
    {seed}
    {nan_policy}

    Returns
    -------
    JarqueBeraResult
        `.statistic`, `.pvalue` and `.decision`, with the degrees of freedom `.df` of the chi-squared approximation.

    See Also
    --------
    sj_test : Normality against heavy tails.
    shapiro_test : Normality by Shapiro and Wilk's W.

    Examples
    --------
    >>> from gofpower.inference import rjb_test
    >>> round(rjb_test([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44], "JB").pvalue, 4)
    0.2711
    """
    robust = inputs.option("option", option, "RJB", "JB") == "RJB"
    simulate = inputs.option("crit_values", crit_values, "chisq_approximation", "empirical") == "empirical"
    values, dropped = inputs.sample(x, nan_policy, 3)
    found = tested(down_to("robust_jarque_bera" if robust else "jarque_bera", 3), values, simulate, n_sim, seed)
    return JarqueBeraResult(method="Robust " * robust + "Jarque-Bera test of normality", dropped=dropped, **found)


@documented
def shapiro_test(x: Numbers, *, nan_policy: str = "omit") -> TestResult:
    """The Shapiro-Wilk test of normality. Past n = 5000 its p-value comes with a warning.

    Reference: Shapiro and Wilk (1965); Royston (1995).

    Parameters
    ----------
    {x}
    {nan_policy}

    Returns
    -------
    TestResult
        `.statistic`, `.pvalue` and `.decision`. The statistic is W, and small values reject.

    See Also
    --------
    gofpower.battery : Many tests on one sample, with one overall p-value.
    rqq : A robust normal QQ plot.

    Examples
    --------
    >>> from gofpower.inference import shapiro_test
    >>> round(shapiro_test([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44]).pvalue, 4)
    0.0297
    """
    values, dropped = inputs.sample(x, nan_policy, 3)
    found = tested(stat("shapiro_wilk"), values, simulate=False, n_sim=1, seed=None)
    return TestResult(method="Shapiro-Wilk test of normality", dropped=dropped, **found)
