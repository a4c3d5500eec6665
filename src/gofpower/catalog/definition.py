"""What the author of a statistic declares, and the decorator that registers it."""

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, TypeAlias, TypeGuard, TypeVar, overload

from ..numerics.streams import Streams
from .alter import Alter
from .block import Block
from .distribution import Draws
from .family_names import FAMILIES, NUMBERED_FAMILIES
from .labels import checked_text, function_name
from .parameters import Signature
from .provenance import Evidence
from .registry import Registry, normalized

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

Varying: TypeAlias = T | Callable[..., T]
"""A value, or a function that works it out from those parameters of the statistic that it names."""


POSITIVE_VALUES = (math.ulp(0.0), math.inf)
"""A `support` that leaves out 0."""


class Invariance(Enum):
    """Changes of the data that leave a statistic as it is, for `register_stat`.

    Attributes
    ----------
    NONE
        Nothing is claimed.
    SCALE
        x → cx, with c > 0.
    LOCATION_SCALE
        x → a + cx, with c > 0.
    AFFINE
        x → a + cx, with c ≠ 0.
    REFLECTION
        x → 1 - x.

    See Also
    --------
    checkstat : Find out what leaves a statistic unchanged.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.Invariance.SCALE.has_location
    False
    """

    NONE = "none"
    SCALE = "x -> cx, c > 0"
    LOCATION_SCALE = "x -> a + cx, c > 0"
    AFFINE = "x -> a + cx, c != 0"
    REFLECTION = "x -> 1 - x"

    @property
    def has_scale(self) -> bool:
        """Whether it includes changes of scale."""
        return self is Invariance.SCALE or self.has_location

    @property
    def has_location(self) -> bool:
        """Whether it includes shifts."""
        return self in (Invariance.LOCATION_SCALE, Invariance.AFFINE)

    def covers(self, group: "Invariance") -> bool:
        """Whether it includes a group of changes of scale, or of location and scale.

        Parameters
        ----------
        group : Invariance
            The changes that carry one member of a family of laws into the others.

        Returns
        -------
        bool
            True if a statistic with this invariance has one null distribution under all those members.

        See Also
        --------
        has_scale, has_location

        Examples
        --------
        >>> import gofpower as gp
        >>> gp.Invariance.AFFINE.covers(gp.Invariance.SCALE)
        True
        """
        return self.has_location if group.has_location else self.has_scale and group.has_scale


@dataclass(frozen=True)
class Bootstrap:
    """How to simulate under a null law that is fitted to the data.

    `fitted_law(block)` is the law fitted to a block's only sample, as any key that `gofpower.law` takes.
    `redraw(block, streams)` draws, for each column, one sample from the law fitted to that column.
    """

    fitted_law: Callable[[Block], Any]
    redraw: Callable[[Block, Streams], Draws]


@dataclass(frozen=True)
class StatDefinition:
    """A statistic before its parameters are chosen. `register_stat` describes the fields."""

    function: Callable[..., Any]
    name: str
    index: int | None = None
    label: Varying[str | None] = None
    null: Varying[Any] = field(default=None, compare=False)
    alter: Varying[Alter | int | str | Sequence[Alter] | None] = field(default=None, compare=False)
    min_n: Varying[int] = 2
    max_n: Varying[int | None] = None
    pvalue: Callable[..., Any] | None = None
    pvalue_n: tuple[int, int | None] | None = None
    has_pvalue: Varying[bool] = True
    invariance: Varying[Invariance] = Invariance.NONE
    support: Varying[tuple[float, float] | None] = None
    tie_sensitive: Varying[bool] = False
    discrete: Varying[bool] = False
    can_underflow: bool = False
    check: Callable[..., None] | None = None
    bootstrap: Varying[Bootstrap | str | None] = None
    revision: int = 0
    vectorized: bool | None = None
    accelerate: bool = True
    confirmed_by: str | Evidence | None = None
    definition_unconfirmed: bool = False
    citation_unverified: bool = False
    rival: bool = True
    whole_numbers: bool = False
    refuted_outside_support: bool = False
    registered: bool = False
    builtin: bool = False

    @property
    def family(self) -> str | None:
        """The smallest family of tests that it is in by its folder."""
        if not self.builtin or not self.rival or not STATS.owns(self.function):
            return None
        folder = self.function.__module__.split(".")[2]
        name = f"{folder}_extended" if folder in NUMBERED_FAMILIES and self.index is None else folder
        return name if name in FAMILIES else None

    @property
    def doc(self) -> str:
        return inspect.cleandoc(self.function.__doc__ or "") if self.registered else ""

    @property
    def signature(self) -> Signature:
        listed = Signature.of(self.function, skip=1)
        if not self.vectorized:
            return listed
        return Signature(tuple(each for each in listed.parameters if each.name != "axis"), listed.open_ended)

    @property
    def takes_block(self) -> bool:
        """Whether the function's first argument is a `Block`, by its annotation or its name."""
        if not inspect.isfunction(self.function):
            return False
        first = next(iter(inspect.signature(self.function).parameters.values()), None)
        return first is not None and (first.annotation in (Block, "Block", "gp.Block") or first.name == "block")

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return (_builtin, (self.name,)) if self.builtin else super().__reduce_ex__(protocol)


