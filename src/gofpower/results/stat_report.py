"""What `checkstat` found."""

import html
import math
import textwrap
from dataclasses import dataclass
from typing import NamedTuple

from ..catalog.alter import Alter

LEVEL = 0.05
_WIDTH = 100
_ANSWERS = {True: "yes", False: "no", None: "unknown"}


class Size(NamedTuple):
    """The shares of a null law's samples rejected at the 5% level, NaN where that way does not apply.

    `fixed` is by the critical values of the first law, `bootstrap` at warp speed, and `own` by its own p-value.
    """

    law: str
    fixed: float
    bootstrap: float
    own: float


class TailPower(NamedTuple):
    """The power against a law at the 5% level, if small values reject and if large ones do."""

    law: str
    less: float
    greater: float


def _percent(share: float) -> str:
    return f"{100 * share:.1f}%"


def _columns(rows: list[tuple[str, ...]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligned = [[row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in rows]
    return ["  " + "   ".join(row) for row in aligned]


@dataclass(frozen=True, repr=False)
class StatReport:
    """The report of `checkstat`. Print it, or read its attributes.

    Attributes
    ----------
    stat, null, n, M
        The statistic, the null, the sample size, and the number of samples behind each size.
    alter
        The tail that it was given, or None.
    unchanged
        Whether "shift", "scale" and "order" leave it as it is. None means that this could not be told.
    random
        Whether two calls on one sample give two values.
    sizes
        For each of a few null laws, the shares rejected at the 5% level: `fixed` by the critical values of the first
        law, `bootstrap` at warp speed, and `own` by its own p-value. Those that do not apply are NaN.
    powers
        For each of a few alternatives, the power at the 5% level of each tail, `less` and `greater`.
    nan_share, tie_share
        The shares of null samples on which it has no value, and on which its value is also another sample's.
    seconds
        Its cost for one sample.
    route
        How it is computed.

    See Also
    --------
    gofpower.checkstat : The call that returns one.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.checkstat(lambda x: x.max() - x.min(), M=200).unchanged["scale"]
    False
    """

    stat: str
    null: str
    n: int
    M: int
    alter: Alter | None
    unchanged: dict[str, bool | None]
    random: bool
    sizes: tuple[Size, ...]
    powers: tuple[TailPower, ...]
    nan_share: float
    tie_share: float
    seconds: float
    route: str

    @property
    def tail(self) -> str | None:
        """The tail that has the power: "greater", "less", "two-sided" if each has some, or None if neither has."""
        if not self.powers:
            return None
        less, greater = (max(getattr(each, side) for each in self.powers) - LEVEL for side in ("less", "greater"))
        noise = 8 * math.sqrt(LEVEL / self.M)
        found = [gain > max(noise, max(less, greater) / 4) for gain in (less, greater)]
        return "two-sided" if all(found) else "less" if found[0] else "greater" if found[1] else None

    def _off(self, way: str, variances: float) -> bool:
        """Whether a size is too high, or too low for no reason, by more than Monte Carlo error."""
        margin = 4 * math.sqrt(variances * LEVEL * (1 - LEVEL) / self.M)
        gaps = [getattr(size, way) - LEVEL for size in self.sizes]
        return any(gap > margin or (gap < -margin and self.tie_share < 0.1) for gap in gaps)

    @property
    def advice(self) -> tuple[str, ...]:
        """What deserves a second look."""
        bootstrapped = any(not math.isnan(size.bootstrap) for size in self.sizes)
        wrong_tail = self.alter is not None and self.tail in ("less", "greater") and self.alter.tail != self.tail
        found = (
            (
                not bootstrapped and self._off("fixed", 1.5),
                "Its size depends on the null law's parameters. If they are unknown, pass null=gp.fitted(...).",
            ),
            (self._off("bootstrap", 2), "The bootstrap does not hold the level at this n. Check the fit and the draw."),
            (self._off("own", 1), 'Its own p-value does not hold the level: prefer method="mc".'),
            (wrong_tail, f'The power is in the tail alter="{self.tail}", which is not the tail that it was given.'),
            (self.unchanged["order"] is False, "It depends on the order of the sample. Did you forget to sort?"),
            (self.random, "It is random. For results that a seed fixes, give it an argument named rng and use that."),
            (self.nan_share > 0, "Samples on which it has no value are left out of a study, and counted in `failed`."),
            (self.tie_share > 0.1, "It is discrete, so its size can fall short of the level: see randomize=True."),
        )
        return tuple(text for applies, text in found if applies)

    def __str__(self) -> str:
        answers = ", ".join(f"{change}: {_ANSWERS[answer]}" for change, answer in self.unchanged.items())
        headings = {"fixed": "first law's critical values", "bootstrap": "bootstrap", "own": "own p-value"}
        ways = [way for way in headings if any(not math.isnan(getattr(size, way)) for size in self.sizes)]
        error = 100 * math.sqrt(1.5 * LEVEL * (1 - LEVEL) / self.M)
        tail = {None: "neither tail", "two-sided": 'both tails (alter="two-sided")'}.get(
            self.tail, f'the {"lower" if self.tail == "less" else "upper"} tail (alter="{self.tail}")'
        )
        lines = [
            f"{self.stat} under {self.null}, n = {self.n}",
            f"Unchanged by {answers}.",
            f"Size at the 5% level, from {self.M} samples each (standard error about {error:.1f} points):",
            *_columns(
                [("", *map(headings.__getitem__, ways))]
                + [(size.law, *(_percent(getattr(size, way)) for way in ways)) for size in self.sizes]
            ),
        ]
        if self.powers:
            rows = [(each.law, _percent(each.less), _percent(each.greater)) for each in self.powers]
            lines += [f"The power is in {tail}:", *_columns([("", "small values", "large values"), *rows])]
        lines.append(f"Under the null, {_percent(self.nan_share)} NaN and {_percent(self.tie_share)} ties.")
        cost = f"Cost: {1e6 * self.seconds:,.1f} microseconds a sample, or {1e5 * self.seconds:.3g} s for 100,000."
        paragraphs = [f"{cost} {self.route}", *(f"! {text}" for text in self.advice)]
        return "\n".join([*lines, *(textwrap.fill(text, _WIDTH, subsequent_indent="  ") for text in paragraphs)])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"
