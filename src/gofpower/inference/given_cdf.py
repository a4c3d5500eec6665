"""The distribution function that a user names or gives, which must be continuous."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy

from ..catalog.law import Law, sampler
from ..common.floats import unmasked
from ..common.messages import brief, nearest
from ..numerics.arrays import Vector

_DISCRETE = "cdf is that of a discrete law, and the Kolmogorov test needs a continuous one"
_PROBES = 200


def _called(function: Callable[..., Any], args: tuple[Any, ...], x: Vector) -> Vector:
    try:
        return np.asarray(unmasked(function(x.copy(), *args)), np.float64)
    except (TypeError, ValueError):  # it may take one number at a time
        return np.array(unmasked([function(value, *args) for value in x.tolist()]), np.float64)


def _is_discrete(cdf: object) -> bool:
    """Whether it is a discrete law, or a method of one."""
    while isinstance(cdf, functools.partial):
        cdf = cdf.func
    owner = getattr(cdf, "__self__", cdf)
    if isinstance(owner, Law):
        return sampler(owner).discrete
    # SciPy does not export the base class of its newer discrete laws.
    kinds = {kind.__name__ for kind in type(getattr(owner, "dist", owner)).__mro__}
    return bool(kinds & {"rv_discrete", "DiscreteDistribution"})


def given_cdf(cdf: object, args: Any) -> Callable[[Vector], Vector]:
    """A function of a vector, from the `cdf` and `args` of `kolmogorov_test`."""
    parameters = tuple(args) if np.iterable(args) else (args,)
    if isinstance(cdf, str):
        known = {name: law for name, law in vars(scipy.stats).items() if isinstance(law, scipy.stats.rv_continuous)}
        if (name := cdf.strip().lower()) not in known:
            raise ValueError(f"cdf: {brief(cdf)} is not a continuous law of scipy.stats. {nearest(cdf, known)}")
        try:
            return known[name](*parameters).cdf
        except TypeError:
            order = ", ".join(filter(None, [known[name].shapes, "loc", "scale"]))
            raise ValueError(f"args of {name} must be ({order}), not {brief(args)}") from None
    if _is_discrete(cdf):
        raise ValueError(_DISCRETE)
    if not callable(function := getattr(cdf, "cdf", cdf)):
        raise TypeError(f"cdf must be a function, a law or the name of one in scipy.stats, not {brief(cdf)}")
    return functools.partial(_called, function, parameters)


def refuse_jumps(function: Callable[[Vector], Vector], ordered: Vector) -> None:
    """Refuse a law with an atom at one of the data, whatever kind of object gives it."""
    x = np.unique(ordered[:: 1 + ordered.size // _PROBES])
    step = np.maximum(4 * np.spacing(np.abs(x)), 1e-300)
    try:
        with np.errstate(all="ignore"):
            before, below, at, above = (function(x + k * step) for k in (-2, -1, 0, 1))
    except (ValueError, ArithmeticError):  # a formula need not hold past the end of its support
        return
    # A continuous law that is merely steep rises beside the point too.
    jumps = at - below > 1e-6 + 1000 * (np.abs(below - before) + np.abs(above - at))
    if jumps.any():
        raise ValueError(f"{_DISCRETE}: it jumps by {(at - below)[jumps][0]:.3g} at {x[jumps][0]:g}")
