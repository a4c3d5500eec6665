"""What a result records about how it was made."""

import functools
import platform
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numba
import numpy as np
import scipy

from ..catalog.labels import is_math
from ..common.version import __version__
from ..numerics.streams import STREAM_VERSION


@dataclass(frozen=True)
class Naming:
    """What a paper calls a law or a statistic. `symbol` and `form` are LaTeX mathematics, and the rest is plain text.

    Attributes
    ----------
    plain, symbol
        Its short name, with the values of its parameters.
    plain_form, form
        That name with the parameters' names in place of their values. Settings of one test share it.
    setting
        For one of several settings of a test: its values.
    meaning
        Words for the key to the symbols.
    reference
        Where a statistic was published.
    """

    plain: str
    symbol: str | None = None
    plain_form: str | None = None
    form: str | None = None
    setting: str | None = None
    meaning: str | None = None
    reference: str | None = None

    def __post_init__(self) -> None:
        for name in ("symbol", "form"):
            if not is_math(getattr(self, name) or ""):
                object.__setattr__(self, name, None)


class Probe(NamedTuple):
    """A sample, and what a user's function returned on it."""

    sample: tuple[float, ...]
    value: float


@dataclass(frozen=True)
class Item:
    """A law or a statistic of a result, described so that the result stands without the user's code.

    Attributes
    ----------
    key
        Its text in the `law` or `stat` column.
    title, label
        Plain text, and LaTeX mathematics if it has any, for tables and figures.
    identity
        Its name in the catalogue or its function's, with its parameters. `key` differs if it was renamed.
    alter, null
        For a statistic: its tail (None if it is ranked by its p-value) and the text of its null law.
    code
        For a user's function: a hash of its code.
    context, probes
        For a user's function whose null values are kept: a hash of the functions and constants that it uses, and
        its values on a few samples.
    group
        For a law: the heading that it is listed under.
    position
        For a law of a power curve: the value of the parameter that varies.
    definition_unconfirmed, citation_unverified
        For a statistic: what `register_stat` was told of its provenance.
    naming
        What the built-in tables and figures call it. A user's template gets `title` and `label`.
    """

    key: str
    title: str
    label: str | None
    identity: str
    builtin: bool
    alter: int | None = None
    null: str | None = None
    code: str | None = None
    group: str | None = None
    position: float | None = None
    naming: Naming | None = None
    definition_unconfirmed: bool = False
    citation_unverified: bool = False
    context: str | None = field(default=None, compare=False)
    probes: tuple[Probe, ...] = field(default=(), compare=False)
    live: Any = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.label is not None and not is_math(self.label):  # then it is text, and is escaped like any other
            object.__setattr__(self, "title", self.label)
            object.__setattr__(self, "label", None)


@functools.cache
def _versions() -> tuple[tuple[str, str], ...]:
    libraries = [(module.__name__, module.__version__) for module in (np, numba, scipy)]
    return (
        ("gofpower", __version__),
        *libraries,
        ("python", platform.python_version()),
        ("streams", str(STREAM_VERSION)),
    )


@dataclass(frozen=True)
class Design:
    """The arguments behind a result, and the versions of the libraries that computed it.

    Attributes
    ----------
    laws
        The laws that were sampled. For critical values, the null law.
    M, M_null
        Samples from each law, and null samples behind each critical value or p-value. Where these vary from
        cell to cell, the largest.
    method
        "mc" (simulated null), "given" (critical values passed in) or "direct" (each test's own p-value).
    null
        The null law, if one was named for all statistics.
    null_seed
        The seed of critical values that came from `many_crit`.
    bootstrapped, bootstrap
        The keys of the statistics whose null law was fitted to each sample, and the number of bootstrap samples
        for each sample. That is None for warp speed, which pools one for each.
    varied
        For a power curve, the parameter on its axis.
    notes
        What a reader should know: empty cells, failed replicates, a study's caveats.
    size_cells
        The keys of each law and statistic such that the law satisfies the null, so that the share rejected is the
        size. None if that was not recorded.
    proposed
        The keys of the tests that `compare` sets beside their rivals.
    """

    laws: tuple[Item, ...]
    stats: tuple[Item, ...]
    seed: int
    M: int
    M_null: int | None = None
    method: str = "mc"
    null: str | None = None
    null_seed: int | None = None
    center_sample: bool = False
    scale_sample: bool = False
    model: str | None = None
    lower_share: float = 0.5
    randomize: bool = False
    precision: float | None = None
    varied: str | None = None
    title: str | None = None
    notes: tuple[str, ...] = ()
    bootstrapped: tuple[str, ...] = ()
    bootstrap: int | None = None
    versions: tuple[tuple[str, str], ...] = field(default_factory=_versions, compare=False)
    size_cells: tuple[tuple[str, str], ...] | None = None
    proposed: tuple[str, ...] = ()
