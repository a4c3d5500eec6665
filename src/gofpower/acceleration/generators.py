"""A stand-in for a random generator, for functions that draw from it once a sample.

One call for a whole block then takes the same numbers from the stream as one call for each sample does.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .lanes import Array, Impure, Lanes, Value, current
from .values import Batch, StandIn, from_rows, lift, varies

_PARAMETER_COUNTS = {
    0: "random standard_normal standard_exponential standard_cauchy",
    1: "exponential standard_gamma chisquare standard_t weibull pareto power rayleigh poisson geometric zipf",
    2: "normal uniform gamma beta f laplace logistic gumbel lognormal wald vonmises binomial negative_binomial",
    3: "triangular",
}
_BEFORE_SIZE = {name: count for count, names in _PARAMETER_COUNTS.items() for name in names.split()} | {"integers": 2}


class BlockGenerator(StandIn):
    """It draws on the first pass over `count` samples, and gives later passes the same values."""

    __slots__ = ("_count", "_drawn", "_pass", "_rng", "refused")

    def __init__(self, rng: np.random.Generator, count: int) -> None:
        self._rng, self._count, self.refused = rng, count, False
        self._drawn: Array | None = None
        self._pass: Lanes | None = None

    def _refuse(self) -> Impure:
        self.refused = True
        return Impure("it draws in several steps, or in a way that cannot be done for many samples at once")

    def _draw(self, draw: Callable[..., Any], size: Value, args: tuple[Value, ...], named: dict[str, Value]) -> Batch:
        lanes = current()
        if lanes is self._pass or lanes.width != self._count or lanes.mask is not None or varies(size):
            raise self._refuse()
        self._pass = lanes
        if self._drawn is None:
            shapes = (lift(x).shape if varies(x) else np.shape(x) for x in (*args, *named.values()))
            shape = np.broadcast_shapes(*shapes) if size is None else np.broadcast_shapes(size)

            def by_sample(x: Value) -> Any:
                return (
                    np.expand_dims(rows := lift(x).rows(), tuple(range(1, 2 + len(shape) - rows.ndim)))
                    if varies(x)
                    else x
                )

            keywords = {name: by_sample(x) for name, x in named.items()}
            self._drawn = draw(*map(by_sample, args), size=(self._count, *shape), **keywords)
        if self._drawn.ndim == 1:  # Python's numbers, which divide and overflow in their own way
            raise self._refuse()
        return from_rows(self._drawn)

    def method(self, name: str, /, *args: Value, size: Value = None, **named: Value) -> Batch:
        """One of a generator's own."""
        if name not in _BEFORE_SIZE or len(args) > _BEFORE_SIZE[name] + 1:
            raise self._refuse()
        size = args[-1] if len(args) > _BEFORE_SIZE[name] else size
        return self._draw(getattr(self._rng, name), size, args[: _BEFORE_SIZE[name]], named)

    def rvs(self, function: Callable[..., Any], /, *args: Value, size: Value = None, **named: Value) -> Batch:
        """The `rvs` of one of SciPy's distributions."""
        if size is None:
            raise self._refuse()
        del named["random_state"]
        return self._draw(lambda *a, **k: function(*a, random_state=self._rng, **k), size, args, named)
