"""What the author of a law writes: a `Distribution`, and a compiled way to draw from it."""

import contextlib
import math
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias, dataclass_transform

import numpy as np

from ..numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from ..numerics.jit import inline, kernel, specialized
from ..numerics.streams import Streams
from ..numerics.variates import exponential_sums, sorted_exponentials, sum_shares
from ..numerics.vmath import larger


class Sorted(NamedTuple):
    """Samples whose columns are in increasing order. The engine shuffles them wherever order shows."""

    values: Matrix


Draws: TypeAlias = Matrix | Sorted


@dataclass_transform(frozen_default=True)
class Distribution:
    """Base class of a law's definition. Annotated class attributes are its parameters, in order.

    Only `draw` is required. The functions of x receive float vectors within the support, and those of q within
    (0, 1); `Law` deals with the rest, and inverts the CDF numerically where there is no `ppf`. A discrete law has
    `pmf` in place of `pdf`. `sf` and the logarithms are worth writing where the defaults lose digits in a tail.
    """

    def check(self) -> None:
        """Raise ValueError if the parameters, each valid alone, do not fit together."""

    def min_n(self) -> int:
        """The smallest sample that can be drawn."""
        return 1

    def draw(self, streams: Streams, n: int) -> Draws:
        """A fresh (n, replicates) matrix of draws."""
        raise NotImplementedError

    def support(self) -> tuple[float, float]:
        """The least and the greatest value."""
        return -math.inf, math.inf

    def frozen(self) -> Any:
        """The equivalent SciPy distribution. The methods below use it unless they are overridden."""
        raise NotImplementedError

    def has_atoms(self) -> bool:
        """Whether some single value has a positive probability."""
        return type(self).pmf is not Distribution.pmf

    def on_integers(self) -> bool:
        """Whether it is known to take whole numbers only."""
        return False

    def pdf(self, x: Vector) -> Vector:
        return self.frozen().pdf(x)

    def pmf(self, x: Vector) -> Vector:
        raise NotImplementedError

    def cdf(self, x: Vector) -> Vector:
        return self.frozen().cdf(x)

    def sf(self, x: Vector) -> Vector:
        """The probability of a value above x."""
        try:
            frozen = self.frozen()
        except NotImplementedError:
            return 1 - self.cdf(x)
        return frozen.sf(x) if hasattr(frozen, "sf") else 1 - self.cdf(x)

    def logpdf(self, x: Vector) -> Vector:
        return self._logarithm(self.pdf(x), "logpdf", x)

    def logcdf(self, x: Vector) -> Vector:
        return self._logarithm(self.cdf(x), "logcdf", x)

    def logsf(self, x: Vector) -> Vector:
        return self._logarithm(self.sf(x), "logsf", x)

    def _logarithm(self, values: Vector, method: str, x: Vector) -> Vector:
        """ln of the values, and SciPy's own where they underflow."""
        logs, lost = np.log(np.maximum(values, 0)), values < 1e-300
        if lost.any():
            with contextlib.suppress(NotImplementedError, AttributeError):
                logs[lost] = np.fmax(getattr(self.frozen(), method)(x[lost]), -math.inf)
        return logs

    def ppf(self, q: Vector) -> Vector:
        return self.frozen().ppf(q)

    def moments(self) -> tuple[float, float]:
        """Mean and variance: infinite where the integral diverges, NaN where it is undefined."""
        frozen = self.frozen()
        return frozen.mean(), frozen.var()


class SortedDraw(Protocol):
    def __call__(self, streams: Streams, n: int, /, *params: float) -> Sorted: ...


def by_inversion(quantile: Callable[..., float]) -> SortedDraw:
    """Turn `quantile(u, v, *params)`, increasing in u, into `draw(streams, n, *params)` that needs no sort.

    v is 1 - u, exact where u is near 1. Both lie in [1e-40, 1]: one of them can round to 1.
    """
    compiled = inline(quantile)

    def invert(sums: Matrix, total: Vector, params: tuple[float, ...]) -> None:
        n, replicates = sums.shape
        inverse, previous = empty_vector(replicates), filled_vector(replicates, -math.inf)
        for r in range(replicates):
            inverse[r] = 1.0 / total[r]
        for i in range(n):
            for r in range(replicates):
                u, v = sum_shares(sums[i, r], total[r], inverse[r])
                # Rounding must not undo the order where the quantile function is flat.
                value = larger(previous[r], compiled(u, v, *params))
                previous[r] = value
                sums[i, r] = value

    loop = specialized(invert, quantile)

    def draw(streams: Streams, n: int, /, *params: float) -> Sorted:
        sums, total = exponential_sums(streams.state, n)
        loop(sums, total, params)
        return Sorted(sums)

    return draw


def from_exponential(function: Callable[..., float], decreasing: bool = False) -> SortedDraw:
    """Like `by_inversion` for a monotone `function(e, *params)` of an exponential draw, and a logarithm cheaper."""
    compiled = inline(function)

    def apply(x: Matrix, params: tuple[float, ...]) -> None:
        n, replicates = x.shape
        previous = filled_vector(replicates, -math.inf)
        for i in range(n):
            for r in range(replicates):
                value = larger(previous[r], compiled(x[i, r], *params))
                previous[r] = value
                x[i, r] = value

    loop = specialized(apply, function)

    def draw(streams: Streams, n: int, /, *params: float) -> Sorted:
        x = sorted_exponentials(streams.state, n, decreasing)
        loop(x, params)
        return Sorted(x)

    return draw


def elementwise(formula: Callable[..., float]) -> Callable[..., Matrix]:
    """Turn `formula(x, y, *params)` into a kernel on two matrices and scalar parameters. It overwrites x."""
    compiled = inline(formula)

    def apply(x: Matrix, y: Matrix, params: tuple[float, ...]) -> None:
        n, replicates = x.shape
        for i in range(n):
            for r in range(replicates):
                x[i, r] = compiled(x[i, r], y[i, r], *params)

    loop = specialized(apply, formula)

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
