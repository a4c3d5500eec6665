"""Turn what a user lists into distinct laws and statistics, and check that they can run."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from ..catalog.fitted import FittedFamily
from ..catalog.labels import checked_text
from ..catalog.law import Law, law, sampler
from ..catalog.stat_lists import expanded
from ..catalog.statistic import Statistic, evaluator, stat
from ..common import checks
from ..common.errors import ArgumentError, blaming, warn
from ..engine.namesakes import with_own_streams
from ..engine.source import Source
from ..engine.transform import Transform
from .rehearsal import rehearse

E = TypeVar("E", Law, Statistic)


def distinct(entries: Iterable[E]) -> dict[E, E]:
    """Each entry once, mapped to itself or, if another already has its text (as two lambdas do), to a renamed copy."""
    named: dict[E, E] = {}
    taken: set[str] = set()
    for entry in entries:
        if entry not in named:
            text, copy = str(entry), 1
            while text in taken:
                text = f"{entry}_{(copy := copy + 1)}"
            taken.add(text)
            rename: Any = law if isinstance(entry, Law) else stat
            named[entry] = entry if copy == 1 else rename(entry, name=text)
    return named


def distinct_laws(laws: Iterable[Law]) -> dict[Law, Law]:
    """As `distinct`, and with random streams that no two different laws share."""
    separate = with_own_streams(laws)
    renamed = distinct(separate.values())
    return {original: renamed[marked] for original, marked in separate.items()}


def select_laws(laws: Any) -> dict[Law, str | None]:
    """Each law with its heading. `laws` is one law, a list, or a mapping from headings to lists."""
    grouped: Mapping[Any, Any] = laws if isinstance(laws, Mapping) and laws else {None: laws}
    headings: dict[Law, str | None] = {}
    for heading, members in grouped.items():
        for member in map(law, checks.as_list("laws" if heading is None else f"laws[{heading!r}]", members)):
            title = None if heading is None else checked_text("a heading of laws", heading)
            if headings.setdefault(member, title) != title:
                raise ValueError(f"the law {member} is listed under both {headings[member]!r} and {title!r}")
    return {renamed: headings[member] for member, renamed in distinct_laws(headings).items()}


class Selection:
    """The statistics of a study. Those from a family, or all with `skip_invalid`, may leave cells empty."""

    def __init__(self, stats: Any, skip_invalid: bool = False, family: FittedFamily | None = None) -> None:
        """A `family` becomes the null of them all."""
        optional: dict[Statistic, bool] = {}
        skip_invalid = checks.switch("skip_invalid", skip_invalid)
        for key in checks.as_list("stats", stats):
            for member, from_family in expanded(key):
                member = member if family is None else stat(member, null=family)
                optional[member] = optional.get(member, True) if from_family else skip_invalid
        self.renamed = distinct(optional)
        self.statistics = list(self.renamed.values())
        self._optional = {self.renamed[member] for member, may in optional.items() if may}
        self._skipped: dict[tuple[Statistic, int], str] = {}

    def skip(self, statistic: Statistic, n: int, reason: str, argument: str, advice: str = "") -> None:
        """Leave a statistic's cells at this n empty if that is allowed, and raise if not."""
        if statistic not in self._optional:
            advice += ". To leave its cells empty instead, pass skip_invalid=True"
            raise ArgumentError(reason, argument, advice, "skip_invalid")
        self._skipped.setdefault((statistic, n), reason + advice)

    def check_sizes(self, sizes: Iterable[int]) -> None:
        """Skip or refuse each statistic where n is out of its range."""
        for n in sizes:
            for statistic in self.statistics:
                if refusal := evaluator(statistic).refusal(n):
                    self.skip(statistic, n, refusal, "n")

    def at(self, n: int) -> tuple[Statistic, ...]:
        """The statistics that run at this n."""
        return tuple(statistic for statistic in self.statistics if (statistic, n) not in self._skipped)

    def check_runnable(self, source_law: Law, n: int, transform: Transform, direct: bool = False) -> None:
        """Make sure that each statistic has a p-value (if `direct`) or else a tail, trying users' functions once."""
        rehearse(self.at(n), Source(source_law, n, 0, "alternative", transform))
        for statistic in self.at(n):
            if direct and not gives_pvalue(statistic, source_law, n, transform):
                self.skip(statistic, n, f"{statistic} has no p-value formula", "method", ': use method="mc"')
            elif direct and (caveat := evaluator(statistic).pvalue_caveat(n)):
                warn(caveat)
            elif not direct:
                require_tail(statistic, source_law, n, transform)

    @property
    def notes(self) -> tuple[str, ...]:
        """Why cells are empty, one note for each statistic and reason."""
        sizes: dict[str, list[str]] = {}
        for (_, n), reason in self._skipped.items():
            sizes.setdefault(reason.removesuffix(f", not n = {n}"), []).append(str(n))
        return tuple(f"{reason}. Its cells are empty at n = {', '.join(where)}." for reason, where in sizes.items())


def gives_pvalue(statistic: Statistic, source_law: Law, n: int, transform: Transform) -> bool:
    """Whether a statistic has a p-value of its own. A user's function is tried on a sample like the study's."""
    if evaluator(statistic).traits.takes_block:
        return statistic.has_pvalue
    with np.errstate(all="ignore"):
        count = 1 if evaluator(statistic).family is None else 8  # some may have no fit
        trial = next(Source(source_law, n, 0, "alternative", transform).blocks(0, count))
        with blaming(f"the statistic {statistic} failed on a sample from {source_law}, n = {n}"):
            return evaluator(statistic).gives_pvalue(trial)


def missing_tail(statistic: Statistic) -> ValueError:
    """The error for a statistic that has neither a tail nor a p-value to be ranked by."""
    return ValueError(
        f"{statistic} gives no p-value, so say which of its values reject: "
        'gofpower.stat(function, alter="greater"), or "less", or "two-sided"'
    )


def require_tail(statistic: Statistic, source_law: Law, n: int, transform: Transform) -> None:
    """Raise unless it is known which values of a statistic reject."""
    if statistic.alter is None and not gives_pvalue(statistic, source_law, n, transform):
        raise missing_tail(statistic)


def check_law_sizes(laws: Iterable[Law], sizes: Sequence[int]) -> None:
    """Refuse samples too small for any of the laws."""
    for each in laws:
        sampler(each).check_size(min(sizes))
