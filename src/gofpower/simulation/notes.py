"""Warnings about what a simulation met. Each is also returned, as a note for the result."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..catalog.law import Law
from ..catalog.statistic import Statistic, evaluator
from ..common.errors import warn
from ..estimation.rules import Rule
from ..numerics.arrays import Vector

_HARMLESS_SHARE = 0.001
_HARMLESS_BOOTSTRAP_SHARE = 0.01


class Failure(NamedTuple):
    """How many of a statistic's replicates had no value, or with `bootstrap`, how many of their bootstrap samples."""

    statistic: Statistic
    law: Law
    n: int
    failed: int
    replicates: int
    bootstrap: bool = False


class FoundRule(NamedTuple):
    """Critical values that were simulated."""

    statistic: Statistic
    n: int
    rule: Rule


def reported(note: str, advice: str = "") -> tuple[str]:
    """Warn, and return the note for the result. The advice is for the warning alone."""
    warn(f"{note} {advice}".strip())
    return (note,)


def report_failures(failures: Iterable[Failure]) -> tuple[str, ...]:
    """Warn once about those in which any failed, and return the note for the result."""
    failing = list(dict.fromkeys(failure for failure in failures if failure.failed))
    # A bootstrap sample without a fit is left out just as such a sample is, so a few do no harm.
    lost = [each for each in failing if each.bootstrap and each.failed > _HARMLESS_BOOTSTRAP_SHARE * each.replicates]
    return _worst([each for each in failing if not each.bootstrap], "replicates") + _worst(lost, "bootstrap samples")


def _worst(failing: Sequence[Failure], what: str) -> tuple[str, ...]:
    if not failing:
        return ()
    statistic, source_law, n, failed, total, _ = max(failing, key=lambda failure: failure.failed / failure.replicates)
    others = f" This is the worst of {len(failing)} such cases." if len(failing) > 1 else ""
    fits = "a value outside the support, a failed fit, " if evaluator(statistic).family else ""
    return reported(
        f"{failed} of {total} {what} failed for {statistic} under {source_law} at n = {n} "
        f"({fits}an infinite draw, a constant sample or a NaN statistic) and were left out: "
        f"that is {100 * failed / total:.3g}%.{others}"
    )


def report_out_of_range(found: Iterable[FoundRule]) -> tuple[str, ...]:
    """Warn about critical values that are infinite or have underflowed."""
    cases: dict[tuple[str, str], dict[str, None]] = {}
    for statistic, n, rule in found:
        critical = rule.left.value, rule.right.value
        if any(map(math.isinf, critical)):
            cases.setdefault(("infinite", "are infinite or overflow"), {})[f"{statistic} at n = {n}"] = None
        elif 0 in critical and evaluator(statistic).traits.can_underflow:
            cases.setdefault(("0", "underflow"), {})[f"{statistic} at n = {n}"] = None
    notes = tuple(
        f"The critical value is {value} for {', '.join(where)}: too many null values {cause}, "
        "so the test does not have its level."
        for (value, cause), where in cases.items()
    )
    for note in notes:
        warn(note)
    return notes


def report_lost_values(statistic: Statistic, n: int, null_values: Vector) -> tuple[str, ...]:
    """Warn if null values have left the range of doubles, where they can no longer be ranked."""
    if not evaluator(statistic).traits.can_underflow:
        return ()
    lost = int(((null_values == 0) | np.isinf(null_values)).sum())
    if lost <= _HARMLESS_SHARE * null_values.size:
        return ()
    return reported(
        f"{lost} of {null_values.size} null values of {statistic} at n = {n} underflow or overflow, "
        "so quantiles and p-values that fall among them are wrong."
    )
