"""A statistic with its parameters and tail bound, and the call that makes one."""

import dataclasses
import re
from collections.abc import Callable
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, TypeAlias

import numpy as np

from ..common.messages import brief
from .alter import Alter, choose_alter
from .block import Block
from .definition import STATS, StatDefinition, is_family
from .evaluator import Evaluator
from .labels import checked_text, function_name
from .law import Law, law
from .numbering import our_number
from .parameters import Params, call_by_name, format_call
from .registry import as_number
from .traits import Traits, at, declared_null


@dataclass(frozen=True, repr=False)
class Statistic:
    """A test statistic. Make one with `gofpower.stat`."""

    _evaluator: Evaluator

    @property
    def index(self) -> int | None:
        """Its number in the catalogue, if it has one."""
        return self._evaluator.definition.index

    @property
    def name(self) -> str:
        return self._evaluator.name or self._evaluator.definition.name

    @property
    def params(self) -> Params:
        """Parameter values by name, in their positional order."""
        return MappingProxyType(self._evaluator.params)

    @property
    def alter(self) -> Alter | None:
        """The tail that rejects. It is None for a user's function that is ranked by its p-value."""
        return self._evaluator.alter

    @property
    def null(self) -> Law | None:
        """The law under which critical values are simulated, if it has one."""
        return self._evaluator.null

    @property
    def min_n(self) -> int:
        """The smallest sample for which it is defined."""
        return self._evaluator.min_n

    @property
    def max_n(self) -> int | None:
        """The largest sample that it takes, or None if there is no limit."""
        return self._evaluator.max_n

    @property
    def label(self) -> str:
        """LaTeX mathematics without dollar signs. A user's statistic that was given none has its text."""
        return self._evaluator.math or str(self)

    @property
    def reference(self) -> str:
        """Where it was published."""
        found = re.search(r"^References?:(.*?)(\n\n|\Z)", self._evaluator.definition.doc, re.DOTALL | re.MULTILINE)
        return " ".join(found[1].split()) if found else ""

    @property
    def has_pvalue(self) -> bool:
        """Whether it has a p-value that needs no simulation. A user's function is tried once to find out."""
        return self._evaluator.gives_pvalue(Block(np.random.default_rng(0).random((max(self.min_n, 30), 1))))

    def __str__(self) -> str:
        return str(self._evaluator)

    def __repr__(self) -> str:
        return f"stat({str(self)!r})"


StatKey: TypeAlias = Statistic | int | str | Callable[..., Any]
"""A statistic: its number, its name, a call as text, a function of one sample or a `Statistic`."""


def evaluator(statistic: Statistic) -> Evaluator:
    """The side of a statistic that the rest of the package works with."""
    return statistic._evaluator


def _find(key: Any, numbering: str | None) -> StatDefinition:
    if is_family(key):
        raise ValueError(f"{key!r} is a family of statistics, and one statistic is needed here")
    number = as_number(key)
    return STATS.find(key if numbering is None or number is None else our_number(number, numbering))


def stat(
    key: Any,
    /,
    *args: Any,
    alter: int | str | None = None,
    numbering: str | None = None,
    null: Any = None,
    name: str | None = None,
    label: str | None = None,
    min_n: int | None = None,
    vectorized: bool | None = None,
    **params: Any,
) -> Statistic:
    """A statistic with its parameters and its rejecting tail bound.

    Parameters
    ----------
    key
        A number, a name, a call as text, a function of one sample, or a `Statistic` to be changed.
    *args, **params
        Its parameters. Those left out take their defaults.
    alter
        PoweR's code 0-4, or "two-sided", "less" or "greater". Without it, a function that gives a p-value
        is ranked by that.
    numbering
        "1.0.5", "1.0.7" or "1.1.4": read the number as that version of PoweR would.
    null
        The law under which to simulate its critical values, in place of its own.
    name, label
        Plain text, and LaTeX mathematics, to show in place of its own.
    min_n
        The smallest sample that a user's function takes.
    vectorized
        Whether a user's function takes many samples as rows, with `axis=1`. SciPy's tests are known to.

    Examples
    --------
    >>> stat(17, alter="greater")
    stat('bonett_seier(alter=2)')
    >>> stat("Shapiro_Wilk").index
    21
    """
    if isinstance(key, Statistic):
        definition = key._evaluator.definition
        changed = {p.name for p in definition.signature.parameters[: len(args)]}
        if not args and not params:
            null, min_n = key.null if null is None else null, min_n or key.min_n
        elif null is None and declared_null(definition, key.params) is None:
            null = key.null
        params = {k: v for k, v in key.params.items() if k not in changed} | params
        alter = key.alter if alter is None else alter
        name, label = name or key._evaluator.name, label or key._evaluator.label
    elif callable(key):
        known = (entry for entry in STATS.known() if entry.function is key)
        definition = next(known, None) or StatDefinition(key, function_name(key))
    else:
        call = STATS.read(key)
        written = {option: call.keywords.pop(option, None) for option in ("alter", "numbering")}
        alter = written["alter"] if alter is None else alter
        definition = _find(call.key, numbering or written["numbering"])
        args, params = call.args + args, call.keywords | params
    if vectorized is not None:
        definition = dataclasses.replace(definition, vectorized=vectorized)
    bound = definition.signature.bind(definition.name, args, params, defaults=definition.registered)
    if definition.check is not None:
        try:
            call_by_name(definition.check, **bound)
        except ValueError as error:
            raise ValueError(f"{format_call(definition.name, bound)}: {error}") from None
    if min_n is not None and (as_number(min_n) or 0) < 1:
        raise ValueError(f"min_n must be a whole number >= 1, not {brief(min_n)}")
    traits = Traits.of(definition, bound)
    tails = [tail for tail in traits.tails if tail is not None]
    null = declared_null(definition, bound) if null is None else null
    return Statistic(
        Evaluator(
            definition,
            bound,
            traits,
            traits.tails[0] if alter is None else choose_alter(definition.name, alter, tails),
            None if null is None else law(null),
            max(int(min_n or 0), at(definition.min_n, bound)),
            at(definition.max_n, bound),
            None if name is None else checked_text("name", name),
            None if label is None else checked_text("label", label),
        )
    )
