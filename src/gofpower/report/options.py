"""What a user may ask of a table."""

import numbers
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..catalog.errors import brief

MOST_DIGITS = 15


def check_switch(name: str, value: Any) -> None:
    """Refuse anything but True and False."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {brief(value)}")


def check_range(name: str, value: Any, least: int, most: int, whole: bool = False) -> None:
    """Refuse anything but a number in a range."""
    problem = f"{name} must be a {'whole ' * whole}number from {least} to {most}, not {brief(value)}"
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(problem)
    number: Any = value
    if not least <= number <= most or (whole and number % 1):
        raise ValueError(problem)


@dataclass(frozen=True)
class Options:
    """The options that all formats share. None leaves the choice to the result."""

    digits: int | None = None
    caption: str | None = None
    se: bool = False
    bold_best: bool | Literal["tied"] | None = None
    summary: bool = True

    def __post_init__(self) -> None:
        if self.digits is not None:
            check_range("digits", self.digits, 0, MOST_DIGITS, whole=True)
            object.__setattr__(self, "digits", int(self.digits))
        if not isinstance(self.caption, str | None):
            raise TypeError(f"caption must be text, not {brief(self.caption)}")
        check_switch("se", self.se)
        check_switch("summary", self.summary)
        is_word = isinstance(self.bold_best, str)
        if not (self.bold_best == "tied" if is_word else isinstance(self.bold_best, bool | np.bool_ | None)):
            error = ValueError if is_word else TypeError
            raise error(f"bold_best must be True, False or 'tied', not {brief(self.bold_best)}")
