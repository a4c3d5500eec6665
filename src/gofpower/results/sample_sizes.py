"""Sample sizes that reach a power."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from .base import RowResult

if TYPE_CHECKING:
    import pandas as pd


class SizeRow(NamedTuple):
    """`n` is None if the power is not reached by the largest size, and `n_high` if it may not be."""

    law: str
    stat: str
    n: int | None
    n_low: int
    n_high: int | None


@dataclass(frozen=True, eq=False, repr=False)
class SampleSizes(RowResult[SizeRow], kind="sample_sizes"):
    """The smallest n at which each test reaches `power` against each law, with a 95% interval, from `sample_size`."""

    _columns = SizeRow._fields

    _rows: tuple[SizeRow, ...]
    power: float
    level: float
    n_max: int

    def to_frame(self) -> "pd.DataFrame":
        """A row for each law and statistic. A size beyond `n_max` is missing."""
        return super().to_frame().astype({"n": "Int64", "n_high": "Int64"})
