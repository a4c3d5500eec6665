"""Laws that users bring: a function `draw(rng, size)`, or a SciPy distribution."""

import contextlib
import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..acceleration.draws import attempt_draws
from ..common.floats import unmasked
from ..common.plain_printing import default_print_options
from ..numerics.arrays import Matrix, Vector
from ..numerics.streams import Streams
from .distribution import Distribution, Draws, Sorted
from .parameters import format_value


def _columns(rows: Any, shape: tuple[int, int]) -> Matrix:
    values = np.asarray(unmasked(rows))
    if values.shape != shape or values.dtype.kind not in "biuf":
        raise ValueError(f"it must return real numbers of shape {shape}, not {values.dtype} of shape {values.shape}")
    return np.array(values.T, np.float64, order="C")


def checked_draws(draws: Draws, n: int, replicates: int) -> Draws:
    """A copy of what a user's code has drawn, with NaN for a masked value."""
    values = np.array(unmasked(draws.values if isinstance(draws, Sorted) else draws), np.float64, order="C")
    if values.shape != (n, replicates):
        raise ValueError(f"draw must return shape {(n, replicates)}, not {values.shape}")
    if not isinstance(draws, Sorted):
        return values
    values[:, np.isnan(values).any(axis=0)] = np.nan  # only the ends of a sorted sample are looked at
    return Sorted(values)


class FunctionDistribution(Distribution):
    """Draws from `function(rng, size, **params)`."""

    def __init__(
        self, function: Callable[..., Any], vectorized: bool | None, accelerate: bool, /, **params: Any
    ) -> None:
        self._function = functools.partial(function, **params)
        self._vectorized, self._accelerate = vectorized, accelerate
        self._whole_blocks: dict[int, bool] = {}

    def _one_by_one(self, rng: np.random.Generator, replicates: int, n: int) -> Matrix:
        if self._accelerate and (block := attempt_draws(self._function, rng, n, np.empty((replicates, 0)))) is not None:
            return _columns(block, (replicates, n))
        rows = [np.array(unmasked(self._function(rng, n))) for _ in range(replicates)]
        if rows[0].shape != (n,):
            raise ValueError(f"asked for size={n}, it returned shape {rows[0].shape}")
        return _columns(rows, (replicates, n))

    def _at_once(self, rng: np.random.Generator, replicates: int, n: int) -> Matrix:
        return _columns(self._function(rng, (replicates, n)), (replicates, n))

    def _takes_whole_blocks(self, n: int) -> bool:
        """A function that plants an outlier or builds a series would be misread if asked for many samples at once."""
        trials = []
        for method in (self._at_once, self._one_by_one):
            try:
                trials.append(method(np.random.default_rng(0), 3, n))
            except Exception:
                return method == self._one_by_one
        return np.array_equal(trials[0], trials[1])

    def draw(self, streams: Streams, n: int) -> Matrix:
        if n not in self._whole_blocks:
            self._whole_blocks[n] = self._takes_whole_blocks(n) if self._vectorized is None else self._vectorized
        method = self._at_once if self._whole_blocks[n] else self._one_by_one
        return method(streams.numpy_generator(), streams.replicates, n)


def is_scipy_distribution(candidate: Any) -> bool:
    """Whether this is a classic SciPy distribution or a new-style one."""
    return not isinstance(candidate, type) and (hasattr(candidate, "rvs") or hasattr(candidate, "icdf"))


def scipy_name(distribution: Any) -> str:
    """Text such as "scipy.t(5)". The prefix keeps it apart from our own names and parameter orders."""
    if not hasattr(distribution, "rvs"):
        with default_print_options():
            return "scipy." + " ".join(str(distribution).split())
    if not hasattr(distribution, "dist"):
        return f"scipy.{getattr(distribution, 'name', type(distribution).__name__)}"
    values = [format_value(np.asarray(value).tolist()) for value in distribution.args]
    values += [f"{key}={format_value(np.asarray(value).tolist())}" for key, value in distribution.kwds.items()]
    return f"scipy.{distribution.dist.name}({', '.join(values)})"


