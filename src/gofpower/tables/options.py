"""What a user may ask of a table."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..common.checks import check_range, switch
from ..common.messages import brief

MOST_DIGITS = 15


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
        switch("se", self.se)
        switch("summary", self.summary)
        is_word = isinstance(self.bold_best, str)
        if not (self.bold_best == "tied" if is_word else isinstance(self.bold_best, bool | np.bool_ | None)):
            error = ValueError if is_word else TypeError
            raise error(f"bold_best must be True, False or 'tied', not {brief(self.bold_best)}")
