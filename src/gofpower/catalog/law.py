"""A law with its parameters bound, and the calls that make and register one."""

import dataclasses
import numbers
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Protocol, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from ..common.messages import brief
from ..numerics.arrays import Vector
from .composed.operations import MOST_PARTS, OPERATIONS, Operation, compose
from .foreign_laws import is_scipy_distribution, with_known_atoms
from .labels import checked_text, without_dollars
from .law_definition import LAWS, LawDefinition, define_law
from .parameters import Params, format_call
from .parsing import parse_linear
from .registry import normalized
from .sampler import Sampler

T = TypeVar("T", bound=Callable[..., Any])
Values: TypeAlias = np.float64 | Vector


@dataclass(frozen=True, repr=False)
class Law:
    """A law to draw samples from. Make one with `gofpower.law`.

    Adding a number to it shifts it, and multiplying or dividing it by one scales it. `str` gives text that
    `gofpower.law` reads back, unless it holds a user's function or a SciPy law, or has been given a name.

    See Also
    --------
    law, mixture, truncate, rounded

    Examples
    --------
    >>> import gofpower as gp
    >>> moved = 1 - gp.law("exponential") / 2
    >>> print(moved, moved.mean())
    1 - 0.5 * exponential(rate=1) 0.5
    """

    _sampler: Sampler

    @property
    def index(self) -> int | None:
        """Its number in the catalogue, if it has one."""
        return self._sampler.definition.index

    @property
    def name(self) -> str:
        """The name that it was given, or else that of its entry in the catalogue, its function or its operation."""
        return self._sampler.name or self._sampler.definition.name

    @property
    def params(self) -> Params:
        """Parameter values by name, in their positional order."""
        parts = tuple(map(Law, self._sampler.parts))
        shown = {} if not parts else {"laws": parts} if "laws" in self._sampler.params else {"law": parts[0]}
        return MappingProxyType(self._sampler.params | shown)

    @property
    def label(self) -> str:
        """LaTeX mathematics without dollar signs. A user's law that was given none has its text."""
        return self._sampler.math or str(self)

    def __str__(self) -> str:
        return str(self._sampler)

    def __repr__(self) -> str:
        return f"law({str(self)!r})"

    def _linear(self, offset: float, factor: float) -> "Law":
        return composed_law("linear", self, offset, factor)

    def __add__(self, number: float) -> "Law":
        return self._linear(_operand(number), 1)

    def __sub__(self, number: float) -> "Law":
        return self._linear(-_operand(number), 1)

    def __rsub__(self, number: float) -> "Law":
        return self._linear(_operand(number), -1)

    def __mul__(self, number: float) -> "Law":
        return self._linear(0, _operand(number))

    def __truediv__(self, number: float) -> "Law":
        if _operand(number) == 0:
            raise ValueError(f"the law {self} cannot be divided by 0")
        return self._linear(0, 1 / _operand(number))

    def __neg__(self) -> "Law":
        return self._linear(0, -1)

    __radd__ = __add__
    __rmul__ = __mul__

    def support(self) -> tuple[float, float]:
        """The least and the greatest value that it takes.

        Returns
        -------
        tuple of float
            Either end may be infinite.

        See Also
        --------
        Law.ppf

        Examples
        --------
        >>> import gofpower as gp
        >>> gp.law("pareto(2, 3)").support()
        (3.0, inf)
        """
        return self._sampler.distribution.support()

    def pdf(self, x: ArrayLike) -> Values:
        """The density at x. It raises ValueError for a law that has none, such as a discrete one.

        Parameters
        ----------
        x : array_like
            A number, or an array of any shape.

        Returns
        -------
        float or ndarray
            Of the shape of `x`.

        See Also
        --------
        Law.pmf, Law.logpdf

        Examples
        --------
        >>> import gofpower as gp
        >>> print(gp.law("uniform(0, 2)").pdf([1, 3]))
        [0.5 0. ]
        """
        return self._sampler.pdf(x)[()]

    def logpdf(self, x: ArrayLike) -> Values:
        """The logarithm of the density at x. For most laws it stays finite where the density underflows.

        Parameters
        ----------
        x : array_like
            A number, or an array of any shape.

        Returns
        -------
        float or ndarray
            Of the shape of `x`.

        See Also
        --------
        Law.pdf

        Examples
        --------
        >>> import gofpower as gp
        >>> print(gp.law("laplace(0, 0.5)").logpdf(1000))
        -2000.0
        """
        return self._sampler.logpdf(x)[()]

    def pmf(self, x: ArrayLike) -> Values:
        """The probability of the value x. It raises ValueError for a continuous law.

        Parameters
        ----------
        x : array_like
            A number, or an array of any shape.

        Returns
        -------
        float or ndarray
            Of the shape of `x`.

        See Also
        --------
        Law.pdf

        Examples
        --------
        >>> import gofpower as gp
        >>> print(gp.law("discrete_uniform(1, 4)").pmf([1, 1.5]))
        [0.25 0.  ]
        """
        return self._sampler.pmf(x)[()]

    def cdf(self, x: ArrayLike) -> Values:
        """The probability of a value at or below x.

        Parameters
        ----------
        x : array_like
            A number, or an array of any shape.

        Returns
        -------
        float or ndarray
            Of the shape of `x`.

        See Also
        --------
        Law.sf, Law.ppf

        Examples
        --------
        >>> import gofpower as gp
        >>> print(gp.law("normal").cdf(0))
        0.5
        """
        return self._sampler.cdf(x)[()]

    def sf(self, x: ArrayLike) -> Values:
        """The probability of a value above x. Unlike `1 - cdf(x)`, it keeps its digits far out in the tail.

        Parameters
        ----------
        x : array_like
            A number, or an array of any shape.

        Returns
        -------
        float or ndarray
            Of the shape of `x`.

        See Also
        --------
        Law.cdf

        Examples
        --------
        >>> import gofpower as gp
        >>> print(format(gp.law("normal").sf(10), ".3g"))
        7.62e-24
        """
        return self._sampler.sf(x)[()]

    def ppf(self, q: ArrayLike) -> Values:
        """The quantile of order q: the least x with `cdf(x) >= q`. It is NaN for q outside [0, 1].

        Parameters
        ----------
        q : array_like
            A probability, or an array of any shape.

        Returns
        -------
        float or ndarray
            Of the shape of `q`.

        See Also
        --------
        Law.cdf

        Examples
        --------
        >>> import gofpower as gp
        >>> print(gp.law("poisson(3)").ppf([0.1, 0.5, 0.9]))
        [1. 3. 5.]
        """
        return self._sampler.ppf(q)[()]

    def mean(self) -> float:
        """The mean. It raises ValueError for a law that is known only by its draws.

        Returns
        -------
        float
            Infinite where the integral diverges, and NaN where it is undefined.

        See Also
        --------
        Law.var

        Examples
        --------
        >>> import gofpower as gp
        >>> gp.law("gamma(6, 2)").mean()
        3.0
        """
        return self._sampler.moment("mean")

    def var(self) -> float:
        """The variance. It raises ValueError for a law that is known only by its draws.

        Returns
        -------
        float
            Infinite where the integral diverges, and NaN where it is undefined.

        See Also
        --------
        Law.mean

        Examples
        --------
        >>> import gofpower as gp
        >>> gp.law("gamma(6, 2)").var()
        1.5
        """
        return self._sampler.moment("variance")


