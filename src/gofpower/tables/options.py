"""What a user may ask of a table."""

import numbers
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from ..common.checks import check_range, choice, switch, whole_number
from ..common.messages import brief

MOST_DIGITS = 15

Layout: TypeAlias = Literal["n_down", "n_across", "by_n", "tests_down"]
Bold: TypeAlias = bool | int | Literal["tied"] | None
Rivals: TypeAlias = int | Literal["all"] | None

LAYOUTS: tuple[Layout, ...] = get_args(Layout)


@dataclass(frozen=True)
class Options:
    """The options that all formats share. None leaves the choice to the result.

    `symbols` is not the user's: it says that the format shows tests by their symbols, which then need a key.
    """

    digits: int | None = None
    caption: str | None = None
    se: bool = False
    bold_best: Bold = None
    summary: bool = True
    layout: Layout | None = None
    rivals: Rivals = None
    include_size: bool = False
    key: bool = True
    shade: bool = False
    symbols: bool = False

    def __post_init__(self) -> None:
        if self.digits is not None:
            check_range("digits", self.digits, 0, MOST_DIGITS, whole=True)
            object.__setattr__(self, "digits", int(self.digits))
        if not isinstance(self.caption, str | None):
            raise TypeError(f"caption must be text, not {brief(self.caption)}")
        for name in ("se", "summary", "include_size", "key", "shade"):
            switch(name, getattr(self, name))
        if self.layout is not None:
            object.__setattr__(self, "layout", choice("layout", self.layout, *LAYOUTS))
        object.__setattr__(self, "bold_best", _checked_bold(self.bold_best))
        if isinstance(self.rivals, str) and self.rivals != "all":
            raise ValueError(f"rivals must be a whole number >= 1 or 'all', not {brief(self.rivals)}")
        if not isinstance(self.rivals, str | None):
            object.__setattr__(self, "rivals", whole_number("rivals", self.rivals))

    def refuse(self, what: str, *names: str) -> None:
        """Raise if any of these options was asked of a table that has no use for it."""
        for name in names:
            if getattr(self, name):
                raise ValueError(f"{name} does not apply to {what}")


def _checked_bold(value: object) -> object:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Real):
        return whole_number("bold_best", value)
    if value is None or (isinstance(value, str) and value == "tied"):
        return value
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"bold_best must be True, False, 'tied' or how many to mark, not {brief(value)}")
