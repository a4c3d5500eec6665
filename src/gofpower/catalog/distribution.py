"""What the author of a law writes: a `Distribution`, and a compiled way to draw from it."""

import contextlib
import math
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias, dataclass_transform

import numpy as np

from ..common.docstrings import SharedParameters
from ..numerics.arrays import Matrix, Vector
from ..numerics.jit import kernel
from ..numerics.streams import Streams
from ..numerics.variates import exponential_sums, sorted_exponentials
from .draw_loops import elementwise_loop, inversion_loop, monotone_loop


class Sorted(NamedTuple):
    """Samples whose columns are in increasing order. The engine shuffles them wherever order shows."""

    values: Matrix


Draws: TypeAlias = Matrix | Sorted

_shared = SharedParameters("""
    x : numpy.ndarray
        A vector of floats within the support.
""")


@dataclass_transform(frozen_default=True)
class Distribution:
    """Base class of a law's definition. Annotated class attributes are its parameters, in order.

    Only `draw` is required, and `frozen` supplies the rest from SciPy. `Law` deals with arguments outside the support,
    and inverts the distribution function numerically where there is no `ppf`. A discrete law has `pmf` in place of
    `pdf`. `sf` and the logarithms are worth writing where the defaults lose digits in a tail.

    See Also
    --------
    law : Takes a subclass, or just a function that draws.
    register_law : Give it a name.

    Examples
    --------
    >>> import gofpower as gp
    >>> class Power(gp.Distribution):
    ...     a: float = 2
    ...     def draw(self, streams, n): return streams.uniform(n) ** (1 / self.a)
    ...     def support(self): return 0, 1
    ...     def cdf(self, x): return x**self.a
    >>> print(gp.law(Power, a=3).ppf(0.125).round(6))
    0.5
    """

    def check(self) -> None:
        """Raise ValueError if the parameters, each valid alone, do not fit together.

        See Also
        --------
        support

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     low: float = 0
        ...     def check(self):
        ...         if self.low >= 1: raise ValueError("low must be below 1")
        >>> gp.law(Mine, low=2)
        Traceback (most recent call last):
        ValueError: mine(low=2): low must be below 1
        """

    def min_n(self) -> int:
        """The smallest sample that can be drawn.

        Returns
        -------
        int
            By default 1.

        See Also
        --------
        draw

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def min_n(self): return 3
        >>> try: gp.gensample(Mine, 2)
        ... except ValueError as error: print(error)
        the law mine needs n >= 3, not n = 2
        """
        return 1

    def draw(self, streams: Streams, n: int) -> Draws:
        """Draw a block of samples.

        Parameters
        ----------
        streams : Streams
            The source of all randomness. Its methods `uniform(n)`, `normal(n)`, `exponential(n)` and `gamma(n, shape)`
            each return a fresh array of shape (n, replicates).
        n : int
            The sample size.

        Returns
        -------
        numpy.ndarray
            A fresh array of shape (n, replicates).

        See Also
        --------
        gofpower.gensample : Draw from any law.

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def draw(self, streams, n): return streams.normal(n) * streams.exponential(n)
        >>> gp.gensample(Mine, 5, M=2, seed=1).shape
        (2, 5)
        """
        raise NotImplementedError

    def support(self) -> tuple[float, float]:
        """The least and the greatest value.

        Returns
        -------
        tuple of float
            By default the whole line.

        See Also
        --------
        gofpower.Law.support

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def support(self): return 0, 1
        >>> gp.law(Mine).support()
        (0, 1)
        """
        return -math.inf, math.inf

    def frozen(self) -> Any:
        """The equivalent SciPy distribution, which the other methods use unless they are overridden.

        Returns
        -------
        object
            A frozen distribution of `scipy.stats`.

        See Also
        --------
        pdf, cdf, ppf, moments

        Examples
        --------
        >>> import gofpower as gp
        >>> import scipy.stats
        >>> class Mine(gp.Distribution):
        ...     def frozen(self): return scipy.stats.logistic(2)
        >>> print(gp.law(Mine).cdf(2))
        0.5
        """
        raise NotImplementedError

    def has_atoms(self) -> bool:
        """Whether some single value has a positive probability.

        Returns
        -------
        bool
            By default, whether the class has a `pmf`.

        See Also
        --------
        pmf, on_integers

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def pmf(self, x): return 0.5 * ((x == 0) | (x == 1))
        >>> Mine().has_atoms()
        True
        """
        return type(self).pmf is not Distribution.pmf

    def on_integers(self) -> bool:
        """Whether it is known to take whole numbers only.

        Returns
        -------
        bool
            By default False.

        See Also
        --------
        pmf, has_atoms

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def on_integers(self): return True
        >>> Mine().on_integers()
        True
        """
        return False

    @_shared
    def pdf(self, x: Vector) -> Vector:
        """The density.

        Parameters
        ----------
        {x}

        Returns
        -------
        numpy.ndarray
            A value for each x.

        See Also
        --------
        logpdf, pmf

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def support(self): return 0, 1
        ...     def pdf(self, x): return 2 * x
        >>> gp.law(Mine).pdf([0.25, 7]).tolist()
        [0.5, 0.0]
        """
        return self.frozen().pdf(x)

    @_shared
    def pmf(self, x: Vector) -> Vector:
        """The probability of exactly x, for a discrete law.

        Parameters
        ----------
        {x}

        Returns
        -------
        numpy.ndarray
            A value for each x.

        See Also
        --------
        pdf, has_atoms

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def support(self): return 0, 1
        ...     def pmf(self, x): return 0.5 * (x % 1 == 0)
        >>> gp.law(Mine).pmf([1, 2]).tolist()
        [0.5, 0.0]
        """
        raise NotImplementedError

    @_shared
    def cdf(self, x: Vector) -> Vector:
        """The probability of a value at or below x.

        Parameters
        ----------
        {x}

        Returns
        -------
        numpy.ndarray
            A value for each x.

        See Also
        --------
        sf, logcdf, ppf

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def support(self): return 0, 1
        ...     def cdf(self, x): return x**2
        >>> gp.law(Mine).cdf([0.5, 7]).tolist()
        [0.25, 1.0]
        """
        return self.frozen().cdf(x)

    @_shared
    def sf(self, x: Vector) -> Vector:
        """The probability of a value above x. By default it is SciPy's, or else 1 - `cdf`.

        Parameters
        ----------
        {x}

        Returns
        -------
        numpy.ndarray
            A value for each x.

        See Also
        --------
        cdf, logsf

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def support(self): return 1, float("inf")
        ...     def sf(self, x): return 1 / x
        >>> print(gp.law(Mine).sf(1e30))
        9.999999999999999e-31
        """
        try:
            frozen = self.frozen()
        except NotImplementedError:
            return 1 - self.cdf(x)
        return frozen.sf(x) if hasattr(frozen, "sf") else 1 - self.cdf(x)

    @_shared
    def logpdf(self, x: Vector) -> Vector:
        """The logarithm of the density. By default it comes from `pdf`.

        Parameters
        ----------
        {x}

        Returns
        -------
        numpy.ndarray
            A value for each x.

        See Also
        --------
        pdf

        Examples
        --------
        >>> import gofpower as gp
        >>> import numpy as np
        >>> class Mine(gp.Distribution):
        ...     def pdf(self, x): return np.exp(-x)
        >>> Mine().logpdf(np.array([3.0])).round(6).tolist()
        [-3.0]
        """
        return self._logarithm(self.pdf(x), "logpdf", x)

    @_shared
    def logcdf(self, x: Vector) -> Vector:
        """The logarithm of the distribution function. By default it comes from `cdf`.

        Parameters
        ----------
        {x}

        Returns
        -------
        numpy.ndarray
            A value for each x.

        See Also
        --------
        cdf

        Examples
        --------
        >>> import gofpower as gp
        >>> import numpy as np
        >>> class Mine(gp.Distribution):
        ...     def cdf(self, x): return np.exp(-np.exp(-x))
        >>> Mine().logcdf(np.array([0.0])).round(6).tolist()
        [-1.0]
        """
        return self._logarithm(self.cdf(x), "logcdf", x)

    @_shared
    def logsf(self, x: Vector) -> Vector:
        """The logarithm of the survival function. By default it comes from `sf`.

        Parameters
        ----------
        {x}

        Returns
        -------
        numpy.ndarray
            A value for each x.

        See Also
        --------
        sf

        Examples
        --------
        >>> import gofpower as gp
        >>> import numpy as np
        >>> class Mine(gp.Distribution):
        ...     def sf(self, x): return np.exp(-x)
        >>> Mine().logsf(np.array([3.0])).round(6).tolist()
        [-3.0]
        """
        return self._logarithm(self.sf(x), "logsf", x)

    def _logarithm(self, values: Vector, method: str, x: Vector) -> Vector:
        """ln of the values, and SciPy's own where they underflow."""
        logs, lost = np.log(np.maximum(values, 0)), values < 1e-300
        if lost.any():
            with contextlib.suppress(NotImplementedError, AttributeError):
                logs[lost] = np.fmax(getattr(self.frozen(), method)(x[lost]), -math.inf)
        return logs

    def ppf(self, q: Vector) -> Vector:
        """The quantile function.

        Parameters
        ----------
        q : numpy.ndarray
            A vector of probabilities, strictly between 0 and 1.

        Returns
        -------
        numpy.ndarray
            A value for each q.

        See Also
        --------
        cdf

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def support(self): return 0, 1
        ...     def ppf(self, q): return q**0.5
        >>> print(gp.law(Mine).ppf(0.25))
        0.5
        """
        return self.frozen().ppf(q)

    def moments(self) -> tuple[float, float]:
        """The mean and the variance.

        Returns
        -------
        tuple of float
            Each is infinite where its integral diverges, and NaN where it is undefined.

        See Also
        --------
        gofpower.Law.mean, gofpower.Law.var

        Examples
        --------
        >>> import gofpower as gp
        >>> class Mine(gp.Distribution):
        ...     def moments(self): return 0.5, 0.25
        >>> gp.law(Mine).var()
        0.25
        """
        frozen = self.frozen()
        return frozen.mean(), frozen.var()