def _operand(number: object) -> float:
    if not isinstance(number, numbers.Real):
        advice = ". To mix laws, use gofpower.mixture" * isinstance(number, Law)
        raise TypeError(f"a law is shifted or scaled by a number, not by {brief(number)}{advice}")
    return float(number)


class ScipyLaw(Protocol):
    """A SciPy distribution, frozen or of the newer kind."""

    def cdf(self, x: Any, /) -> Any: ...


LawKey: TypeAlias = Law | int | str | Callable[..., Any] | ScipyLaw
"""A law: its number, its name, a call as text, a function `draw(rng, size)`, a SciPy distribution or a `Law`."""


def sampler(law: Law) -> Sampler:
    """The side of a law that the rest of the package works with."""
    return law._sampler


def law(
    key: LawKey,
    /,
    *args: object,
    name: str | None = None,
    label: str | None = None,
    vectorized: bool | None = None,
    accelerate: bool = True,
    **params: object,
) -> Law:
    """A law with its parameters bound.

    Parameters
    ----------
    key : int, str, callable, SciPy distribution or Law
        A number, a name, a SciPy distribution, a function `draw(rng, size)`, a `Law` whose parameters are to be
        changed, or text such as "gamma(2)", "1 + 2 * gamma(2)" or "truncate(normal, -1, 2)". Text is parsed, never
        evaluated. It may have 10,000 characters, and 20 brackets open at once.
    *args, **params
        Its parameters. Those left out take their defaults. A law made from one other law hands that law the
        keywords that are not its own.
    name, label : str, optional
        Plain text, and LaTeX mathematics, to show in place of its own.
    vectorized : bool, optional
        For a function: whether `size` may be a shape `(samples, n)`. By default it is, if a trial
        shows that the samples are then the same as those drawn one at a time with `size=n`.
    accelerate : bool, optional
        For a function that is given `size=n`: False always calls the function itself. The samples are the same.

    Returns
    -------
    Law

    See Also
    --------
    mixture, truncate, rounded, register_law, help_law, gensample

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.law("gamma", 2, rate=0.5)
    law('gamma(shape=2, rate=0.5)')
    >>> gp.law("Student_T(5)") == gp.law(8, df=5)
    True
    >>> gp.law("1 + 2 * gamma(2)") == 1 + 2 * gp.law("gamma", 2)
    True
    """
    if isinstance(key, Law):
        found = _changed(key._sampler, args, params) if args or params else key._sampler
        name, label = name or key._sampler.name, label or key._sampler.label
    elif callable(key) or is_scipy_distribution(key):
        known = (entry for entry in LAWS.known() if entry.source is key and vectorized is None and accelerate)
        found = _bound(next(known, None) or define_law(key, None, vectorized, accelerate), args, params)
    else:
        found = _read(key, args, params)
    name = None if name is None else checked_text("name", name)
    return Law(dataclasses.replace(found, name=name, label=label and without_dollars(checked_text("label", label))))


