"""The generalised exponential power law."""

import functools
import math
from typing import Annotated, Any

import numpy as np

from gofpower.catalog import Distribution, Draws, Fraction, Sorted, at_least, by_inversion, register_law
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.legendre import panel_rule
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, larger, log_positive, smaller

from .quadrature import Tabulated, in_batches

_LOG_GRID = math.log(1.1)
_LOG_LARGEST = 709.78
_LOGIT_REACH = 38.0  # a uniform draw has no finer tail
_TABLE_ERROR = 1e-9


@register_law(34, label="GEP")
class GeneralizedExponentialPower(Distribution):
    """Generalised exponential power: symmetric, rescaled, and clipped where less than `tail_mass` is left.

        X = ±min(R/s, L),  R ≥ 0 having a density proportional to exp(-y^t1 / 2) (1 + y)^(-t2) ln(e + y)^(-t3)
        s = the least of 0.1 × 1.1^i, i = 0, 1, ..., with P(R ≤ s) > 0.6
        L = the least of 1.1^i with P(R > sL) < tail_mass

    It needs t1 > 0; or t1 = 0 and t2 > 1; or t1 = 0, t2 = 1 and t3 > 1. The clipping leaves an atom at -L and at L,
    which `cdf`, `ppf`, the moments and the draws include. `pdf` is the density of the rest. Draws come from a table
    of quantiles whose tail probabilities are within a relative 1e-9.

    Differs from PoweR: its density is normalised over [-1, 1] and so is not that of its draws, and it calls the
    moments undefined. The draws agree.

    Reference: Desgagné, Lafaye de Micheaux and Leblanc (2013), Communications in Statistics - Theory and Methods 42,
    164-177.
    """

    t1: Annotated[float, at_least(0)] = 0.5
    t2: float = 0
    t3: float = 1
    tail_mass: Fraction = 1e-6

    def _radius(self) -> "_Radius":
        return _radius(self.t1, self.t2, self.t3, self.tail_mass)

    def check(self) -> None:
        if self.t1 == 0 and (self.t2, self.t3) <= (1, 1):
            raise ValueError("with t1 = 0 it needs t2 > 1, or t2 = 1 and t3 > 1")
        self._radius()

    def draw(self, streams: Streams, n: int) -> Draws:
        radius = self._radius()
        if radius.cubics is None:
            return in_batches(self.ppf, streams.uniform(n).ravel()).reshape(n, -1)
        cells = len(radius.cubics) - 1
        places = _signed_places(streams, n, cells / (radius.last_logit + _LOGIT_REACH), float(cells))
        return Sorted(_look_up(places.values, radius.cubics, radius.limit))

    def support(self) -> tuple[float, float]:
        return -self._radius().limit, self._radius().limit

    def has_atoms(self) -> bool:
        """Atoms as slight as the default's do not show in a simulation."""
        return self._radius().clipped > 1e-6

    def pdf(self, x: Vector) -> Any:
        radius = self._radius()
        log_size = np.log(np.maximum(abs(x), 5e-324))
        return np.exp(radius.law.log_density(log_size + radius.log_unit) - log_size) / 2

    def cdf(self, x: Vector) -> Any:
        radius = self._radius()
        tail = np.where(x == 0, 0.5, radius.law.above(np.log(abs(x)) + radius.log_unit) / 2)
        return np.where(x < 0, tail, 1 - tail)

    def sf(self, x: Vector) -> Vector:
        return self.cdf(-x)

    def pmf(self, x: Vector) -> Vector:
        radius = self._radius()
        return np.where(abs(x) == radius.limit, radius.clipped / 2, 0)

    def ppf(self, q: Vector) -> Any:
        radius = self._radius()
        with np.errstate(all="ignore"):
            size = np.exp(radius.law.quantile(abs(2 * q - 1), 2 * np.minimum(q, 1 - q)) - radius.log_unit)
        return np.sign(q - 0.5) * np.minimum(size, radius.limit)

    def moments(self) -> tuple[float, float]:
        radius = self._radius()
        t, weights = panel_rule(np.unique(np.minimum(radius.law.edges, radius.log_unit + math.log(radius.limit))))
        inside = (weights * np.exp(2 * (t - radius.log_unit) + radius.law.log_density(t))).sum()
        return 0, inside + radius.clipped * radius.limit * radius.limit


