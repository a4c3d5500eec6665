"""EDF statistics against a fitted law, by kind and family."""

from ..common.messages import brief, nearest
from .registry import normalized
from .statistic import Statistic, stat

KINDS = ("kolmogorov", "kuiper", "cramer_von_mises", "watson", "anderson_darling")


def edf_stat(kind: str, family: str) -> Statistic:
    """A distance between a sample and the law of a family that is fitted to it.

    The value is the plain D, V, W², U² or A², with no factor for the sample size. The fit is by maximum likelihood,
    except that the normal law's variance has the divisor n - 1, as in `scipy.stats.goodness_of_fit`. A sample that
    cannot be fitted counts as failed in a simulation.

    Parameters
    ----------
    kind : {"kolmogorov", "kuiper", "cramer_von_mises", "watson", "anderson_darling"}
        The distance.
    family : str
        "cauchy", "gumbel" (for maxima), "laplace", "logistic" or "normal"; or "exponential", "gamma",
        "inverse_gaussian", "lognormal", "rayleigh" or "weibull", which start at 0; or "pareto", which starts at 1.
        Under the gamma and the inverse Gaussian the null distribution depends on the shape, so it is found by a
        parametric bootstrap.

    Returns
    -------
    Statistic
        Large values reject, and its null is that family.

    See Also
    --------
    pit : These and other distances from any continuous law or fitted family.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.edf_stat("anderson_darling", "gamma")
    stat("edf_anderson_darling(family='gamma')")
    """
    for argument, value, example in (("kind", kind, "anderson_darling"), ("family", family, "weibull")):
        if not isinstance(value, str):
            raise TypeError(f"{argument} must be a name such as {example!r}, not {brief(value)}")
    if normalized(kind) not in KINDS:
        raise ValueError(f"kind must be one of {', '.join(KINDS)}, not {brief(kind)}. {nearest(kind, KINDS)}")
    return stat(f"edf_{normalized(kind)}", family=normalized(family))
