"""Estimates as cells: their decimals, and the note on their errors."""

import math
import statistics
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ...estimation.quantiles import Z
from ...records.rows import Bounded
from ..options import Options
from ..table import Cell, Text, number

_MOST_DECIMALS = 8


class Estimate(NamedTuple):
    value: float = math.nan
    se: float = math.nan

    @classmethod
    def of(cls, quantile: Bounded) -> "Estimate":
        """An order statistic, whose error is read off its 95% bounds."""
        return cls(quantile.value, (quantile.high - quantile.low) / (2 * Z))

    def cell(self, decimals: int, se: bool, scientific: bool = False) -> Cell:
        value = number(self.value, decimals, scientific)
        return Cell(value, number(self.se, decimals, scientific) if se and value is not None else None)


def error_notes(estimates: Iterable[Estimate], options: Options, unit: str = "") -> list[Text]:
    errors = [e.se for e in estimates if not math.isnan(e.value) and not math.isnan(e.se)]
    if not errors:
        return []
    if options.se:
        return ["Standard errors are in parentheses."]
    if math.isinf(largest := max(errors)):
        return ["There are too few samples to bound the error of every value."]
    largest = float(f"{largest:.2g}")
    decimals = 1 - math.floor(math.log10(largest)) if largest else 0
    scientific = decimals > _MOST_DECIMALS
    shown: Any = number(largest, 1 if scientific else max(decimals, 0), scientific)
    return [("The largest standard error is ", shown, f"{unit}.")]


def shown_precision(lines: Iterable[Sequence[Estimate]], options: Options) -> tuple[int, bool]:
    """The decimals for a statistic's values, and whether they need exponents.

    By default each line shows three figures, and rounding does not swamp the usual Monte Carlo error.
    """
    if options.digits is not None:
        return options.digits, False
    known = [[e for e in line if math.isfinite(e.value) and e.value] for line in lines]
    if not any(known):
        return 3, False
    exponent = math.floor(math.log10(min(max(abs(e.value) for e in line) for line in known if line)))
    decimals = max(2 - exponent, min(3, 3 - exponent), 0)
    if decimals > _MOST_DECIMALS:
        return 3, True
    # The bounds of a discrete statistic differ by rounding alone.
    if errors := [e.se for line in known for e in line if 1e-9 * abs(e.value) < e.se < math.inf]:
        decimals = max(decimals, math.ceil(-math.log10(statistics.median(errors))) - (not options.se))
    return min(decimals, _MOST_DECIMALS), False
