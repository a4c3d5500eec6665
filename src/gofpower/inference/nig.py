"""The normal inverse Gaussian law with given moments."""

import math
from dataclasses import dataclass

from ..catalog.parameters import Parameter, above
from ..common import checks
from .parameters import documented
from .result_types import Description


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class NigParameters(Description[None]):
    """The law is `scipy.stats.norminvgauss(alpha * delta, beta * delta, mu, delta)`."""

    alpha: float
    beta: float
    delta: float
    mu: float


@documented
def nig_parameter(
    mean: float, variance: float, kurtosis: float, skewness: float, *, nan_policy: str = "omit"
) -> NigParameters:
    """The parameters of the normal inverse Gaussian law that has these moments.

    Reference: Barndorff-Nielsen and Blæsild (1983).

    Parameters
    ----------
    mean : float
        The mean.
    variance : float
        The variance, which must be positive.
    kurtosis : float
        The excess kurtosis, which is 0 for the normal law. It must exceed 5/3 of the squared skewness.
    skewness : float
        The skewness, of either sign.
    nan_policy : {"omit", "raise"}
        No moment can be left out, so NaN is an error under either policy.

    Returns
    -------
    NigParameters
        `.alpha`, `.beta`, `.delta` and `.mu`. The law is `scipy.stats.norminvgauss(alpha * delta, beta * delta, mu,
        delta)`.

    See Also
    --------
    gofpower.law : A law, with its density and distribution function.

    Examples
    --------
    >>> from gofpower.inference import nig_parameter
    >>> law = nig_parameter(0, 1, 3, 0)
    >>> law.alpha, law.beta, law.delta, law.mu
    (1.0, 0.0, 1.0, 0.0)
    """
    checks.choice("nan_policy", nan_policy, "raise", "omit")
    given = {"mean": mean, "variance": variance, "kurtosis": kurtosis, "skewness": skewness}
    mean, variance, kurtosis, skewness = (
        Parameter(name, 0, float, above(0) if name == "variance" else None).checked("nig_parameter", value)
        for name, value in given.items()
    )
    sd, square = math.sqrt(variance), skewness * skewness
    a, b = 3 * kurtosis - 4 * square, 3 * kurtosis - 5 * square
    if not b > 0:
        raise ValueError(
            f"no normal inverse Gaussian law has skewness {skewness:g} and excess kurtosis {kurtosis:g}: "
            f"the kurtosis must exceed 5/3 of the squared skewness, {5 * square / 3:g}"
        )
    return NigParameters(
        method="Normal inverse Gaussian parameters",
        n=None,
        alpha=3 * math.sqrt(a) / b / sd,
        beta=3 * skewness / b / sd,
        delta=3 * sd * math.sqrt(b) / a,
        mu=mean - 3 * sd * skewness / a,
    )
