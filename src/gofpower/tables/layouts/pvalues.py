"""Many p-values as a table of the shares rejected."""

import dataclasses
import math
from typing import Any

import numpy as np

from ...numerics.arrays import Matrix
from ...records.design import Design
from ..names import equation, names, null_name, refuse_bold
from ..notes import bootstrap_notes
from ..options import Options
from ..table import Row, Section, Stub, Table, Text
from .estimates import Estimate, error_notes

_USUAL_LEVELS = (0.01, 0.05, 0.1)


def _share_rejected(pvalues: Any, level: float) -> Estimate:
    if not (count := np.count_nonzero(~np.isnan(pvalues))):
        return Estimate()
    share = np.count_nonzero(pvalues <= level) / count
    return Estimate(100 * share, 100 * math.sqrt(share * (1 - share) / count))


def pvalues_layout(design: Design, n: int, values: Matrix, options: Options) -> Table:
    """Tests down the side, each with the share of its p-values at or below the usual levels."""
    refuse_bold(options, "p-values")
    digits = 1 if options.digits is None else options.digits
    lines = [[_share_rejected(column, level) for level in _USUAL_LEVELS] for column in values.T]
    rows = [
        Row((name,), tuple(estimate.cell(digits, options.se) for estimate in line))
        for name, line in zip(names(design.stats).values(), lines, strict=True)
    ]
    count = equation("N", len(values))
    notes: list[Text] = [("From ", count, " samples, with each test's own p-value.")]
    if design.M_null is not None:
        against = (" samples of ", null_name(design), ", whose own error is not counted here.")
        notes = [("From ", count, " samples, with Monte Carlo p-values from ", equation("M", design.M_null), *against)]
    if design.bootstrapped:
        if len(design.bootstrapped) == len(design.stats):
            notes = [("From ", count, " samples, with Monte Carlo p-values.")]
        notes += bootstrap_notes(design)
    notes += error_notes((estimate for line in lines for estimate in line), options, " points")
    return Table(
        ("Samples of ", *names(design.laws).values(), " rejected (%) for ", equation("n", n)),
        [Stub("Test")],
        [("Level", f"{level:.0%}") for level in _USUAL_LEVELS],
        [Section(rows)],
        notes,
        provenance=count.plain + ("" if design.M_null is None else f", M = {design.M_null}"),
    )


def size_power_layout(alternative: Design, power: Table, null: Design, size: Table, n: int) -> Table:
    """The `pvalues_layout` of the null above that of the alternative."""
    against, under = (names(design.laws).values() for design in (alternative, null))
    return dataclasses.replace(
        power,
        caption=("Size and power (%) for ", equation("n", n)),
        sections=[Section(size.rows, ("Size, under ", *under)), Section(power.rows, ("Power, against ", *against))],
    )
