"""Recognise a formula for a matrix that equals its transpose, so that half the pairs are enough for its sum."""

from collections.abc import Hashable

import numpy as np

from .formulas import Formula
from .lanes import Array

_EVEN = frozenset(("square", "absolute", "fabs", "cos", "cosh", 2.0, 4.0, 6.0, -2.0, -4.0))

Signed = tuple[int, int]
"""The number of an expression, and a sign. Two that are equal stand for the same values."""


def _normal_form(operation: str | float, operands: list[Signed]) -> tuple[Hashable, int]:
    if operation in ("add", "subtract"):
        flipped = operands[1][0], operands[1][1] * (1 if operation == "add" else -1)
        (first, sign), (second, other_sign) = sorted([operands[0], flipped])
        return ("add", first, second, sign * other_sign), sign
    if operation in ("multiply", "divide"):
        numbers = [number for number, _ in operands]
        return (operation, *(sorted(numbers) if operation == "multiply" else numbers)), operands[0][1] * operands[1][1]
    if operation in _EVEN:
        return (operation, operands[0][0]), 1
    return (operation, *(sorted(operands) if operation in ("minimum", "maximum") else operands)), 1


def _is_symmetric(formula: Formula) -> bool:
    steps, numbers = formula.steps(), dict[Hashable, int]()
    sources = [step.source for step in steps if step.rows is not None]

    def form(transposed: bool) -> Signed:
        found: dict[Formula, Signed] = {}
        for step in steps:
            key: Hashable
            if step.operands:
                key, sign = _normal_form(step.operation, [found[operand] for operand in step.operands])
            elif step.rows is None:
                key, sign = step.source, 1
            else:
                rows = np.atleast_2d(step.rows).T if transposed else np.atleast_2d(step.rows)
                source = next(
                    k for k, each in enumerate(sources) if each is step.source or np.array_equal(each, step.source)
                )
                key, sign = (source, rows.shape, rows.tobytes()), 1
            found[step] = numbers.setdefault(key, len(numbers)), sign
        return found[formula]

    return form(False) == form(True)


def symmetric_sum(formula: Formula, n: int, width: int) -> Array | None:
    """The sum over a real n × n matrix, if it is symmetric."""
    if not _is_symmetric(formula):
        return None
    above = ~np.tri(n, dtype=bool)
    upper, diagonal = formula.rearranged((n, n), lambda rows: rows[above]), formula.rearranged((n, n), np.diagonal)
    return 2 * upper.evaluate((n * (n - 1) // 2,), width, "add", (0,)) + diagonal.evaluate((n,), width, "add", (0,))
