"""Sample sizes as a table."""

from collections.abc import Sequence

from ...records.design import Design
from ...records.rows import SizeRow, SizeTarget
from ..names import by_group, equation, names, probability, stat_headings, without_blank_tiers
from ..notes import bootstrap_notes, decision_clause
from ..options import Options
from ..table import Cell, Row, Stub, Table, Text


def _size_cell(row: SizeRow | None, best: Sequence[int], n_max: int) -> Cell:
    if row is None or row.n is None:
        return Cell()
    return Cell(str(row.n), f"{row.n_low}, {row.n_high or f'>{n_max}'}", row.n in best)


def sizes_layout(design: Design, cells: Sequence[SizeRow], target: SizeTarget, options: Options) -> Table:
    """Laws down the side and tests across. Each size has its interval, which stands in for a standard error."""
    if options.bold_best == "tied":
        raise ValueError("bold_best='tied' needs a table of power: for sample sizes use True, and read the intervals")
    stats, rows, count = stat_headings(design.stats), [], int(options.bold_best or 0)
    found = {(row.law, row.stat): row for row in cells}
    for law, name in names(design.laws).items():
        line = [found.get((law, stat)) for stat in stats]
        best = sorted(row.n for row in line if row and row.n)[:count]
        rows.append((law, Row((name,), tuple(_size_cell(row, best, target.n_max) for row in line))))
    notes: list[Text] = [
        ("From up to ", equation("M", design.M), " samples at each size tried", *decision_clause(design)),
        *bootstrap_notes(design),
        "95% intervals are in parentheses.",
    ]
    caption = (f"Smallest sample size for {100 * target.power:g}% power at level ", probability(target.level))
    columns = without_blank_tiers(list(stats.values()))
    means = f"the {count} smallest sizes of a row" if count > 1 else "the smallest size of a row"
    return Table(caption, [Stub("Law")], columns, by_group(design, rows), notes, means)
