"""Fit a table to a width, in whatever unit a format measures: wrap its names and split it into panels."""

import functools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from ..table import Table, Text

# A line may end after a space, an underscore, a comma, a hyphen within a word, or before an opening bracket.
_PIECES = re.compile(r"(?<=[ _,])(?! )|(?<=[a-z]-)|(?<=\S)(?=[(\[])")


def pieces(text: str, limit: float, measure: Callable[[str], float]) -> Iterator[str]:
    """Text cut wherever a line may end. What is still wider than the limit is cut anywhere."""
    for piece in _PIECES.split(text):
        start, used = 0, 0.0
        for k, character in enumerate(piece.rstrip()):
            used += measure(character)
            if used > limit and k > start:
                yield piece[start:k]
                start, used = k, measure(character)
        yield piece[start:]


def wrap(text: str, limit: float, measure: Callable[[str], float]) -> list[str]:
    """Text as lines no wider than the limit. Words are kept whole if they fit on a line."""
    if measure(text) <= limit:
        return [text]
    lines = [""]
    for word in re.findall(r"\S+ *", text):
        for piece in [word] if measure(word.rstrip()) <= limit else pieces(word, limit, measure):
            if lines[-1] and measure((lines[-1] + piece).rstrip()) > limit:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines]


class Widths:
    """The widths of a table's columns, each with the gap before it, once their headings are counted.

    Some columns have an `extra` gap.
    """

    def __init__(
        self,
        table: Table,
        cells: Sequence[float],
        heading: Callable[[Text], float],
        gap: float,
        extra: Mapping[int, float],
    ) -> None:
        self._extra = extra
        self._table, self._cells, self._heading, self._gap = table, cells, functools.cache(heading), gap

    def of(self, columns: Sequence[int], tier: int = 0) -> float:
        """The width of some columns set side by side."""
        if tier == self._table.depth:
            return sum(self._cells[k] + self._gap for k in columns)
        spans = self._table.spans(tier, columns)
        extra = sum(self._extra.get(span.columns[0], 0) for span in spans[1:])
        return extra + sum(max(self._heading(h) + self._gap, self.of(under, tier + 1)) for h, under in spans)

    def _units(self, columns: Sequence[int], room: float, tier: int = 0) -> Iterator[list[int]]:
        """The columns that belong together: those under one heading, if they fit."""
        for _, under in self._table.spans(tier, columns):
            if tier + 1 == self._table.depth or self.of(under) <= room:
                yield under
            else:
                yield from self._units(under, room, tier + 1)

    def panels(self, room: float) -> list[list[int]]:
        """The fewest runs of columns that each fit the room, made about equally wide."""
        units = list(self._units(range(len(self._cells)), room))

        def packed(limit: float) -> list[list[int]]:
            panels = [units[0]]
            for unit in units[1:]:
                joined = panels[-1] + unit
                panels[-1:] = [joined] if self.of(joined) <= limit else [panels[-1], unit]
            return panels

        best, low, high = packed(room), 0.0, room
        for _ in range(6 if len(best) > 1 else 0):
            middle = (low + high) / 2
            if len(tighter := packed(middle)) <= len(best):
                best, high = tighter, middle
            else:
                low = middle
        return best
