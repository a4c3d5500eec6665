"""A law with its parameters bound, and the calls that make and register one."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Protocol, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import Vector
from .foreign_laws import is_scipy_distribution
from .labels import checked_text, without_dollars
from .law_definition import LAWS, define_law
from .parameters import Params, format_call
from .sampler import Sampler

T = TypeVar("T", bound=Callable[..., Any])
Values: TypeAlias = np.float64 | Vector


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
        >>> law("pareto(2, 3)").support()
        (3.0, inf)
        """
        return self._sampler.distribution.support()

    def pdf(self, x: ArrayLike) -> Values:
        """The density at x. It raises ValueError for a law that has none, such as a discrete one.

        Parameters
        ----------
        x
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
        >>> print(law("uniform(0, 2)").pdf([1, 3]))
        [0.5 0. ]
        """
        return self._sampler.pdf(x)[()]

    def logpdf(self, x: ArrayLike) -> Values:
        """The logarithm of the density at x. For most laws it stays finite where the density underflows.

        Parameters
        ----------
        x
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
        >>> print(law("laplace(0, 0.5)").logpdf(1000))
        -2000.0
        """
        return self._sampler.logpdf(x)[()]

    def pmf(self, x: ArrayLike) -> Values:
        """The probability of the value x. It raises ValueError for a continuous law.

        Parameters
        ----------
        x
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
        >>> print(law("discrete_uniform(1, 4)").pmf([1, 1.5]))
        [0.25 0.  ]
        """
        return self._sampler.pmf(x)[()]

    def cdf(self, x: ArrayLike) -> Values:
        """The probability of a value at or below x.

        Parameters
        ----------
        x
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
        >>> print(law("normal").cdf(0))
        0.5
        """
        return self._sampler.cdf(x)[()]

    def sf(self, x: ArrayLike) -> Values:
        """The probability of a value above x. Unlike `1 - cdf(x)`, it keeps its digits far out in the tail.

        Parameters
        ----------
        x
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
        >>> print(format(law("normal").sf(10), ".3g"))
        7.62e-24
        """
        return self._sampler.sf(x)[()]

    def ppf(self, q: ArrayLike) -> Values:
        """The quantile of order q: the least x with `cdf(x) >= q`. It is NaN for q outside [0, 1].

        Parameters
        ----------
        q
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
        >>> print(law("poisson(3)").ppf([0.1, 0.5, 0.9]))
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
        >>> law("gamma(6, 2)").mean()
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
        >>> law("gamma(6, 2)").var()
        1.5
        """
        return self._sampler.moment("variance")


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
