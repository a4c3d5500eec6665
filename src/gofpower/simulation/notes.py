"""Warnings about what a simulation met. Each is also returned, as a note for the result."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..catalog.law import Law
from ..catalog.statistic import Statistic, evaluator
from ..common.errors import warn
from ..estimation.rules import Rule
from ..numerics.arrays import Vector

_HARMLESS_SHARE = 0.001


class Failure(NamedTuple):
    """How many of a statistic's replicates had no value."""

    statistic: Statistic
    law: Law
    n: int
    failed: int
    replicates: int


class FoundRule(NamedTuple):
    """Critical values that were simulated."""

    statistic: Statistic
    n: int
    rule: Rule


def report_failures(failures: Iterable[Failure]) -> tuple[str, ...]:
    """Warn once about those in which any failed, and return the note for the result."""
    failing = list(dict.fromkeys(failure for failure in failures if failure.failed))
    if not failing:
        return ()
    statistic, source_law, n, failed, total = max(failing, key=lambda failure: failure.failed / failure.replicates)
    others = f" This is the worst of {len(failing)} such cases." if len(failing) > 1 else ""
    note = (
        f"{failed} of {total} replicates failed for {statistic} under {source_law} at n = {n} "
        f"(an infinite draw, a constant sample or a NaN statistic) and were left out.{others}"
    )
    warn(note)
    return (note,)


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
    note = (
        f"{lost} of {null_values.size} null values of {statistic} at n = {n} underflow or overflow, "
        "so quantiles and p-values that fall among them are wrong."
    )
    warn(note)
    return (note,)
