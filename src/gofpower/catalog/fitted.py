"""A family of laws as a null hypothesis, and the call that makes one."""

import dataclasses
import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from ..common.messages import brief
from .family import LAW_FAMILIES
from .fitter import CatalogueFitter, Fitter
from .foreign_laws import is_scipy_distribution
from .labels import checked_text
from .law import Law, LawKey, ScipyLaw, law
from .own_family import OwnFitter
from .parameters import Signature
from .parsing import parse_call
from .scipy_family import ScipyFitter, by_name


@dataclass(frozen=True, repr=False)
class FittedFamily:
    """A family of laws whose parameters are estimated from each sample. Make one with `gofpower.fitted`.

    See Also
    --------
    fitted : Make one.
    pit : Tests of uniformity as tests of it.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.fitted("weibull").name
    'weibull'
    """

    _fitter: Fitter

    @property
    def name(self) -> str:
        """The family's name."""
        return self._fitter.name

    def __str__(self) -> str:
        return str(self._fitter)

    def __repr__(self) -> str:
        return str(self)


Null: TypeAlias = Law | FittedFamily

NullKey: TypeAlias = LawKey | FittedFamily
"""A null hypothesis: one law, or a fitted family, which as text is "fitted(gamma)"."""


def fitter(family: FittedFamily) -> Fitter:
    """The side of a fitted family that the rest of the package works with."""
    return family._fitter


def _own(fit: Any, draw: Any, cdf: Any, name: str | None) -> OwnFitter:
    for argument, function, usage in (
        ("fit", fit, "fit(x)"),
        ("draw", draw, "draw(rng, size, *params)"),
        ("cdf", cdf, "cdf(x, *params)"),
    ):
        if not callable(function) and not (function is None and argument == "cdf"):
            raise TypeError(f"{argument} must be a function {usage}, not {brief(function)}")
    return OwnFitter(fit, draw, cdf, "own" if name is None else checked_text("name", name))


def _catalogued(key: str, options: dict[str, Any]) -> Fitter:
    call = parse_call(key)
    if call.key.startswith("scipy.") and not call.args:
        return ScipyFitter(by_name(call.key), tuple((call.keywords | options).items()))
    definition = LAW_FAMILIES.find(call.key)
    if call.args:
        raise ValueError(f"a fitted family has no parameters, since they are estimated: write fitted({call.key})")
    bound = Signature.of(definition.source).bind(f"fitted({definition.name})", (), call.keywords | options)
    return CatalogueFitter(definition, definition.source(**bound))


def fitted(
    family: str | ScipyLaw | FittedFamily | None = None,
    /,
    *,
    fit: Callable[..., float | ArrayLike] | None = None,
    draw: Callable[..., ArrayLike] | None = None,
    cdf: Callable[..., ArrayLike] | None = None,
    name: str | None = None,
    accelerate: bool = True,
    **options: float | str,
) -> FittedFamily:
    """A null hypothesis whose parameters are estimated from each sample. It goes wherever `null=` goes.

    A test is then calibrated by the parametric bootstrap: fit the sample, draw from the fitted law, and compute
    the statistic again. A statistic that is known to have the same law under all members needs none, and gets none.

    Parameters
    ----------
    family : str or SciPy distribution, optional
        "normal", "laplace", "exponential", "gamma", "weibull", "gumbel", "logistic", "lognormal", "cauchy",
        "inverse_gaussian", "rayleigh", "pareto", "poisson" or "geometric", which have compiled fits; or a
        continuous family of `scipy.stats`, which is fitted by its own `fit`.
    fit : callable, optional
        For a family of your own: `fit(x)` returns the estimate, a number or a tuple of them. A sample on which it
        returns NaN or fails is counted in `failed`.
    draw : callable, optional
        With `fit`: `draw(rng, size, *params)` returns `size` values from the law with those parameters.
    cdf : callable, optional
        With `fit`, and needed only by `pit`: `cdf(x, *params)`, for an array x.
    name : str, optional
        With `fit`: what tables call the family.
    accelerate : bool, default True
        With `fit`: False always calls your functions themselves, once a sample.
    **options
        For SciPy's families, the keywords of their `fit`, such as `floc=0`. For "pareto", `scale` is the known
        lower bound, 1 by default, or 0 to estimate it. For "inverse_gaussian", `moments=1` takes the moment estimate.

    Returns
    -------
    FittedFamily
        Its text, such as "fitted(gamma)", may stand in its place unless it holds a function of yours.

    See Also
    --------
    pit : Tests of uniformity as tests of a fitted family.
    powcomp_fast : Its `bootstrap` argument chooses between warp speed and the full bootstrap.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.fitted("gamma")
    fitted(gamma)
    >>> gp.fitted(fit=lambda x: x.max(), draw=lambda rng, size, top: top * rng.random(size), name="flat")
    fitted(flat)
    """
    own = [key for key, value in (("fit", fit), ("draw", draw), ("cdf", cdf), ("name", name)) if value is not None]
    if family is None:
        if not own:
            raise TypeError('fitted needs a family, as in fitted("gamma"), or the functions fit= and draw=')
        if options:
            raise TypeError(f"fitted has no argument {brief(next(iter(options)))} for a family of your own")
        return FittedFamily(dataclasses.replace(_own(fit, draw, cdf, name), accelerate=accelerate))
    if own:
        raise TypeError(f"{own[0]} is for a family of your own: give either a family, or fit= and draw=")
    if isinstance(family, FittedFamily) and not options:
        return family
    if isinstance(family, str):
        return _read(family, options) if is_fitted(family) else FittedFamily(_catalogued(family, options))
    if is_scipy_distribution(family) or (inspect.isclass(family) and hasattr(family, "icdf")):
        return FittedFamily(ScipyFitter(family, tuple(options.items())))
    raise TypeError(f'a family is a name such as "gamma", or one of scipy.stats, not {brief(family)}')


def is_fitted(key: object) -> bool:
    """Whether this is a fitted family, or the text of one."""
    return isinstance(key, FittedFamily) or (isinstance(key, str) and bool(re.match(r"(?i)\s*fitted\s*\(", key)))


def _read(text: str, options: dict[str, Any]) -> FittedFamily:
    # The dots of a SciPy family's name are not part of the grammar, so it is put in quotes.
    call = parse_call(re.sub(r"\(\s*(scipy\.[\w.]+)", r"('\1'", text, count=1))
    if len(call.args) != 1 or not isinstance(call.args[0], str):
        raise ValueError(f"cannot read {brief(text)}: write the name of one family, as in 'fitted(gamma)'")
    return FittedFamily(_catalogued(call.args[0], call.keywords | options))


def as_null(key: Any) -> Null:
    """The law or the fitted family that a key stands for."""
    return fitted(key) if is_fitted(key) else law(key)