class ScipyDistribution(Distribution):
    """Hands everything to a SciPy distribution."""

    def __init__(self, distribution: Any) -> None:
        self._distribution = distribution
        self._classic = hasattr(distribution, "rvs")

    def check(self) -> None:
        try:
            ends = np.asarray(self._distribution.support(), float)
        except (TypeError, AttributeError):
            raise ValueError("give a univariate distribution with its parameters, as in scipy.stats.t(5)") from None
        if ends.shape != (2,) or np.isnan(ends).any():
            raise ValueError("its parameters must be single numbers within their ranges")

    def draw(self, streams: Streams, n: int) -> Draws:
        shape, rng = (streams.replicates, n), streams.numpy_generator()
        if self._classic:
            return _columns(self._distribution.rvs(size=shape, random_state=rng), shape)
        return _columns(self._distribution.sample(shape, rng=rng), shape)

    def frozen(self) -> Any:
        return self._distribution

    def support(self) -> tuple[float, float]:
        low, high = self._distribution.support()
        return float(low), float(high)

    def has_atoms(self) -> bool:
        kinds = type(getattr(self._distribution, "dist", self._distribution)).__mro__
        return any(kind.__name__ in ("rv_discrete", "DiscreteDistribution") for kind in kinds)

    def on_integers(self) -> bool:
        if not self.has_atoms():
            return False
        listed = getattr(getattr(self._distribution, "dist", self._distribution), "xk", ())
        return bool(np.all(np.append(listed, self.ppf(np.array([0.5]))) % 1 == 0))

    def _call(self, classic: str, newer: str, x: Vector) -> Vector:
        method = getattr(self._distribution, classic if self._classic else newer, None)
        if method is None or (classic.endswith("pdf") and self.has_atoms()):
            raise NotImplementedError
        if not x.size:
            return x
        if classic == "pmf" or not self.has_atoms():
            return method(x)
        # Between whole numbers, the newer discrete laws interpolate.
        return method(x.clip(*self._reach) if self._classic else np.floor(x))

    @functools.cached_property
    def _reach(self) -> tuple[float, float]:
        """Where the tails of a classic discrete law have ended. Far beyond, SciPy overflows or sums without end."""
        median, ends = self._distribution.median(), []
        for sign, tail in ((-1, self._distribution.cdf), (1, self._distribution.sf)):
            points = (median + sign * 4.0**power for power in range(11))
            ends.append(
                next((x for x in points if tail(x) <= 0 or tail(x) == tail(2 * x - median) < 1e-14), sign * np.inf)
            )
        return ends[0], ends[1]

    def pdf(self, x: Vector) -> Vector:
        return self._call("pdf", "pdf", x)

    def logpdf(self, x: Vector) -> Vector:
        return self._call("logpdf", "logpdf", x)

    def pmf(self, x: Vector) -> Vector:
        return self._call("pmf", "pmf", x)

    def cdf(self, x: Vector) -> Vector:
        return self._call("cdf", "cdf", x)

    def sf(self, x: Vector) -> Vector:
        return self._call("sf", "ccdf", x)

    def logcdf(self, x: Vector) -> Vector:
        return self._call("logcdf", "logcdf", x)

    def logsf(self, x: Vector) -> Vector:
        return self._call("logsf", "logccdf", x)

    def ppf(self, q: Vector) -> Vector:
        return self._distribution.ppf(q) if self._classic else self._distribution.icdf(q)

    def moments(self) -> tuple[float, float]:
        return self._distribution.mean(), (self._distribution.var if self._classic else self._distribution.variance)()


class _DiscreteTwin(ScipyDistribution):
    """A user's `Distribution` whose `frozen` is discrete. It draws, and SciPy does the rest."""

    def __init__(self, own: Distribution) -> None:
        super().__init__(own.frozen())
        self._own = own

    def draw(self, streams: Streams, n: int) -> Draws:
        return checked_draws(self._own.draw(streams, n), n, streams.replicates)


def with_known_atoms(own: Distribution) -> Distribution:
    """A user's `Distribution`, in a form that is known to be discrete if its SciPy equivalent is."""
    with contextlib.suppress(Exception):  # its faults show where it is used
        if not own.has_atoms() and own.min_n() == 1 and (twin := _DiscreteTwin(own)).has_atoms():
            return twin
    return own
