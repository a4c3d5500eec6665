"""Critical values and quantiles as tables."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ...catalog.alter import Alter
from ...records.design import Design
from ...records.rows import Bounded, CriticalRow
from ..names import N, equation, listed, names, probability, refuse_bold
from ..options import Options
from ..table import Cell, Column, Row, Section, Stub, Table, Text, number
from .estimates import Estimate, error_notes, shown_precision


def _rejection_note(design: Design, sides: dict[str, list[str]]) -> Text:
    """Which side of its critical value each test rejects on."""
    stats = names(design.stats)
    below = [stats[key] for key, found in sides.items() if found == ["lower"]]
    if any(len(found) > 1 for found in sides.values()):
        return "A test rejects below its lower value or above its upper value."
    if len(below) in (0, len(stats)):
        return (
            f"{'The' if len(stats) == 1 else 'Each'} test rejects {'below' if below else 'above'} its critical value."
        )
    return ("Rejection is below the critical value for ", *listed(below), ", and above it otherwise.")


def critical_layout(design: Design, cells: Sequence[CriticalRow], options: Options) -> Table:
    """Sample sizes down the side; statistics across, each over its levels and its sides."""
    refuse_bold(options, "critical values")
    stats, found = names(design.stats), defaultdict[Any, Estimate](Estimate)
    for row in cells:
        found[row.stat, row.n, row.level, "lower"] = Estimate.of(row.left)
        found[row.stat, row.n, row.level, "upper"] = Estimate.of(row.right)
    sizes, levels = (list(dict.fromkeys(key[k] for key in found)) for k in (1, 2))
    filled = {(key[0], key[3]) for key, estimate in found.items() if not math.isnan(estimate.value)}
    sides = {
        item.key: [side for side in ("lower", "upper") if (item.key, side) in filled]
        or ["lower" if item.alter in (Alter.LESS, Alter.SMALL) else "upper"]
        for item in design.stats
    }
    name_sides = any(len(each) > 1 for each in sides.values())
    columns: list[Column] = []
    shown: dict[int, list[Cell]] = {n: [] for n in sizes}
    for stat, name in stats.items():
        places = [(level, side) for level in levels for side in sides[stat]]
        lines = {n: [found[stat, n, *place] for place in places] for n in sizes}
        decimals, scientific = shown_precision(lines.values(), options)
        for level, side in places:
            above: Column = ((name, " at level"), probability(level)) if len(levels) > 1 else (name,)
            columns.append((*above, side) if name_sides else above)
        for n, line in lines.items():
            shown[n] += [estimate.cell(decimals, options.se, scientific) for estimate in line]
    notes: list[Text] = [("From ", equation("M", design.M), " samples of each size."), _rejection_note(design, sides)]
    if by_pvalue := [stats[item.key] for item in design.stats if item.alter is None]:
        notes.append(("The values for ", *listed(by_pvalue), " are p-values."))
    caption = (
        "Critical values",
        *((" of ", *stats.values()) if len(stats) == 1 else ()),
        *(" under ", *listed(names(design.laws).values())),
        *((" at level ", probability(levels[0])) if len(levels) == 1 else ()),
    )
    rows = [Row((str(n),), tuple(shown[n])) for n in sizes]
    notes += error_notes(found.values(), options)
    return Table(caption, [Stub(N, numeric=True)], columns, [Section(rows)], notes)


def quantiles_layout(
    design: Design, n: int, probs: Sequence[float], found: Sequence[Bounded], options: Options
) -> Table:
    """Probabilities down the side, each with its quantile and the bounds of that."""
    refuse_bold(options, "quantiles")
    estimates = [Estimate.of(line) for line in found]
    decimals, scientific = shown_precision([estimates], options)
    rows = [
        Row(
            (probability(p, probs),),
            (estimate.cell(decimals, options.se, scientific), *(Cell(number(b, decimals, scientific)) for b in bounds)),
        )
        for p, estimate, (_, *bounds) in zip(probs, estimates, found, strict=True)
    ]
    stat, law = (names(items).values() for items in (design.stats, design.laws))
    caption = ("Quantiles of ", *stat, " under ", *law, " for ", equation("n", n))
    notes: list[Text] = [("From ", equation("M", design.M), " samples. Low and high are 95% bounds.")]
    columns = [("Quantile",), ("Low",), ("High",)]
    notes += error_notes(estimates, options)
    return Table(caption, [Stub("Probability", numeric=True)], columns, [Section(rows)], notes)
