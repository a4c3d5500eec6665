"""Five distances between the empirical distribution function and a fitted law."""

from typing import Any

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.definition import POSITIVE_VALUES
from gofpower.catalog.family import LAW_FAMILIES
from gofpower.catalog.traits import at
from gofpower.common.messages import brief, nearest
from gofpower.numerics.arrays import Vector

from ..edf import anderson_darling, quadratic_distances, supremum_distances
from ..tails import Tails

_FAMILIES = {
    "cauchy": Invariance.AFFINE,
    "exponential": Invariance.SCALE,
    "gamma": Invariance.SCALE,
    "gumbel": Invariance.LOCATION_SCALE,
    "inverse_gaussian": Invariance.SCALE,
    "laplace": Invariance.AFFINE,
    "logistic": Invariance.AFFINE,
    "lognormal": Invariance.SCALE,
    "normal": Invariance.AFFINE,
    "pareto": Invariance.NONE,
    "rayleigh": Invariance.SCALE,
    "weibull": Invariance.SCALE,
}


def _check(family: Any) -> None:
    if not isinstance(family, str) or family not in _FAMILIES:
        hint = nearest(family, _FAMILIES) if isinstance(family, str) else ""
        raise ValueError(f"family must be one of {', '.join(_FAMILIES)}, not {brief(family)}. {hint}".strip())


def _support(family: str) -> tuple[float, float] | None:
    if family == "exponential":
        return POSITIVE_VALUES
    definition = LAW_FAMILIES.builtin(family)
    return at(definition.support, vars(definition.source()))


_TRAITS: dict[str, Any] = {
    "alter": Alter.LARGE,
    "check": _check,
    "null": lambda family: None if family == "gamma" else f"fitted({family})",
    "bootstrap": lambda family: "fitted(gamma)" if family == "gamma" else None,
    "invariance": lambda family: _FAMILIES[family],
    "support": _support,
    "min_n": lambda family: 2 if family in ("exponential", "pareto", "rayleigh") else 3,
}


@register_stat(label="D", **_TRAITS)
def edf_kolmogorov(block: Block, family: str = "weibull") -> Vector:
    """Kolmogorov distance from the law of a family that is fitted to the sample.

        D = max(D⁺, D⁻),  D⁺ = max_i (i/n - u_i),  D⁻ = max_i (u_i - (i - 1)/n)

    `family` is cauchy, gumbel, laplace, logistic or normal; for positive values exponential, gamma, inverse_gaussian,
    lognormal, rayleigh or weibull; or for values from 1 up pareto. Under the gamma and the inverse Gaussian the null
    distribution depends on the shape, so it is found by a parametric bootstrap.

    Reference: Stephens (1986), in Goodness-of-Fit Techniques (D'Agostino and Stephens, editors), Dekker, chapter 4.
    """
    return block[_supremum, family][0]


@register_stat(label="V", **_TRAITS)
def edf_kuiper(block: Block, family: str = "weibull") -> Vector:
    """Kuiper distance from the law of a family that is fitted to the sample.

        V = D⁺ + D⁻,  D⁺ = max_i (i/n - u_i),  D⁻ = max_i (u_i - (i - 1)/n)

    `family` is cauchy, gumbel, laplace, logistic or normal; for positive values exponential, gamma, inverse_gaussian,
    lognormal, rayleigh or weibull; or for values from 1 up pareto. Under the gamma and the inverse Gaussian the null
    distribution depends on the shape, so it is found by a parametric bootstrap.

    Reference: Stephens (1986), in Goodness-of-Fit Techniques (D'Agostino and Stephens, editors), Dekker, chapter 4.
    """
    return block[_supremum, family][1]


@register_stat(label="W^2", **_TRAITS)
def edf_cramer_von_mises(block: Block, family: str = "weibull") -> Vector:
    """Cramér-von Mises distance from the law of a family that is fitted to the sample.

        W² = 1/(12n) + Σ (u_i - (2i - 1)/(2n))²

    `family` is cauchy, gumbel, laplace, logistic or normal; for positive values exponential, gamma, inverse_gaussian,
    lognormal, rayleigh or weibull; or for values from 1 up pareto. Under the gamma and the inverse Gaussian the null
    distribution depends on the shape, so it is found by a parametric bootstrap.

    Reference: Stephens (1986), in Goodness-of-Fit Techniques (D'Agostino and Stephens, editors), Dekker, chapter 4.
    """
    return block[_quadratic, family][0]


@register_stat(label="U^2", **_TRAITS)
def edf_watson(block: Block, family: str = "weibull") -> Vector:
    """Watson distance from the law of a family that is fitted to the sample.

        U² = 1/(12n) + Σ (u_i - (2i - 1)/(2n))² - n (ū - 1/2)²,  ū the mean of the u_i

    `family` is cauchy, gumbel, laplace, logistic or normal; for positive values exponential, gamma, inverse_gaussian,
    lognormal, rayleigh or weibull; or for values from 1 up pareto. Under the gamma and the inverse Gaussian the null
    distribution depends on the shape, so it is found by a parametric bootstrap.

    Reference: Stephens (1986), in Goodness-of-Fit Techniques (D'Agostino and Stephens, editors), Dekker, chapter 4.
    """
    return block[_quadratic, family][1]


@register_stat(label="A^2", **_TRAITS)
def edf_anderson_darling(block: Block, family: str = "weibull") -> Vector:
    """Anderson-Darling distance from the law of a family that is fitted to the sample.

        A² = -n - (1/n) Σ [(2i - 1) ln u_i + (2n + 1 - 2i) ln(1 - u_i)]

    `family` is cauchy, gumbel, laplace, logistic or normal; for positive values exponential, gamma, inverse_gaussian,
    lognormal, rayleigh or weibull; or for values from 1 up pareto. Under the gamma and the inverse Gaussian the null
    distribution depends on the shape, so it is found by a parametric bootstrap.

    Reference: Stephens (1986), in Goodness-of-Fit Techniques (D'Agostino and Stephens, editors), Dekker, chapter 4.
    """
    return anderson_darling(*block[_tails, family][1:])


def _tails(block: Block, family: str) -> Tails:
    u, log_u, log_v = LAW_FAMILIES.builtin(family).source().tails(block)
    if family == "exponential" and (with_zero := block.sorted[0] == 0).any():  # these tests need positive values
        for each in (u, log_u, log_v):
            each[:, with_zero] = np.nan
    return u, log_u, log_v


def _supremum(block: Block, family: str) -> tuple[Vector, Vector]:
    return supremum_distances(block[_tails, family][0])


def _quadratic(block: Block, family: str) -> tuple[Vector, Vector]:
    return quadratic_distances(block[_tails, family][0])
