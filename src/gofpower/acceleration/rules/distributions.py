"""Rules for the methods of SciPy's distributions."""

import functools
import math
from typing import Any

import numpy as np
from scipy import special, stats

from ..elementwise import elementwise, minus, over, times
from ..lanes import NoRule, Value, current
from ..library import Bound, Fields
from ..reductions import deviation, mean, reduce
from ..values import Batch, is_rough, lift, varies
from .scipy_functions import reals
from .table import Rule

_ELEMENTWISE = frozenset(("pdf", "logpdf", "pmf", "logpmf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf"))
_ROOT_TWO_PI = math.sqrt(2 * math.pi)


def _half_square(z: Value) -> Value:
    return times(times(z, z), -0.5)


def _positive_part(z: Value) -> Value:
    return elementwise(np.maximum, z, 0.0)


_STANDARD: dict[tuple[str, str], Rule] = {
    ("norm", "cdf"): lambda z: elementwise(special.ndtr, z),
    ("norm", "sf"): lambda z: elementwise(special.ndtr, times(z, -1.0)),
    ("norm", "logcdf"): lambda z: elementwise(special.log_ndtr, z),
    ("norm", "logsf"): lambda z: elementwise(special.log_ndtr, times(z, -1.0)),
    ("norm", "pdf"): lambda z: over(elementwise(np.exp, _half_square(z)), _ROOT_TWO_PI),
    ("norm", "logpdf"): lambda z: minus(_half_square(z), math.log(_ROOT_TWO_PI)),
    ("logistic", "cdf"): lambda z: elementwise(special.expit, z),
    ("logistic", "sf"): lambda z: elementwise(special.expit, times(z, -1.0)),
    ("expon", "cdf"): lambda z: minus(0.0, elementwise(np.expm1, times(_positive_part(z), -1.0))),
    ("expon", "sf"): lambda z: elementwise(np.exp, times(_positive_part(z), -1.0)),
}
"""The commonest, at location 0 and scale 1, in terms that compile."""


def _located(law: str, name: str, x: Value, loc: Value = None, scale: Value = None) -> Value:
    z = times(x, 1.0) if loc is None else minus(x, loc)
    if scale is None:
        return _STANDARD[law, name](z)
    current().defer(~(lift(scale).data > 0), "a scale is not positive")
    value = _STANDARD[law, name](over(z, scale))
    return (
        over(value, scale) if name == "pdf" else minus(value, elementwise(np.log, scale)) if name == "logpdf" else value
    )


def _evaluate(law: Any, name: str, *args: Value, **keywords: Value) -> Value:
    if (law.name, name) in _STANDARD and getattr(stats, law.name) is law and not current().settings.exact:
        return _located(law.name, name, *args, **keywords)
    if isinstance(law, stats.rv_discrete) and is_rough(args):
        current().require_exact()

    def method(*data: Any) -> Any:
        return getattr(law, name)(*data[: len(args)], **dict(zip(keywords, data[len(args) :], strict=True)))

    return elementwise(method, *args, *keywords.values())


def _frozen(law: Any, *args: Value, **keywords: Value) -> Fields:
    def attribute(name: str) -> Value:
        if name == "rvs":
            return Bound(lambda size=None, **more: current().call(law.rvs, args, {"size": size, **keywords, **more}))
        if name not in _ELEMENTWISE:
            raise NoRule
        return Bound(lambda x: _evaluate(law, name, x, *args, **keywords))

    def item(_: int) -> Value:
        raise NoRule

    return Fields(attribute, item)


def _fit(law: Any, data: Value, floc: Value = None) -> tuple[Value, Value]:
    x = reals(data)
    current().defer(~np.isfinite(x.data), "it fits values that are not finite")
    if law is stats.norm and floc is None:
        return mean(x), deviation(x)
    if law is not stats.expon or varies(floc):
        raise NoRule
    least: Batch = reduce(np.minimum, x)
    if floc is not None:
        current().defer(least.data < floc, "a value is outside the support")
    start = least if floc is None else float(floc)
    return start, minus(mean(x), start)


def method_rule(function: Any) -> Rule | None:
    """The rule for a distribution, or for one of its methods."""
    if isinstance(function, stats.rv_continuous | stats.rv_discrete):
        return functools.partial(_frozen, function)
    owner, name = getattr(function, "__self__", None), getattr(function, "__name__", "")
    if isinstance(owner, stats.rv_continuous | stats.rv_discrete):
        if name in _ELEMENTWISE:
            return functools.partial(_evaluate, owner, name)
        return functools.partial(_fit, owner) if name == "fit" else None
    if isinstance(owner, stats.distributions.rv_frozen) and name in _ELEMENTWISE:
        shared: Any = getattr(stats, str(owner.dist.name), None)
        law = shared if type(shared) is type(owner.dist) and (shared.name, name) in _STANDARD else owner.dist
        return lambda x: _evaluate(law, name, x, *owner.args, **owner.kwds)
    return None
