"""The shapes that the results of this package share."""

import math
from dataclasses import dataclass
from typing import Any, Self

from ..results.test_result import Count, TestResult


def verdict(statistic: Any, pvalue: float, level: float = 0.05) -> dict[str, Any]:
    """The fields of a `TestResult` that hold its outcome."""
    return {"statistic": float(statistic), "pvalue": float(pvalue), "decision": {level: bool(pvalue <= level)}}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Description(TestResult[float, Count]):
    """A result that describes and does not test. Its `statistic` and `pvalue` are NaN."""

    statistic: float = math.nan
    pvalue: float = math.nan

    def _lines(self) -> list[tuple[str, str]]:
        hidden = ("statistic", "p-value", "n" if self.n is None else "")
        return [line for line in super()._lines() if line[0] not in hidden]


class Measure(float):
    """A float that also knows how many values it rests on (`n`) and how many NaN were `dropped`.

    Attributes
    ----------
    n, dropped : int
        Arithmetic gives a plain float, without them.
    """

    n: int
    dropped: int

    def __new__(cls, value: Any, n: int = 0, dropped: int = 0) -> Self:
        measure = super().__new__(cls, value)
        measure.n, measure.dropped = n, dropped
        return measure

    def __repr__(self) -> str:
        return repr(float(self)) + (f" ({self.dropped} NaN dropped)" if self.dropped else "")
