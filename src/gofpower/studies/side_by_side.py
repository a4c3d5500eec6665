"""Printed values and ours in one table."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ..results.base import Result
from ..tables.names import N, names, probability
from ..tables.options import Options
from ..tables.table import Cell, Row, Section, Stub, Table, number


class PrintedCell(NamedTuple):
    """A printed value, as text so that its digits are known, beside ours."""

    law: str
    n: int
    level: float
    stat: str
    printed: str
    ours: float
    tolerance: float
    agrees: bool


@dataclass(frozen=True, eq=False, repr=False)
class SideBySide(Result):
    """Each test has two columns. Ours has the printed value's decimals, and power is in percent."""

    cells: tuple[PrintedCell, ...]
    is_power: bool
    verdict: str

    def _pair(self, cell: PrintedCell, digits: int | None) -> tuple[Cell, Cell]:
        shift = 2 * self.is_power
        printed = f"{Decimal(cell.printed).scaleb(shift):f}"
        decimals = len(printed.partition(".")[2]) if digits is None else digits
        return Cell(printed), Cell(number(cell.ours * 10**shift, decimals), bold=not cell.agrees)

    def _layout(self, options: Options) -> Table:
        laws, stats = names(self.design.laws), names(self.design.stats)
        pairs = {(cell.law, cell.n, cell.level, cell.stat): self._pair(cell, options.digits) for cell in self.cells}
        lines = dict.fromkeys(
            (cell.law, cell.n, cell.level) for cell in sorted(self.cells, key=lambda c: (list(laws).index(c.law), c.n))
        )
        levels = {cell.level for cell in self.cells}
        rows = [
            Row(
                (laws[law], str(n), probability(level, levels)),
                tuple(cell for stat in stats for cell in pairs[law, n, level, stat]),
            )
            for law, n, level in lines
        ]
        return Table(
            f"{'Power (%)' if self.is_power else 'Critical values'} in the paper and in this run",
            [Stub("Law"), Stub(N, numeric=True), Stub("Level", numeric=True)],
            [(name, source) for name in stats.values() for source in ("Paper", "Ours")],
            [Section(rows)],
            [self.verdict],
            bold_means="a value that does not agree with the paper's",
        )
