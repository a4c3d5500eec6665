"""Write the text of a parameter once, and use it in many docstrings."""

import inspect
import re
import textwrap
from typing import TypeVar

T = TypeVar("T")

_PLACEHOLDER = re.compile(r"^( *)\{(\w+)\}$", re.MULTILINE)


class SharedParameters:
    """A decorator that replaces each line `{name}` of a docstring with the entry for that parameter.

    The entries are written as in a NumPy-style docstring. One that starts `y, group` is called `{y}`. Braces that
    do not fill a line are left alone.

    Examples
    --------
    >>> shared = SharedParameters('''
    ...     n : int
    ...         The sample size.
    ... ''')
    >>> @shared
    ... def draw(n):
    ...     "{n}"
    >>> print(draw.__doc__)
    n : int
        The sample size.
    """

    def __init__(self, entries: str, *inherited: "SharedParameters") -> None:
        """An entry here takes the place of an `inherited` one of the same name."""
        self._entries: dict[str, str] = {name: text for other in inherited for name, text in other._entries.items()}
        for entry in re.split(r"\n(?=\S)", textwrap.dedent(entries).strip()):
            self._entries[re.split(r"\W", entry.lstrip("*"))[0]] = entry.rstrip()

    def __call__(self, documented: T) -> T:
        """Fill the docstring of a function, a method or a class."""

        def entry(line: re.Match[str]) -> str:
            if line[2] not in self._entries:
                raise KeyError(f"the docstring of {documented!r} asks for {{{line[2]}}}, which is not a shared entry")
            return textwrap.indent(self._entries[line[2]], line[1])

        if documented.__doc__:  # python -OO strips docstrings
            documented.__doc__ = _PLACEHOLDER.sub(entry, inspect.cleandoc(documented.__doc__))
        return documented
