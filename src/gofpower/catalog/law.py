"""A law with its parameters bound, and the calls that make and register one."""

import dataclasses
import functools
import inspect
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import Vector
from ..numerics.roots import invert_increasing
from .distribution import Distribution
from .foreign_laws import FunctionDistribution, ScipyDistribution, is_scipy_distribution, scipy_name
from .labels import checked_text, function_name, math_value, short_value, without_dollars
from .parameters import Params, Signature, format_call
from .registry import Registry

T = TypeVar("T", bound=Callable[..., Any])


@dataclass(frozen=True)
class LawDefinition:
    """A law before its parameters are chosen. `source` is the class, function or SciPy object behind it."""

    name: str
    source: Any
    build: Callable[..., Distribution] = field(compare=False)
    signature: Signature = field(compare=False)
    index: int | None = None
    label: str | None = None
    builtin: bool = False
    registered: bool = False

    @property
    def doc(self) -> str:
        return inspect.cleandoc(self.source.__doc__ or "") if self.registered else ""

    def __reduce_ex__(self, protocol: Any) -> Any:
        return (_builtin, (self.name,)) if self.builtin else super().__reduce_ex__(protocol)


def _builtin(name: str) -> LawDefinition:
    return LAWS.find(name)


LAWS: Registry[LawDefinition] = Registry("law", "gofpower.laws")


@dataclass(frozen=True, repr=False)
class Law:
    """A law to draw samples from. Make one with `gofpower.law`."""

    _definition: LawDefinition
    _params: dict[str, Any] = field(hash=False)
    _distribution: Distribution = field(compare=False)
    _name: str | None = None
    _label: str | None = None

    @property
    def index(self) -> int | None:
        """Its number in the catalogue, if it has one."""
        return self._definition.index

    @property
    def name(self) -> str:
        return self._name or self._definition.name

    @property
    def params(self) -> Params:
        """Parameter values by name, in their positional order."""
        return MappingProxyType(self._params)

    @property
    def label(self) -> str:
        """LaTeX mathematics without dollar signs. A user's law that was given none has its text."""
        return self._math or str(self)

    @property
    def _math(self) -> str | None:
        stem = self._definition.label
        if self._label or self._name or stem is None:
            return self._label
        values = ",".join(map(math_value, self._params.values()))
        stem = rf"\text{{{stem}}}" if re.fullmatch(r"[A-Za-z][A-Za-z -]+", stem) else stem
        return f"{stem}({values})" if values else stem

    @property
    def _title(self) -> str:
        """Short plain text for tables, such as "Gamma(2,1)"."""
        if self._name or not self._definition.builtin:
            return str(self)
        return f"{self._definition.label}({','.join(map(short_value, self._params.values()))})"

    @property
    def _identity(self) -> str:
        """What its random streams are keyed on: renaming a law does not change its samples."""
        return format_call(self._definition.name, self._params)

    def __str__(self) -> str:
        return self._name or self._identity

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
        return self._distribution.support()

    def _on_support(self, what: str, method: Callable[[Vector], Any], x: ArrayLike, beyond: float) -> Any:
        points = np.asarray(x, np.float64)
        low, high = self.support()
        out = np.where(np.isnan(points), np.nan, np.where(points >= high, beyond, 0.0))
        inside = np.isfinite(points) & (points >= low) & ((points < high) if beyond else (points <= high))
        out[inside] = self._ask(what, method, points[inside])
        return out[()]

    def pdf(self, x: ArrayLike) -> Any:
        """The density at x."""
        return self._on_support("density", self._distribution.pdf, x, 0.0)

    def cdf(self, x: ArrayLike) -> Any:
        """The probability of a value at or below x."""
        return np.clip(self._on_support("distribution function", self._distribution.cdf, x, 1.0), 0, 1)

    def _quantiles(self, q: Vector) -> Any:
        try:
            return self._distribution.ppf(q)
        except NotImplementedError:
            return invert_increasing(self._distribution.cdf, q, *self.support())

    def ppf(self, q: ArrayLike) -> Any:
        """The quantile of order q; NaN outside [0, 1]."""
        orders = np.asarray(q, np.float64)
        out = np.select([orders == 0, orders == 1], self.support(), math.nan)
        inside = (orders > 0) & (orders < 1)
        out[inside] = self._ask("quantile function", self._quantiles, orders[inside])
        return out[()]

    def mean(self) -> float:
        """Infinite where the integral diverges, and NaN where it is undefined."""
        return float(self._ask("known mean", self._distribution.moments)[0])

    def var(self) -> float:
        """Infinite where the integral diverges, and NaN where it is undefined."""
        return float(self._ask("known variance", self._distribution.moments)[1])


def _define(source: Any, name: str | None = None, vectorized: bool | None = None) -> LawDefinition:
    if isinstance(source, type) and issubclass(source, Distribution):
        if "__dataclass_fields__" not in vars(source):
            dataclass(frozen=True)(source)
        snake_case = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", source.__name__).lower()
        return LawDefinition(name or snake_case, source, source, Signature.of(source))
    if is_scipy_distribution(source):
        build = functools.partial(ScipyDistribution, source)
        return LawDefinition(name or scipy_name(source), source, build, Signature(()))
    draw = functools.partial(FunctionDistribution, source, vectorized)
    return LawDefinition(name or function_name(source), source, draw, Signature.of(source, skip=2))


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
        definition = key._definition
        changed = {p.name for p in definition.signature.parameters[: len(args)]}
        params = {k: v for k, v in key.params.items() if k not in changed} | params
        name, label = name or key._name, label or key._label
    elif callable(key) or is_scipy_distribution(key):
        known = (entry for entry in LAWS.entries() if entry.source is key and vectorized is None)
        definition = next(known, None) or _define(key, vectorized=vectorized)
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
    return Law(definition, bound, distribution, name, label and without_dollars(checked_text("label", label)))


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
        definition = _define(source, None if name is None else checked_text("name", name), vectorized)
        stem = label and without_dollars(checked_text("label", label))
        LAWS.add(dataclasses.replace(definition, index=index, label=stem, builtin=LAWS.owns(source), registered=True))
        return source

    return register
