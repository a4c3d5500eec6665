"""Tests of normality and exponentiality as tests of the lognormal, Rayleigh and Pareto families."""

from collections.abc import Iterable
from typing import Literal, overload

from ..common.checks import as_list
from . import stat_families
from .definition import is_family
from .fitted import FittedFamily, fitted
from .statistic import Statistic, StatKey, stat, wrapped


@overload
def reduced(  # type: ignore[overload-overlap]
    stats: Literal["normality", "normality_extended", "exponentiality"], family: str | FittedFamily
) -> list[Statistic]: ...
@overload
def reduced(stats: StatKey, family: str | FittedFamily) -> Statistic: ...  # type: ignore[overload-overlap]
@overload
def reduced(stats: Iterable[StatKey], family: str | FittedFamily) -> list[Statistic]: ...
def reduced(stats: StatKey | Iterable[StatKey], family: str | FittedFamily) -> Statistic | list[Statistic]:
    """Test the lognormal family by the normality of ln x, or the Rayleigh or Pareto by exponentiality.

    Under the null, x² is exponential for the Rayleigh family, and ln(x/scale) for the Pareto. The reduction is exact,
    so a test keeps its tail and its p-value formula. A value outside the family's support is an error in a user's
    data, and its sample counts as failed in a simulation.

    Parameters
    ----------
    stats : statistic or list of statistics
        A test of normality or exponentiality, a list of them, or their family. A function of your own is given the
        reduced sample, and is bootstrapped unless it declares the invariance that makes that needless.
    family : str or FittedFamily
        "lognormal", "rayleigh" or "pareto", whose lower bound is 1. For another bound, give `fitted("pareto",
        scale=2)`. With `scale=0` the least value stands for the bound, and the n - 1 others are tested.

    Returns
    -------
    Statistic or list of Statistic
        A list for a list or a family. As text, one is written "reduced(shapiro_wilk, lognormal)".

    See Also
    --------
    pit : Tests of uniformity as tests of any continuous law.
    edf_stat : The five usual distances from a fitted law.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.reduced("exponential_gini", "fitted(pareto, scale=0)")
    stat('reduced(exponential_gini, fitted(pareto, scale=0))')
    >>> gp.reduced("shapiro_wilk", "lognormal").has_pvalue
    True
    """
    reference, keys = fitted(family), as_list("stats", stats)
    tests = [each for key in keys for each in (stat_families.family(key) if is_family(key) else [stat(key)])]
    found = [wrapped("reduced", test, reference) for test in tests]
    return found[0] if keys[0] is stats and not is_family(stats) else found
