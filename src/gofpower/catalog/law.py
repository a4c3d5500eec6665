"""A law with its parameters bound, and the calls that make and register one."""

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Protocol, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import Vector
from ..numerics.roots import invert_increasing
from .foreign_laws import is_scipy_distribution
from .labels import checked_text, without_dollars
from .law_definition import LAWS, define_law
from .parameters import Params, format_call
from .sampler import Sampler

T = TypeVar("T", bound=Callable[..., Any])


@dataclass(frozen=True, repr=False)
class Law:
    """A law to draw samples from. Make one with `gofpower.law`."""

    _sampler: Sampler

    @property
    def index(self) -> int | None:
        """Its number in the catalogue, if it has one."""
        return self._sampler.definition.index

    @property
    def name(self) -> str:
        return self._sampler.name or self._sampler.definition.name

    @property
    def params(self) -> Params:
        """Parameter values by name, in their positional order."""
        return MappingProxyType(self._sampler.params)

    @property
    def label(self) -> str:
        """LaTeX mathematics without dollar signs. A user's law that was given none has its text."""
        return self._sampler.math or str(self)

    def __str__(self) -> str:
        return str(self._sampler)

    def __repr__(self) -> str:
        return f"law({str(self)!r})"

    def _ask(self, what: str, method: Callable[..., Any], *args: Any) -> Any:
        try:
            with np.errstate(all="ignore"):
                return method(*args)
        except NotImplementedError:
            raise ValueError(f"the law {self} has no {what}") from None

    def support(self) -> tuple[float, float]:
        """The least and the greatest value that it takes."""
        return self._sampler.distribution.support()

    def _on_support(self, what: str, method: Callable[[Vector], Any], x: ArrayLike, beyond: float) -> Any:
        points = np.asarray(x, np.float64)
        low, high = self.support()
        out = np.where(np.isnan(points), np.nan, np.where(points >= high, beyond, 0.0))
        inside = np.isfinite(points) & (points >= low) & ((points < high) if beyond else (points <= high))
        out[inside] = self._ask(what, method, points[inside])
        return out[()]

    def pdf(self, x: ArrayLike) -> Any:
        """The density at x."""
        return self._on_support("density", self._sampler.distribution.pdf, x, 0.0)

    def cdf(self, x: ArrayLike) -> Any:
        """The probability of a value at or below x."""
        return np.clip(self._on_support("distribution function", self._sampler.distribution.cdf, x, 1.0), 0, 1)

    def _quantiles(self, q: Vector) -> Any:
        try:
            return self._sampler.distribution.ppf(q)
        except NotImplementedError:
            return invert_increasing(self._sampler.distribution.cdf, q, *self.support())

    def ppf(self, q: ArrayLike) -> Any:
        """The quantile of order q; NaN outside [0, 1]."""
        orders = np.asarray(q, np.float64)
        out = np.select([orders == 0, orders == 1], self.support(), math.nan)
        inside = (orders > 0) & (orders < 1)
        out[inside] = self._ask("quantile function", self._quantiles, orders[inside])
        return out[()]

    def mean(self) -> float:
        """Infinite where the integral diverges, and NaN where it is undefined."""
        return float(self._ask("known mean", self._sampler.distribution.moments)[0])

    def var(self) -> float:
        """Infinite where the integral diverges, and NaN where it is undefined."""
        return float(self._ask("known variance", self._sampler.distribution.moments)[1])


class ScipyLaw(Protocol):
    """A SciPy distribution, frozen or of the newer kind."""

    def cdf(self, x: Any, /) -> Any: ...


LawKey: TypeAlias = Law | int | str | Callable[..., Any] | ScipyLaw
"""A law: its number, its name, a call as text, a function `draw(rng, size)`, a SciPy distribution or a `Law`."""


def sampler(law: Law) -> Sampler:
    """The side of a law that the rest of the package works with."""
    return law._sampler


def law(
    key: Any,
    /,
    *args: Any,
    name: str | None = None,
    label: str | None = None,
    vectorized: bool | None = None,
    **params: Any,
) -> Law:
    """A law with its parameters bound.

    Parameters
    ----------
    key
        A number, a name, a call as text, a SciPy distribution, a function `draw(rng, size)`, or a `Law`
        whose parameters are to be changed.
    *args, **params
        Its parameters. Those left out take their defaults.
    name, label
        Plain text, and LaTeX mathematics, to show in place of its own.
    vectorized
        For a function: whether `size` may be a shape `(samples, n)`. By default it is, if a trial
        shows that the samples are then the same as those drawn one at a time with `size=n`.

    Examples
    --------
    >>> law("gamma", 2, rate=0.5)
    law('gamma(shape=2, rate=0.5)')
    >>> law("Student_T(5)") == law(8, df=5)
    True
    """
    if isinstance(key, Law):
        definition = key._sampler.definition
        changed = {p.name for p in definition.signature.parameters[: len(args)]}
        params = {k: v for k, v in key.params.items() if k not in changed} | params
        name, label = name or key._sampler.name, label or key._sampler.label
    elif callable(key) or is_scipy_distribution(key):
        known = (entry for entry in LAWS.known() if entry.source is key and vectorized is None)
        definition = next(known, None) or define_law(key, vectorized=vectorized)
    else:
        call = LAWS.read(key)
        definition, args, params = LAWS.find(call.key), call.args + args, call.keywords | params
    bound = definition.signature.bind(definition.name, args, params, defaults=definition.registered)
    distribution = definition.build(**bound)
    try:
        distribution.check()
    except ValueError as error:
        raise ValueError(f"{format_call(definition.name, bound)}: {error}") from None
    name = None if name is None else checked_text("name", name)
    return Law(Sampler(definition, bound, distribution, name, label and without_dollars(checked_text("label", label))))


@overload
def register_law(index: T, /) -> T: ...
@overload
def register_law(
    index: int | None = None, /, *, name: str | None = None, label: str | None = None, vectorized: bool | None = None
) -> Callable[[T], T]: ...
def register_law(
    index: Any = None, /, *, name: str | None = None, label: str | None = None, vectorized: bool | None = None
) -> Any:
    """Add a `Distribution` subclass, or a function `draw(rng, size, **params)`, to the catalogue.

    Parameters
    ----------
    index
        Its number, if it is to have one.
    name
        By default the function's name, or the class's in snake case.
    label
        A word or LaTeX mathematics. Tables show it with the parameter values in brackets.
    vectorized
        As in `law`.
    """
    if callable(index):
        return register_law()(index)

    def register(source: T) -> T:
        definition = define_law(source, None if name is None else checked_text("name", name), vectorized)
        stem = label and without_dollars(checked_text("label", label))
        LAWS.add(dataclasses.replace(definition, index=index, label=stem, builtin=LAWS.owns(source), registered=True))
        return source

    return register
