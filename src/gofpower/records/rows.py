"""The rows of each kind of result. Their fields are part of the file format."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


class Bounded(NamedTuple):
    """An estimate and its 95% bounds."""

    value: float
    low: float
    high: float


class PowerRow(NamedTuple):
    """One cell. `se_left` and `se_right` are the parts of `se` that are due to the critical values."""

    law: str
    n: int
    level: float
    stat: str
    power: float
    se: float
    ci_low: float
    ci_high: float
    se_left: float
    se_right: float
    failed: int
    replicates: int
    null_replicates: int

    @property
    def se_samples(self) -> float:
        """The part of `se` that is due to the samples of its own law."""
        return float(np.sqrt(self.power * (1 - self.power) / max(self.replicates - self.failed, 1)))


class EnvelopeRow(NamedTuple):
    """The highest power that any test can have against a law, and its standard error."""

    law: str
    n: int
    level: float
    power: float
    se: float


class Correlation(NamedTuple):
    """Correlations between the rejections of `stats` on the samples of `law`.

    With no law they are on the null samples, and with `bootstrap` on the law's bootstrap samples. The matrix then
    has two rows for each statistic: left, then right.
    """

    law: str | None
    n: int
    level: float
    stats: tuple[str, ...]
    matrix: np.ndarray
    bootstrap: bool = False


class CriticalRow(NamedTuple):
    """One statistic, n and level. `tie_shares` has the chance of rejecting at a tie with each of the six values."""

    stat: str
    n: int
    level: float
    crit_left: float
    crit_left_low: float
    crit_left_high: float
    crit_right: float
    crit_right_low: float
    crit_right_high: float
    tie_shares: tuple[float, float, float, float, float, float]
    replicates: int
    failed: int

    @property
    def left(self) -> Bounded:
        return Bounded(self.crit_left, self.crit_left_low, self.crit_left_high)

    @property
    def right(self) -> Bounded:
        return Bounded(self.crit_right, self.crit_right_low, self.crit_right_high)


class SizeRow(NamedTuple):
    """`n` is None if the power is not reached by the largest size, and `n_high` if it may not be."""

    law: str
    stat: str
    n: int | None
    n_low: int
    n_high: int | None


class SizeTarget(NamedTuple):
    """The power that was sought, at which level, and the largest size that was allowed."""

    power: float
    level: float
    n_max: int


class BatterySummary(NamedTuple):
    """The overall p-value of a battery, how many values were used, and how many NaN were left out."""

    pvalue: float
    n: int
    dropped: int


class BatteryRow(NamedTuple):
    """One test, with its Monte Carlo p-value and that of its formula. What is missing is NaN."""

    stat: str
    statistic: float
    pvalue: float
    pvalue_formula: float


@dataclass(frozen=True, eq=False)
class QuantileBand:
    """Order statistics of the data, with their medians under the null law and a band that holds 95% of its samples.

    All four are standardised: `location + scale * value` is in the units of the data.
    """

    observed: np.ndarray
    expected: np.ndarray
    low: np.ndarray
    high: np.ndarray
    location: float
    scale: float

    def __post_init__(self) -> None:
        for values in (self.observed, self.expected, self.low, self.high):
            if values.shape != (self.observed.size,):
                raise ValueError("the quantiles and their band must be lists of one length")
            values.flags.writeable = False

    @property
    def outside(self) -> np.ndarray:
        """Which order statistics leave the band."""
        return (self.observed < self.low) | (self.observed > self.high)
