"""The outcome of one test on a user's data."""

import dataclasses
import html
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..common.printable import printable

if TYPE_CHECKING:  # the standard TypeVar has defaults only from Python 3.13
    import typing_extensions

    Number = typing_extensions.TypeVar("Number", default=float)
    Count = typing_extensions.TypeVar("Count", default=int)
else:
    Number, Count = TypeVar("Number"), TypeVar("Count")


def _shown(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(value, precision=6, threshold=8)
    return f"{value:.7g}" if isinstance(value, float) else str(value)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class TestResult(Generic[Number, Count]):
    """The outcome of a test. With a sample in each row, the numbers are arrays.

    Attributes
    ----------
    statistic, pvalue : float or numpy.ndarray
        The p-value is NaN where there is no formula for it and none was simulated.
    method : str
        The name of the test.
    n, dropped : int
        How many values were used, and how many NaN were left out.
    decision : mapping
        By level: True if the test rejects, and None if there is neither a p-value nor a critical value.
    M, seed : int or None
        For a simulated p-value, the number of null samples that it rests on and their seed.

    See Also
    --------
    gofpower.statcompute, gofpower.pvalue_mc : The calls that return one.

    Examples
    --------
    >>> import gofpower as gp
    >>> round(gp.statcompute("shapiro_wilk", [1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44]).pvalue, 4)
    0.0297
    """

    __test__ = False  # not for pytest to collect

    statistic: Number
    pvalue: Number
    method: str
    n: Count
    dropped: int = 0
    decision: Mapping[float, bool | NDArray[np.bool_] | None] = field(default_factory=dict)
    M: int | None = None
    seed: int | None = None

    def _lines(self) -> list[tuple[str, str]]:
        """A name and a value for each line. The fields that a subclass adds are shown unless `repr=False`."""
        missing = np.isnan(np.asarray(self.pvalue, float)).all()
        pvalue = "no formula: use pvalue_mc" if missing else _shown(self.pvalue)
        lines = [("statistic", _shown(self.statistic)), ("p-value", pvalue), ("n", _shown(self.n))]
        if self.dropped:
            lines.append(("NaN dropped", str(self.dropped)))
        for extra in dataclasses.fields(self)[len(dataclasses.fields(TestResult)) :]:
            if extra.repr and getattr(self, extra.name) is not None:
                lines.append((extra.name, _shown(getattr(self, extra.name))))
        if self.M is not None:
            lines.append(("simulation", f"M = {self.M}" + ("" if self.seed is None else f", seed = {self.seed}")))
        for level, rejected in self.decision.items():
            if isinstance(rejected, np.ndarray):
                lines.append((f"at level {level:g}", f"{rejected.sum()} of {rejected.size} rejected"))
            elif rejected is not None:
                lines.append((f"at level {level:g}", "rejected" if rejected else "not rejected"))
        return lines

    def __repr__(self) -> str:
        lines = self._lines()
        width = max(len(name) for name, _ in lines)
        return printable("\n".join([self.method, *(f"  {name:<{width}}  {value}" for name, value in lines)]))

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><th>{html.escape(name)}</th><td>{html.escape(value)}</td></tr>" for name, value in self._lines()
        )
        return (
            f'<table class="tex2jax_ignore mathjax_ignore"><caption>{html.escape(self.method)}</caption>{rows}</table>'
        )
