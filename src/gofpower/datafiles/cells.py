"""What a cell holds: a number, nothing, or text."""

import re

Row = tuple[int, list[str]]
"""A row's number in the file, from 1, and its cells."""


class Stored(str):
    """A number that a workbook holds as such, so that no decimal mark applies to it."""

    __slots__ = ()


_MISSING = frozenset(
    ["", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "null", "none", "missing", "-", "--", ".", "?"]
)
# Not NFKC, which would turn 10² into 102.
_PLAIN = {
    **{code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)},
    **dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63"), "-"),
    **dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"), ""),
    0x2019: "'",
}
_EXPONENT = r"(?:[eE][-+]?\d+)?"
_GROUPED = r"[1-9]\d{{0,2}}(?P<group>[{} '])\d{{3}}(?:(?P=group)\d{{3}})*"
_LAKHS = r"[1-9]\d?(?:,\d\d)+,\d{3}"
SPELLING = {
    ".": re.compile(rf"[-+]?(?:(?:\d+|{_GROUPED.format(',')}|{_LAKHS})(?:\.\d*)?|\.\d+){_EXPONENT}", re.ASCII),
    ",": re.compile(rf"[-+]?(?:\d+|{_GROUPED.format('.')})(?:,\d+)?{_EXPONENT}", re.ASCII),
}
"""How a number is written, by its decimal mark."""

_DECORATED = re.compile(
    r"(?:[-+<>=~≈≤≥($€£¥'] ?|(?:about|approx\.?|ca\.?) ){0,3}\d(?:[\d.,']*\d)?(?: \d{3}[\d.,]*)*"
    r" ?(?:[-%$€£¥)*]|°?[^\W\d]{1,3})?"
    r"|[-+]?inf(?:inity)?|#[A-Z/0]+[!?]|=.+",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d{1,4}(?:[ T].*)?|\d\d?:\d\d.*")
_LONGEST_NUMBER = 400


def plain(cell: str) -> str:
    """Without outer spaces, and with typographic signs, spaces and digits as ASCII."""
    if type(cell) is Stored:
        return cell
    return (cell if cell.isascii() else cell.translate(_PLAIN)).strip()


def is_missing(cell: str) -> bool:
    return plain(cell).lower() in _MISSING


def is_number(cell: str) -> bool:
    """Whether it is a number under either decimal mark."""
    cell = plain(cell)
    return any(pattern.fullmatch(cell) for pattern in SPELLING.values())


def is_numeric(cell: str) -> bool:
    """Whether it is a number or stands for one, as `<5`, `12 kg` and `#DIV/0!` do. Such a cell is never a name."""
    cell = plain(cell)
    return is_number(cell) or (
        len(cell) < _LONGEST_NUMBER and bool(_DECORATED.fullmatch(cell)) and not _DATE.match(cell)
    )


def is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_numeric(cell)


def is_blank(cells: list[str]) -> bool:
    return not plain("".join(cells))


def is_comment(cells: list[str]) -> bool:
    return bool(cells) and (cells[0].startswith(("# ", "```")) or cells[0] == "#")


def width(cells: list[str]) -> int:
    """The number of cells, up to the last that is filled."""
    return next((place for place in range(len(cells), 0, -1) if cells[place - 1].strip()), 0)


def why_no_number(cell: str) -> str:
    """The end of a sentence that starts with the cell."""
    if re.fullmatch(r"[-+]?(inf|infinity|∞)", cell, re.IGNORECASE):
        return "is infinite, and cannot be tested"
    if re.fullmatch(r"#[A-Z/0]+[!?]", cell):
        return "is a spreadsheet error: mend the cell, or empty it"
    if cell.startswith("="):
        return "is a formula with no saved value: open the file in a spreadsheet and save it again"
    if _DATE.fullmatch(cell):
        return "is a date or a time, not a number"
    if re.fullmatch(r"[-+\d.,' ]+", cell):
        return "is not a number: its signs or separators are out of place"
    if is_numeric(cell):
        return "is not a plain number: remove the unit or the sign beside it"
    return "is not a number: mend the cell, or empty it if the value is missing"