def _builtin(name: str) -> StatDefinition:
    return STATS.builtin(name)


_RESERVED = (
    *("bartels", "cabilio_masaro", "cox_stuart", "lilliefors_exponential", "mgg", "mira", "runs"),
    *("edf_anderson_darling", "edf_cramer_von_mises", "edf_kolmogorov", "edf_kuiper", "edf_watson"),
)
STATS: Registry[StatDefinition] = Registry("statistic", "gofpower.stats", _RESERVED)


def is_family(key: object) -> TypeGuard[str]:
    """Whether a key names a family of tests. It does not if a user has registered a statistic under that name."""
    return isinstance(key, str) and normalized(key) in FAMILIES and not STATS.is_users(key)


@overload
def register_stat(index: F, /) -> F: ...
@overload
def register_stat(index: int | None = None, /, *, name: str | None = None, **traits: Any) -> Callable[[F], F]: ...
def register_stat(index: F | int | None = None, /, *, name: str | None = None, **traits: Any) -> F | Callable[[F], F]:
    """Add a statistic to the catalogue, so that text, study files and the command line can name it.

    The function takes one sample and returns a number, or takes a `block: Block` and returns a number for
    each of its columns. Its further arguments are the statistic's parameters. Its docstring is the help
    text, and a paragraph that starts with "Reference:" is the citation.

    A trait whose type ends in "or function" may depend on the parameters, as in `min_n=lambda m: 2 * m + 1`.

    Parameters
    ----------
    index : int, optional
        Its number, if it is to have one.
    name : str, optional
        By default the function's name.
    **traits
        What is known about the statistic, from those below. All are optional.

    Other Parameters
    ----------------
    label : str or function
        LaTeX mathematics for the head of its column.
    null : law, FittedFamily or function
        The law from which critical values are simulated, or a fitted family such as "fitted(gamma)". A built-in test
        of a family that is `pivotal` is simulated under one member, and any other is bootstrapped.
    alter : Alter, str, list or function
        The tail that rejects, or the allowed ones with the default first.
    min_n, max_n : int or function
        The sample sizes for which it is defined. The defaults are 2 and no limit.
    pvalue : callable
        A function from a vector of statistics to their p-values. It may also name `n`, `alter` and any parameter.
    has_pvalue : bool or function
        False for parameter values at which `pvalue` does not apply.
    pvalue_n : tuple
        `(least, greatest or None)`: outside these sample sizes the p-value comes with a warning.
    invariance : Invariance or function
        A constant sample has no value under one that includes the location.
    support : tuple or function
        `(low, high)`: a user's data outside it are refused.
    refuted_outside_support : bool
        Whether a simulated sample with a value outside `support` is rejected. Its statistic is then infinite.
    whole_numbers : bool
        Whether it is for counts: a user's data with a fraction are refused, and constant ones are not.
    tie_sensitive : bool or function
        Whether ties in a user's data call for a warning, as for spacings and entropies.
    discrete : bool or function
        Whether its null law has atoms, so that its size can fall short of the level.
    can_underflow : bool
        Whether it is a product that can leave the range of doubles, so that null values of 0 call for a warning.
    check : callable
        A function of the parameters that raises ValueError if they do not fit together.
    bootstrap : Bootstrap, str or function
        In place of `null`, if its null law is fitted: a `Bootstrap`, or the text of a fitted family.
    revision : int
        Raised when its values are corrected, so that checkpoints made before are not reused.
    vectorized : bool
        For a function of one sample: whether it takes many as rows, with `axis=1`.
    accelerate : bool
        For a function of one sample: False always calls the function itself.
    confirmed_by : str or Evidence
        The programs that give the same value, as in "exptest and EWGoF", or else an `Evidence`.
    definition_unconfirmed : bool
        Whether its formula was compared with neither the paper nor another program, so that its scaling may differ.
    citation_unverified : bool
        Whether its reference was not seen in print.
    rival : bool
        False keeps a built-in statistic out of the family of its folder, as when it is another's on a new scale.

    Returns
    -------
    callable
        A decorator that returns the function unchanged. `@register_stat` alone works too.

    See Also
    --------
    stat : Use a function without registering it.
    register_law : The same for a law.

    Examples
    --------
    >>> import gofpower as gp
    >>> @gp.register_stat(label="R/s", null="normal", alter="two-sided", min_n=3)
    ... def range_ratio(x):
    ...     return (x.max() - x.min()) / x.std(ddof=1)
    >>> gp.statcompute("range_ratio", [1, 2, 3]).statistic
    2.0
    """
    if callable(index):
        return register_stat()(index)
    Signature.of(StatDefinition, skip=3).bind("register_stat", (), dict.fromkeys(traits, 0), defaults=False)

    def register(function: F) -> F:
        chosen = function_name(function) if name is None else checked_text("name", name)
        if normalized(chosen) in NUMBERED_FAMILIES:
            raise ValueError(f"the name {chosen!r} belongs to a family of statistics: choose another with name=")
        STATS.add(StatDefinition(function, chosen, index, registered=True, builtin=STATS.owns(function), **traits))
        return function

    return register
