"""The public calls that make a law from others. Shifts and scales are the operators of `Law`."""

import math
from collections.abc import Iterable

from .law import Law, LawKey, composed_law


def mixture(laws: Iterable[LawKey], weights: Iterable[float] | None = None) -> Law:
    """A law whose every value comes from one of several laws, chosen at random.

    Parameters
    ----------
    laws : list of laws
        The parts, each as anything that `law` takes.
    weights : list of float, optional
        The probability of each part. They must sum to 1, and are equal by default.

    Returns
    -------
    Law
        It has a density, a distribution function and moments if all its parts do.

    See Also
    --------
    law, truncate, rounded

    Examples
    --------
    >>> import gofpower as gp
    >>> contaminated = gp.mixture(["normal", "normal(0, 3)"], [0.75, 0.25])
    >>> contaminated.var()
    3.0
    """
    return composed_law("mixture", laws, weights)


def truncate(law: LawKey, lower: float = -math.inf, upper: float = math.inf) -> Law:
    """A law given that its value lies in an interval.

    It draws as fast far out in a tail as anywhere. A function that only draws is the exception: its values outside
    the interval are drawn again, so at least 1% of them must fall inside.

    Parameters
    ----------
    law : law
        Anything that `law` takes, continuous or discrete.
    lower, upper : float, optional
        The ends of the interval, which belong to it.

    Returns
    -------
    Law

    See Also
    --------
    law, mixture, rounded

    Examples
    --------
    >>> import gofpower as gp
    >>> round(gp.truncate("normal", 10).mean(), 4)
    10.0981
    >>> gp.truncate("poisson(2)", 1).support()
    (1.0, inf)
    """
    return composed_law("truncate", law, lower, upper)


def rounded(law: LawKey, step: float = 1) -> Law:
    """A law rounded to the nearest multiple of a step, as measurements are.

    Parameters
    ----------
    law : law
        Anything that `law` takes.
    step : float, default 1
        The distance between its values. A value halfway between two of them goes to the even multiple.

    Returns
    -------
    Law
        A discrete one, with `pmf`.

    See Also
    --------
    law, mixture, truncate

    Examples
    --------
    >>> import gofpower as gp
    >>> print(gp.rounded("uniform", 0.25).pmf([0, 0.25, 0.3]).round(6))
    [0.125 0.25  0.   ]
    """
    return composed_law("rounded", law, step)
