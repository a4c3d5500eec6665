"""Where a column of p-values came from."""

from typing import TYPE_CHECKING, NamedTuple

from ..records.design import Design
from ..tables.names import names
from ..tables.table import Symbol

if TYPE_CHECKING:
    pass


ORIGINS = "gofpower"
"""The key of a frame's `attrs` under which it keeps each column's `Origin`."""


class Origin(NamedTuple):
    """What a figure needs to know of one test's p-values, as plain data. None is unknown, or does not apply.

    `rule` says how a statistic became a p-value, `M` and `null_seed` identify the null sample that it was looked up
    in, and `N` counts the p-values that are not NaN.
    """

    plain: str
    latex: str | None = None
    law: str | None = None
    law_latex: str | None = None
    n: int | None = None
    rule: str | None = None
    two_sided: bool = False
    M: int | None = None
    null_seed: int | None = None
    N: int | None = None
    failed: int = 0

    @property
    def name(self) -> str | Symbol:
        return self.plain if self.latex is None else Symbol(self.plain, self.latex)

    @property
    def law_name(self) -> str | Symbol:
        return str(self.law) if self.law_latex is None else Symbol(str(self.law), self.law_latex)


def origins_of(design: Design, n: int) -> list[Origin]:
    """The origin of each column of a result."""
    (law,), origins = design.laws, []
    for item, name in zip(design.stats, names(design.stats).values(), strict=True):
        null = None if item.key in design.bootstrapped else design.null or item.null
        rule = "its formula" if design.M_null is None else f"samples of {null or 'the fitted law'}"
        rule += "" if design.model is None else f" with the model {design.model}"
        plain, latex = (name, None) if isinstance(name, str) else (name.plain, name.math)
        seed = design.seed if null and design.M_null else None
        origins.append(Origin(plain, latex, law.title, law.label, n, rule, item.alter == 0, design.M_null, seed))
    return origins
