"""Find out, from a few samples, which changes of the data leave a statistic as it is."""

import functools
import warnings
from collections.abc import Callable

import numpy as np

from ..catalog.definition import Invariance
from ..catalog.law import Law
from ..catalog.statistic import Statistic, evaluator
from ..engine.source import Source
from ..engine.transform import Transform
from ..numerics.arrays import Matrix, Vector

_SAMPLES = 6
_NEGLIGIBLE = 0.01
"""A change below this share of the statistic's range over the samples is an optimiser's tolerance, or rounding."""


class InvarianceProbe:
    """A statistic, after the study's transform, on the same few samples from a law. None means that it cannot tell."""

    def __init__(self, statistic: Statistic, law: Law, n: int, transform: Transform) -> None:
        self._test, self._source = evaluator(statistic), Source(law, n, 0, "null", transform)

    @functools.cached_property
    def _samples(self) -> Matrix:
        return np.vstack(list(Source(self._source.law, self._source.n, 0, "null").rows(_SAMPLES))).T

    def values(self, samples: Matrix, transform: Transform | None = None) -> Vector:
        """NaN where the statistic fails."""
        source = self._source if transform is None else Source(self._source.law, self._source.n, 0, "null", transform)
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            try:
                return self._test.ranked(source.block(samples.copy(), source.key("shuffle"), 0))
            except Exception:
                return np.full(samples.shape[1], np.nan)

    @functools.cached_property
    def _base(self) -> Vector:
        return self.values(self._samples)

    def _differs(self, values: Vector) -> bool:
        known = np.isfinite(self._base)
        base = self._base[known]
        tolerance = _NEGLIGIBLE * np.ptp(base) + 1e-9 * np.abs(base)
        return bool((~(np.abs(values[known] - base) <= tolerance)).sum() > 1)

    def _verdict(self, changed: Callable[[], Vector]) -> bool | None:
        if np.isfinite(self._base).sum() < 3:
            return None
        if not self._differs(changed()):
            return True
        return None if self.random else False

    @functools.cached_property
    def random(self) -> bool:
        """Whether it has randomness of its own, which no seed of ours reaches."""
        return not np.array_equal(self.values(self._samples), self._base, equal_nan=True)

    def unchanged_by(self, change: Callable[[Matrix], Matrix]) -> bool | None:
        return self._verdict(lambda: self.values(change(self._samples)))

    def unchanged_under(self, transform: Transform) -> bool | None:
        """Whether another transform gives the same values as the study's."""
        return self._verdict(lambda: self.values(self._samples, transform))

    @functools.cached_property
    def scale(self) -> bool | None:
        declared = self._test.traits.invariance.has_scale
        return declared or (self.unchanged_by(lambda x: 7.3 * x) and self.unchanged_by(lambda x: 0.13 * x))

    @functools.cached_property
    def shift(self) -> bool | None:
        return self._test.traits.invariance.has_location or self.unchanged_by(lambda x: x + 3.7 * np.ptp(x))

    @property
    def group(self) -> Invariance:
        """The largest group that is known to leave it unchanged."""
        return Invariance.NONE if not self.scale else Invariance.LOCATION_SCALE if self.shift else Invariance.SCALE