class _Radius:
    """The law of ln R, with ln s as `log_unit`, L as `limit` and the mass that is `clipped`."""

    def __init__(self, t1: float, t2: float, t3: float, tail_mass: float) -> None:
        def log_density(t: Vector) -> Vector:
            power = np.minimum(t, 0) + (1 - t2) * np.maximum(t, 0) - t2 * np.log1p(np.exp(-abs(t)))
            return power - np.exp(t1 * t) / 2 - t3 * np.log(np.logaddexp(1, t))

        edges: Vector = np.concatenate([np.arange(-800.0, 1500), 2.0 ** np.arange(11, 900)])
        if t1 > 1:
            edges = np.union1d(edges, np.arange(-40, 8, 0.5) / t1)  # the density falls off a cliff at R = 1
        self.law = Tabulated(log_density, edges, 45 - math.log(tail_mass))
        body, end = self.law.quantile(np.array([0.6, 1 - tail_mass]), np.array([0.4, tail_mass]))
        self.log_unit = math.log(0.1) + _LOG_GRID * _steps_past(body - math.log(0.1))
        steps = _steps_past(end - self.log_unit)
        if max(self.log_unit, _LOG_GRID * steps) > _LOG_LARGEST:
            raise ValueError("its tails are so heavy that its scale or its clipping point overflows")
        self.limit = 1.1**steps
        log_end = self.log_unit + _LOG_GRID * steps
        self.clipped = float(self.law.above(log_end))
        self.last_logit = float(np.clip(np.log(self.law.below(log_end) / self.clipped), -30, _LOGIT_REACH))

    @functools.cached_property
    def cubics(self) -> Matrix | None:
        """ln(R/s) as a cubic on each of many equal steps of its probability's logit, and last ∞ for the atom.

        None if no such table is accurate, as between two modes that lie far apart.
        """
        for cells in (4096, 32768):
            logits, step = np.linspace(-_LOGIT_REACH, self.last_logit, 2 * cells + 1, retstep=True)
            below, above = 1 / (1 + np.exp(-logits)), 1 / (1 + np.exp(logits))
            with np.errstate(all="ignore"):
                t = self.law.quantile(below, above)
                slope = below * above / self.law.density(t)
            rise, start, end = np.diff(t[::2]), 2 * step * slope[:-1:2], 2 * step * slope[2::2]
            middles = t[:-1:2] + rise / 2 + (start - end) / 8
            if np.all(abs(middles - t[1::2]) <= _TABLE_ERROR * slope[1::2]):
                columns = t[:-1:2] - self.log_unit, start, 3 * rise - 2 * start - end, start + end - 2 * rise
                return np.vstack([np.column_stack(columns), [math.inf, 0, 0, 0]])
        return None


def _steps_past(log_ratio: float) -> int:
    return max(0, math.floor(log_ratio / _LOG_GRID) + 1)


@functools.lru_cache(maxsize=64)
def _radius(t1: float, t2: float, t3: float, tail_mass: float) -> _Radius:
    with np.errstate(all="ignore"):
        return _Radius(t1, t2, t3, tail_mass)


@by_inversion
def _signed_places(u: float, v: float, cells_per_logit: float, cells: float) -> float:
    logit = log_positive(larger(1e-17, abs(u - v)) / (2.0 * smaller(u, v)))
    return math.copysign(smaller(cells, larger(0.0, (logit + _LOGIT_REACH) * cells_per_logit)), u - v)


@kernel
def _look_up(places: Matrix, cubics: Matrix, limit: float) -> Matrix:
    n, replicates = places.shape
    log_size, previous = empty_vector(replicates), filled_vector(replicates, -limit)
    for i in range(n):
        for r in range(replicates):
            place = abs(places[i, r])
            cell = np.uint32(place)
            t = place - cell
            log_size[r] = cubics[cell, 0] + t * (cubics[cell, 1] + t * (cubics[cell, 2] + t * cubics[cell, 3]))
        for r in range(replicates):
            value = larger(previous[r], math.copysign(smaller(limit, exp(log_size[r])), places[i, r]))
            previous[r] = value
            places[i, r] = value
    return places