class SortedDraw(Protocol):
    def __call__(self, streams: Streams, n: int, /, *params: float) -> Sorted: ...


def by_inversion(quantile: Callable[..., float]) -> SortedDraw:
    """Turn `quantile(u, v, *params)`, increasing in u, into `draw(streams, n, *params)` that needs no sort.

    v is 1 - u, exact where u is near 1. Both lie in [1e-40, 1]: one of them can round to 1.
    """
    loop = inversion_loop(quantile)

    def draw(streams: Streams, n: int, /, *params: float) -> Sorted:
        sums, total = exponential_sums(streams.state, n)
        loop(sums, total, params)
        return Sorted(sums)

    return draw


def from_exponential(function: Callable[..., float], decreasing: bool = False) -> SortedDraw:
    """Like `by_inversion` for a monotone `function(e, *params)` of an exponential draw, and a logarithm cheaper."""
    loop = monotone_loop(function)

    def draw(streams: Streams, n: int, /, *params: float) -> Sorted:
        x = sorted_exponentials(streams.state, n, decreasing)
        loop(x, params)
        return Sorted(x)

    return draw


def elementwise(formula: Callable[..., float]) -> Callable[..., Matrix]:
    """Turn `formula(x, y, *params)` into a kernel on two matrices and scalar parameters. It overwrites x."""
    loop = elementwise_loop(formula)

    def transform(x: Matrix, y: Matrix, /, *params: float) -> Matrix:
        loop(x, y, params)
        return x

    return transform


@kernel
def rescale(x: Matrix, loc: float, scale: float) -> Matrix:
    """loc + scale x, in place."""
    n, replicates = x.shape
    for i in range(n):
        for r in range(replicates):
            x[i, r] = loc + scale * x[i, r]
    return x
