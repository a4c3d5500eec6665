"""The ranking that follows a table of paired tests."""

import dataclasses
from dataclasses import dataclass
from typing import Any, cast

import pandas as pd

from ..results.base import Result
from ..results.power_table import PowerTable
from ..tables.names import names, probability
from ..tables.options import Options
from ..tables.table import Cell, Row, Section, Stub, Table, number

_ALL = "All laws"


@dataclass(frozen=True, eq=False, repr=False)
class Ranking(Result):
    """`PowerTable.ranking()` over all the laws, and then within each group if there are several."""

    table: PowerTable
    include_size: bool

    @classmethod
    def of(cls, table: PowerTable, include_size: bool) -> "Ranking":
        return cls(dataclasses.replace(table.design, title=None, notes=()), table, include_size)

    def to_frame(self) -> pd.DataFrame:
        """`group` is empty in the rows for all the laws."""
        grouped = len({item.group for item in self.design.laws}) > 1
        overall = self.table.ranking(include_size=self.include_size)
        overall.insert(0, "group", None)
        return pd.concat(
            [overall, *[self.table.ranking("group", include_size=self.include_size)] * grouped], ignore_index=True
        )

    def _layout(self, options: Options) -> Table:
        frame, stats = self.to_frame(), names(self.design.stats)
        levels, digits = frame.level.unique().tolist(), 1 if options.digits is None else options.digits

        def row(line: Any) -> Row:
            power, *gaps = (number(100 * x, digits) for x in (line.average_power, line.average_gap, line.worst_gap))
            rank = Cell(None if pd.isna(line.rank) else str(line.rank))
            return Row((stats[line.stat],), (rank, Cell(power, bold=line.tied_with_best), *map(Cell, gaps)))

        sections = [
            Section(
                list(map(row, lines.itertuples())),
                (str(group), ", at level ", probability(cast(float, level))) if len(levels) > 1 else str(group),
            )
            for (group, level), lines in frame.fillna({"group": _ALL}).groupby(["group", "level"], sort=False)
        ]
        return Table(
            "The tests in order of average power (%)",
            [Stub("Test")],
            [("Rank",), ("Average power",), ("Average gap",), ("Worst gap",)],
            sections,
            ["Averages are over the " + ("laws" if self.include_size else "alternatives") + " and the sample sizes."],
            "the first test and those that cannot be told from it (95% confidence, paired samples)",
        )
