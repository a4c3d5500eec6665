"""Which tail of a statistic rejects."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any

from ..common.messages import brief
from .registry import as_number, normalized


class Alter(IntEnum):
    """The tail of a statistic that rejects, with PoweR's codes. `alter=` takes one, its number, or its word.

    Attributes
    ----------
    TWO_SIDED
        0 or "two-sided": both tails reject.
    LESS, GREATER
        1 or "less", and 2 or "greater": one tail rejects, against a one-sided alternative.
    LARGE, SMALL
        3 and 4: large or small values reject, against a two-sided alternative.

    See Also
    --------
    stat : Choose the tail of a statistic.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.stat("shapiro_wilk").alter
    <Alter.SMALL: 4>
    >>> gp.Alter.SMALL.tail
    'less'
    """

    TWO_SIDED = 0
    LESS = 1
    GREATER = 2
    LARGE = 3
    SMALL = 4

    @property
    def rejects_left(self) -> bool:
        """Whether small values reject."""
        return self in (Alter.TWO_SIDED, Alter.LESS, Alter.SMALL)

    @property
    def rejects_right(self) -> bool:
        """Whether large values reject."""
        return self in (Alter.TWO_SIDED, Alter.GREATER, Alter.LARGE)

    @property
    def tail(self) -> str:
        """The word for the tail that rejects: "two-sided", "less" or "greater"."""
        return "two-sided" if self is Alter.TWO_SIDED else "less" if self.rejects_left else "greater"


SIGNED = (Alter.TWO_SIDED, Alter.LESS, Alter.GREATER)
"""The choices of a statistic with a meaningful sign: two-sided unless asked otherwise."""


def choose_alter(owner: str, wanted: Any, allowed: Sequence[Alter] = tuple(Alter)) -> Alter:
    """The allowed code that a number or a word stands for."""
    for alter in allowed:
        if as_number(wanted) == alter or (isinstance(wanted, str) and normalized(wanted) == normalized(alter.tail)):
            return alter
    choices = " or ".join(f"{alter.value} ({alter.tail!r})" for alter in allowed)
    raise ValueError(f"{owner}: alter must be {choices}, not {brief(wanted)}")
