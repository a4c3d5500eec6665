"""Add replicates until every standard error is small enough, wherever they help most."""

import dataclasses
import math

import numpy as np

from ..catalog.law import Law
from ..common import checks
from ..engine.run import Run
from ..records.rows import PowerRow
from .arguments import refuse_together
from .power_study import Cell, Effort, Findings, PowerStudy

FINEST = 5e-5
_PILOT = 4000
_SAFETY = 1.1
"""Aim this much beyond the estimated need, so that one more pass is usually the last."""

_MOST_PASSES = 12


def checked_precision(precision: float | None, M: int, M_null: int | None) -> float | None:
    """Refuse one that is too fine, or that comes with a number of replicates other than the default."""
    if precision is None:
        return None
    refuse_together("precision", {"M": None if M == 100_000 else M, "M_null": M_null})
    if (precision := checks.probability("precision", precision)) < FINEST:
        raise ValueError(f"precision = {precision:g} is finer than the limit of {FINEST:g}")
    return precision


def _round_up(count: float) -> int:
    return 1000 * math.ceil(count / 1000)


def _allocate(study: PowerStudy, rows: dict[Cell, PowerRow], target: float, effort: Effort) -> Effort:
    """For the cells of one n, the cheapest replicates that bring a/M + b/M_null + c down to the target variance."""
    n = next(iter(rows)).n
    calibrated = study.by_null()
    simulated = {cell for group in calibrated.values() for cell in group}
    now = effort.null[n]
    null_sizes = now * np.geomspace(1, 1e5, 400)
    needs: dict[tuple[Law, int], np.ndarray] = {
        (cell.law, n): np.full(400, effort.samples[cell.law, n]) for cell in rows
    }
    for cell, row in rows.items():
        if math.isnan(row.se):
            continue
        own, critical = row.se_samples**2, max(row.se**2 - row.se_samples**2, 0)
        if study.cells[cell].error_falls_with_M:
            own, critical = row.se**2, 0
        elif cell not in simulated and critical >= target / _SAFETY and row.se**2 > target:
            raise ValueError(
                f"precision = {math.sqrt(target):g} cannot be reached with these critical values: they alone give "
                f"{row.stat} an error of {math.sqrt(critical):.2g} against {row.law} at n = {n}. Leave critval out"
            )
        room = target - critical * (_SAFETY * now / null_sizes if cell in simulated else np.ones(400))
        need = np.divide(_SAFETY * own * row.replicates, room, out=np.full(400, np.inf), where=room > 0)
        needs[cell.law, n] = np.maximum(needs[cell.law, n], need)
    best = int(np.argmin(len(calibrated) * null_sizes + sum(needs.values())))
    return Effort({key: _round_up(need[best]) for key, need in needs.items()}, {n: _round_up(null_sizes[best])})


def run_to_precision(study: PowerStudy, run: Run, precision: float) -> Findings:
    """Each pass extends the same streams, and depends only on the pass before: the seed fixes the outcome."""
    total = Findings()
    for n in dict.fromkeys(cell.n for cell in study.cells):
        group = {cell: calibration for cell, calibration in study.cells.items() if cell.n == n}
        part = dataclasses.replace(study, cells=group)
        # Where power is near 0 or 1 a small pilot may see no variance at all.
        least = max(_PILOT, 3 / precision, *(50 * study.tails.replicates_needed(c.statistic, c.level) for c in group))
        effort = Effort.uniform(group, _round_up(least), _round_up(least))
        for _ in range(_MOST_PASSES):
            outcome = part.run(run, effort)
            worst = max(outcome.rows.values(), key=lambda row: np.nan_to_num(row.se))
            if not worst.se > precision:
                break
            effort = _allocate(part, outcome.rows, precision**2, effort)
        else:
            raise ValueError(
                f"the error of {worst.stat} against {worst.law} at n = {worst.n} does not fall to {precision:g}, "
                "as happens when an atom of a discrete statistic lies at the level: pass randomize=True"
            )
        total.rows.update(outcome.rows)
        total.correlations.extend(outcome.correlations)
        total.failures.extend(outcome.failures)
        total.rules.extend(outcome.rules)
    return total
