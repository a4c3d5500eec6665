"""Printed values and ours in one table."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ..results.base import Result
from ..tables.names import N, names, probability
from ..tables.options import Options
from ..tables.table import Cell, Row, Section, Stub, Table, number

_UNPRINTED = (Cell(None), Cell(None))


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
    remark: str


@dataclass(frozen=True, eq=False, repr=False)
class SideBySide(Result):
    """Each test has two columns. Ours has the printed value's decimals, and power is in percent."""

    cells: tuple[PrintedCell, ...]
    is_power: bool
    remarks: tuple[str, ...]

    def _pair(self, cell: PrintedCell, digits: int | None) -> tuple[Cell, Cell]:
        shift = 2 * self.is_power
        printed = f"{Decimal(cell.printed).scaleb(shift):f}"
        decimals = len(printed.partition(".")[2]) if digits is None else digits
        return Cell(printed), Cell(number(cell.ours * 10**shift, decimals), bold=not cell.agrees)

    def _layout(self, options: Options) -> Table:
        laws, stats = names(self.design.laws), names(self.design.stats)
        # Critical values of tests with different null laws share their rows.
        by_law = self.is_power or len({cell.law for cell in self.cells}) == 1
        lines: dict[tuple[str, int, float], dict[str, tuple[Cell, Cell]]] = {}
        for cell in sorted(self.cells, key=lambda cell: (list(laws).index(cell.law) if by_law else 0, cell.n)):
            line = lines.setdefault((cell.law if by_law else "", cell.n, cell.level), {})
            line[cell.stat] = self._pair(cell, options.digits)
        printed = [stat for stat in stats if any(stat in line for line in lines.values())]
        levels = {cell.level for cell in self.cells}
        rows = [
            Row(
                (*([laws[law]] if by_law else []), str(n), probability(level, levels)),
                tuple(cell for stat in printed for cell in line.get(stat, _UNPRINTED)),
            )
            for (law, n, level), line in lines.items()
        ]
        return Table(
            f"{'Power (%)' if self.is_power else 'Critical values'} in the paper and in this run",
            [*[Stub("Law")] * by_law, Stub(N, numeric=True), Stub("Level", numeric=True)],
            [(stats[stat], source) for stat in printed for source in ("Paper", "Ours")],
            [Section(rows)],
            list(self.remarks),
            bold_means="a value that does not agree with the paper's",
        )