def composed_law(operation: str, *args: object) -> Law:
    """The result of one of the `OPERATIONS`, whose laws are anything that `law` takes."""
    return Law(_bound(OPERATIONS[operation], args, {}))


def _read(key: object, args: tuple[object, ...], params: Params) -> Sampler:
    if isinstance(key, str) and not _is_users_name(key) and (linear := parse_linear(key)):
        if args:
            raise ValueError(f"give the parameters of {brief(key)} in its text, or by name")
        return _bound(
            OPERATIONS["linear"], (linear.operand,), {"offset": linear.shift, "factor": linear.scale, **params}
        )
    call = LAWS.read(key)
    return _bound(find_definition(call.key), call.args + args, {**call.keywords, **params})


def _is_users_name(text: str) -> bool:
    """A registered name may look like arithmetic, as in "a+b" or "50-50(2)"."""
    stem = text.partition("(")[0]
    return LAWS.is_users(text) or (LAWS.is_users(stem) and not normalized(stem).isidentifier())


def find_definition(key: object) -> LawDefinition:
    """The law or the operation on laws that has this name or number."""
    is_operation = isinstance(key, str) and normalized(key) in OPERATIONS and not LAWS.is_users(key)
    return OPERATIONS[normalized(str(key))] if is_operation else LAWS.find(key)


def _changed(old: Sampler, args: tuple[object, ...], params: Params) -> Sampler:
    replaced = {p.name for p in old.definition.signature.parameters[: len(args)]}
    return _bound(old.definition, args, {k: v for k, v in Law(old).params.items() if k not in replaced} | dict(params))


def _bound(definition: LawDefinition, args: tuple[object, ...], params: Params) -> Sampler:
    if isinstance(definition, Operation):
        return _composed(definition, args, params)
    bound = definition.signature.bind(definition.name, args, params, defaults=definition.registered)
    distribution = definition.build(**bound)
    try:
        distribution.check()
    except ValueError as error:
        raise ValueError(f"{format_call(definition.name, bound)}: {error}") from None
    return Sampler(definition, bound, distribution if definition.builtin else with_known_atoms(distribution))


def _composed(definition: LawDefinition, args: tuple[object, ...], params: Params) -> Sampler:
    own = {parameter.name for parameter in definition.signature.parameters}
    kept = {*own, "name", "label", "vectorized"}
    handed_on: dict[str, Any] = {k: v for k, v in params.items() if k not in kept and "law" in own}
    bound = definition.signature.bind(definition.name, args, {k: v for k, v in params.items() if k not in handed_on})
    if "law" in own:
        bound["law"] = sampler(law(bound["law"], **handed_on))
    else:
        listed = bound["laws"]
        if isinstance(listed, str | Mapping | Set) or not isinstance(listed, Iterable) or not (listed := list(listed)):
            raise TypeError(f"mixture: laws must be a list of laws, as in [normal, cauchy], not {brief(listed)}")
        bound["laws"] = tuple(sampler(law(each)) for each in listed[: MOST_PARTS + 1])
    return compose(definition, bound)


@overload
def register_law(index: T, /) -> T: ...
@overload
def register_law(
    index: int | None = None, /, *, name: str | None = None, label: str | None = None, vectorized: bool | None = None
) -> Callable[[T], T]: ...
def register_law(
    index: T | int | None = None,
    /,
    *,
    name: str | None = None,
    label: str | None = None,
    vectorized: bool | None = None,
) -> T | Callable[[T], T]:
    """Add a `Distribution` subclass, or a function `draw(rng, size, **params)`, to the catalogue.

    Parameters
    ----------
    index : int, optional
        Its number, if it is to have one.
    name : str, optional
        By default the function's name, or the class's in snake case.
    label : str, optional
        A word or LaTeX mathematics. Tables show it with the parameter values in brackets.
    vectorized : bool, optional
        As in `law`.

    Returns
    -------
    callable
        A decorator that returns the class or function unchanged. `@register_law` alone works too.

    See Also
    --------
    law, Distribution, checklaw

    Examples
    --------
    >>> import gofpower as gp
    >>> @gp.register_law(label="Triangle")
    ... def triangle(rng, size, mode=0.5):
    ...     return rng.triangular(0, mode, 1, size)
    >>> gp.law("triangle(0.25)")
    law('triangle(mode=0.25)')
    """
    if callable(index):
        return register_law()(index)

    def register(source: T) -> T:
        definition = define_law(source, None if name is None else checked_text("name", name), vectorized)
        stem = label and without_dollars(checked_text("label", label))
        LAWS.add(dataclasses.replace(definition, index=index, label=stem, builtin=LAWS.owns(source), registered=True))
        return source

    return register
