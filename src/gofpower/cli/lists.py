"""Lists and numbers on the command line."""

import contextlib
import re
from collections.abc import Iterator
from typing import Any

from typer.core import TyperCommand

SEVERAL = "..."
"""A flag whose metavar ends in this takes the words after it, up to the next flag."""


def _continues_list(word: str) -> bool:
    """A negative number or law, such as -gumbel, is no flag, and a study file or a data file is no item."""
    return not re.match(r"-(-|[A-Za-z]?$)", word) and not re.search(r"(?i)\.(toml|csv|tsv|txt|dat|xlsx)$", word)


class CommandWithLists(TyperCommand):
    """Reads `--n 20 50` as `--n 20 --n 50`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        lists = {flag: str(p.metavar) for p in self.params for flag in p.opts if (p.metavar or "").endswith(SEVERAL)}
        spread: list[str] = []
        flag, words = "", iter(args)
        for word in words:
            if word == "--":
                spread += [word, *words]
            elif flag and _continues_list(word) and (lists[flag].startswith("KEY") or re.match(r"[-+.,\d]", word)):
                spread += [flag, word]
            elif word in lists:
                flag, first = word, next(words, "--")
                if not _continues_list(first):
                    raise ValueError(f"{flag} needs at least one value")
                spread += [flag, first]
            else:
                flag = name if (name := word.partition("=")[0]) in lists else ""
                spread.append(word)
        return super().parse_args(ctx, spread)


def _split(text: str) -> Iterator[str]:
    depth = start = 0
    for position, character in enumerate(text):
        depth += (character in "([") - (character in ")]")
        if character == "," and depth == 0:
            yield text[start:position]
            start = position + 1
    yield text[start:]


def keys(words: list[str] | None) -> list[str] | None:
    """The laws or statistics in a flag's values, which are split at the commas outside brackets."""
    return [item.strip() for word in words for item in _split(word) if item.strip()] if words else None


def number(flag: str, word: str) -> int | float:
    """Such as 0.05, 100_000 or 1e5. The library judges whether it is in range."""
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(word)
    raise ValueError(f"{flag} must be a number, not {word[:80]!r}")


def numbers(flag: str, words: list[str] | None) -> list[int | float] | None:
    """The numbers in a flag's values, which are split at commas and spaces."""
    return [number(flag, item) for word in words for item in word.replace(",", " ").split()] if words else None


def named_numbers(flag: str, words: list[str]) -> dict[str, Any]:
    """Such as `df=2,4,8`, `df=2 4 8`, or `df=2` and then `df=4`."""
    found: dict[str, list[str]] = {}
    name = ""
    for word in words:
        if named := re.fullmatch(r"\s*([^\W\d]\w*)\s*(?:=(.*))?", word):
            name, word = (named[1], named[2] or "") if "=" in word or not name else (name, word)
        found.setdefault(name, []).append(word)
    if "" in found or not all(numbers(flag, values) for values in found.values()):
        raise ValueError(f"{flag} must be a parameter and its values, as in df=2,4,8, not {' '.join(words)[:80]!r}")
    return {name: numbers(flag, values) for name, values in found.items()}
