"""The cells of a column as numbers, under one decimal mark."""

import re
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ..common.errors import ArgumentError
from ..common.messages import brief
from .cells import SPELLING, Stored, why_no_number

_MARK_NAMES = {".": "point", ",": "comma"}
_AS_PYTHON = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def _first_misfit(cells: Sequence[str], mark: str) -> int | None:
    fits = SPELLING[mark].fullmatch
    return next((i for i, cell in enumerate(cells) if not fits(cell) and type(cell) is not Stored), None)


def marks_shown(cells: Sequence[str]) -> set[str]:
    """The decimal marks of the cells that can be read in only one way."""
    fitting = ([mark for mark in SPELLING if SPELLING[mark].fullmatch(c)] for c in cells if type(c) is not Stored)
    return {marks[0] for marks in fitting if len(marks) == 1}


def _points_may_group(cells: Sequence[str]) -> bool:
    """Whole numbers beside `6.520`, or `980` beside `1.234`, are not how decimals are usually written."""
    whole = [cell.lstrip("+-") for cell in cells if "." not in cell]
    pointed = [cell.lstrip("+-") for cell in cells if "." in cell]
    if not whole or any(len(cell) > 3 for cell in whole):
        return False
    hundreds = any(len(cell) == 3 for cell in whole) and all(len(cell) < 7 for cell in pointed)
    return hundreds or any(cell.endswith("0") for cell in pointed)


def _open_mark(cells: Sequence[str], place: Callable[[int], str], elsewhere: set[str], semicolons: bool) -> str:
    """The mark of a column that fits both, going by the rest of the file."""
    typed = [cell for cell in cells if type(cell) is not Stored]
    example = next((cell for cell in typed if "," in cell or "." in cell), None)
    if example is None:
        return "."
    if all("," not in cell for cell in typed):
        if elsewhere == {"."} or not (elsewhere or semicolons or _points_may_group(typed)):
            return "."
        if elsewhere == {","} and semicolons:
            return ","
    elif len(elsewhere) == 1 and all("." not in cell for cell in typed):
        return next(iter(elsewhere))
    point, comma = (example.translate(_AS_PYTHON[mark]) for mark in ".,")
    raise ArgumentError(
        f"{place(cells.index(example))}: {brief(example)} is ambiguous, since its separator may mark decimals or "
        "thousands",
        advice=f". Set decimal to '.' to read it as {point}, or to ',' to read it as {comma}",
    )


def _refuse_misfit(cells: Sequence[str], place: Callable[[int], str], misfits: dict[str, int]) -> ValueError:
    mark, index = max(misfits.items(), key=lambda item: item[1])
    cell, other = cells[index], "," if mark == "." else "."
    if not SPELLING[other].fullmatch(cell):
        return ValueError(f"{place(index)}: {brief(cell)} {why_no_number(cell)}")
    if other not in misfits:
        return ValueError(f"{place(index)}: {brief(cell)} is not a number when decimal is set to {mark!r}")
    return ValueError(
        f"{place(index)}: {brief(cell)} needs a decimal {_MARK_NAMES[other]}, but {brief(cells[misfits[other]])} "
        f"({place(misfits[other])}) needs a decimal {_MARK_NAMES[mark]}. Write them all in one way"
    )


def to_numbers(
    cells: Sequence[str], place: Callable[[int], str], decimal: str | None, elsewhere: set[str], semicolons: bool
) -> NDArray[np.float64]:
    """Read plain, filled cells. `place` names a cell by its index, and `elsewhere` has the marks of other columns."""
    misfits = {mark: _first_misfit(cells, mark) for mark in decimal or ".,"}
    fitting = [mark for mark, index in misfits.items() if index is None]
    if not fitting:
        raise _refuse_misfit(cells, place, {mark: index or 0 for mark, index in misfits.items()})
    table = _AS_PYTHON[fitting[0] if len(fitting) == 1 else _open_mark(cells, place, elsewhere, semicolons)]
    values = np.array([float(cell if type(cell) is Stored else cell.translate(table)) for cell in cells])
    for index in np.flatnonzero(~np.isfinite(values) | (values == 0)).tolist():
        if values[index] or re.match(r"[^eE]*[1-9]", cells[index]):
            raise ValueError(f"{place(index)}: {brief(cells[index])} is beyond the range of floating-point numbers")
    return values
