"""Columns of numbers below a description, as NIST and other Fortran-era sources write them."""

import re
from collections import Counter
from typing import NamedTuple

from .cells import is_missing

_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_RULE = re.compile(r"\s*[-=_]{3}[-=_\s]*")
_LABEL = re.compile(r"\s*data ?:", re.IGNORECASE)
_LINES = 1000


class Report(NamedTuple):
    """The text with all but the names and the numbers blanked. `header` is the row of names, or 0."""

    text: str
    header: int
    passed_over: list[int]


def _is_values(line: str) -> bool:
    return all(_NUMBER.fullmatch(word) or is_missing(word) for word in line.split())


def _is_bare_numbers(line: str) -> bool:
    return bool(re.fullmatch(r"[-+\d\s.,;eE]*", line) and re.search(r"\d", line))


def find_report(text: str) -> Report | None:
    """The numbers must follow a line such as `Data:  y  x`, or a rule of dashes, and there may be none above."""
    lines = text.split("\n", _LINES)
    filled = [place for place, line in enumerate(lines[:_LINES]) if line.strip()]
    if not any(_RULE.fullmatch(lines[place]) or _LABEL.match(lines[place]) for place in filled):
        return None
    last = next((place for place in reversed(filled) if not _is_values(lines[place])), -1)
    above, below = [place for place in filled if place <= last], [place for place in filled if place > last]
    if not above or not below or any(_is_bare_numbers(lines[place]) for place in above):
        return None
    ruled = bool(_RULE.fullmatch(lines[last]))
    described = above[:-1] if ruled else above
    heading = lines[described[-1]] if described else ""
    label = _LABEL.match(heading)
    names = heading[label.end() :] if label else heading
    if label:
        if any(map(_NUMBER.fullmatch, names.split())):  # the values start on this line
            return None
    elif not ruled or len(below) < 3 or any(map(_NUMBER.fullmatch, re.split(r"[\s,;]+", heading)[-1:])):
        return None  # such a rule may stand above a total
    columns = Counter(len(lines[place].split()) for place in below).most_common(1)[0][0]
    header = described[-1] + 1 if len(names.split()) == columns else 0
    if names.strip() and not header and not ruled:
        return None  # a title such as "Data: survey"
    if any("\t" in lines[place] and re.search(r"\d \d{3}\b", lines[place]) for place in below):
        return None  # columns between tabs, with spaces between thousands
    lines[: last + 1] = [names if place + 1 == header else "" for place in range(last + 1)]
    return Report("\n".join(lines), header, [place + 1 for place in above if place + 1 != header])
