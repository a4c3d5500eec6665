"""Tests of uniformity as tests of any continuous law."""

from collections.abc import Iterable
from typing import Literal, overload

from ..common.checks import as_list
from .definition import is_family
from .fitted import NullKey, as_null
from .pit_evaluator import PitEvaluator
from .stat_families import family
from .statistic import Statistic, StatKey, evaluator, stat


@overload
def pit(stats: Literal["uniformity", "uniformity_extended"], null: NullKey) -> list[Statistic]: ...  # type: ignore[overload-overlap]
@overload
def pit(stats: StatKey, null: NullKey) -> Statistic: ...  # type: ignore[overload-overlap]
@overload
def pit(stats: Iterable[StatKey], null: NullKey) -> list[Statistic]: ...
def pit(stats: StatKey | Iterable[StatKey], null: NullKey) -> Statistic | list[Statistic]:
    """Apply tests of uniformity to F(x), the probability integral transform under a law or a fitted family.

    A test's p-value formula carries over for a fully specified law. After a fit it does not, and the test is
    calibrated by simulation.

    Parameters
    ----------
    stats : statistic or list of statistics
        A test of uniformity, a list of them, or the family "uniformity" or "uniformity_extended".
    null : law or FittedFamily
        A continuous law, or a result of `fitted` that has a distribution function. It becomes the tests' null.

    Returns
    -------
    Statistic or list of Statistic
        A list for a list or a family. As text, one is written "pit(kolmogorov_uniform, beta(2, 2))".

    See Also
    --------
    fitted : A family whose parameters are estimated from each sample.
    edf_stat : The five usual distances from a fitted law, computed with more digits in the tails.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.pit("kolmogorov_uniform", "beta(2, 2)").null
    law('beta(a=2, b=2)')
    >>> len(gp.pit("uniformity", "fitted(weibull)"))
    20
    """
    reference, keys = as_null(null), as_list("stats", stats)
    tests = [each for key in keys for each in (family(key) if is_family(key) else [stat(key)])]
    found = [Statistic(PitEvaluator.of(evaluator(test), reference)) for test in tests]
    return found[0] if keys[0] is stats and not is_family(stats) else found
