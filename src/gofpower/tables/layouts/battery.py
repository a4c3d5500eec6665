"""Many tests on one sample as a table."""

import math
from collections.abc import Sequence

from ...records.design import Design
from ...records.rows import BatteryRow, BatterySummary
from ..names import equation, names, refuse_bold
from ..options import Options
from ..table import Cell, Row, Section, Stub, Table, Text, number


def _statistic_text(value: float, digits: int | None) -> Text | None:
    """By default, four significant figures or so: each test has a scale of its own."""
    if digits is not None or not math.isfinite(value) or value == 0:
        return number(value, 3 if digits is None else digits)
    exponent = math.floor(math.log10(abs(value)))
    return number(value, max(3 - exponent, 0)) if -4 < exponent < 7 else number(value, 3, scientific=True)


def _pvalue_text(value: float, decimals: int) -> Text | None:
    """A p-value is shown with an exponent rather than rounded to 0."""
    return number(value, 1, scientific=True) if 0 < value < 0.95 * 10.0**-decimals else number(value, decimals)


def _pvalue_cell(value: float, M: int, doubled: bool, options: Options) -> Cell:
    decimals = 4 if options.digits is None else options.digits
    error = number(math.sqrt(value * (1 + doubled - value) / M), decimals) if options.se else None
    return Cell(_pvalue_text(value, decimals), error)


def battery_layout(design: Design, tests: Sequence[BatteryRow], summary: BatterySummary, options: Options) -> Table:
    """A row for each test, and the overall p-value below."""
    refuse_bold(options, "a battery")
    stats, decimals = names(design.stats), 4 if options.digits is None else options.digits
    two_sided = {item.key for item in design.stats if item.alter == 0}
    rows = [
        Row(
            (stats[row.stat],),
            (
                Cell(_statistic_text(row.statistic, options.digits)),
                _pvalue_cell(row.pvalue, design.M, row.stat in two_sided, options),
                Cell(_pvalue_text(row.pvalue_formula, decimals)),
            ),
        )
        for row in tests
    ]
    overall = Row(("Overall",), (Cell(""), _pvalue_cell(summary.pvalue, design.M, False, options), Cell("")))
    law, count = names(design.laws).values(), sum(not math.isnan(row.pvalue) for row in tests)
    notes: list[Text] = [
        ("Monte Carlo p-values are from ", equation("M", design.M), " samples of ", *law, "."),
        *[f"The overall p-value allows for having tried {'both' if count == 2 else f'all {count}'} tests."]
        * (count > 1),
        *["Standard errors are in parentheses."] * options.se,
    ]
    return Table(
        (
            "Tests on a sample of ",
            equation("n", summary.n),
            f" ({summary.dropped} NaN dropped)" if summary.dropped else "",
        ),
        [Stub("Test")],
        [("Statistic",), ("p (Monte Carlo)",), ("p (formula)",)],
        [Section(rows), Section([overall], summary=True)],
        notes,
    )
