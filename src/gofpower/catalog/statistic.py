"""A statistic with its parameters and tail bound, and the call that makes one."""

import dataclasses
import inspect
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

import numpy as np

from ..common.messages import brief
from ..numerics.arrays import Vector
from .alter import Alter, choose_alter
from .block import NOT_FINITE, Block
from .definition import FAMILIES, STATS, Invariance, StatDefinition
from .function_stats import Outcome, apply_to_rows, is_compiled, takes_axis
from .labels import checked_text, function_name, without_dollars
from .law import Law, law
from .numbering import our_number
from .parameters import Params, call_by_name, format_call
from .registry import as_number, normalized


@dataclass(frozen=True, repr=False)
class Statistic:
    """A test statistic. Make one with `gofpower.stat`.

    Attributes
    ----------
    alter
        The tail that rejects. It is None for a user's function that is ranked by its p-value.
    null
        The law under which critical values are simulated, if it has one.
    min_n, max_n
        The sample sizes for which it is defined; `max_n` is None where there is no limit.
    """

    _definition: StatDefinition
    _params: dict[str, Any] = field(hash=False)
    alter: Alter | None
    null: Law | None
    min_n: int
    max_n: int | None
    _name: str | None
    _label: str | None
    _takes_block: bool = field(compare=False)
    _needs_spread: bool = field(compare=False)

    @property
    def index(self) -> int | None:
        """Its number in the catalogue, if it has one."""
        return self._definition.index

    @property
    def name(self) -> str:
        return self._name or self._definition.name

    @property
    def params(self) -> Params:
        """Parameter values by name, in their positional order."""
        return MappingProxyType(self._params)

    @property
    def label(self) -> str:
        """LaTeX mathematics without dollar signs. A user's statistic that was given none has its text."""
        return self._math or str(self)

    @property
    def _math(self) -> str | None:
        label = self._label or (None if self._name else self._trait("label"))
        return label and without_dollars(label)

    def _label_shows(self, parameter: str) -> bool:
        """Whether its label is worked out from this parameter."""
        label = self._definition.label
        return callable(label) and parameter in inspect.signature(label).parameters

    @property
    def reference(self) -> str:
        """Where it was published."""
        found = re.search(r"^References?:(.*?)(\n\n|\Z)", self._definition.doc, re.DOTALL | re.MULTILINE)
        return " ".join(found[1].split()) if found else ""

    @property
    def has_pvalue(self) -> bool:
        """Whether it has a p-value that needs no simulation. A user's function is tried once to find out."""
        return self._gives_pvalue(Block(np.random.default_rng(0).random((max(self.min_n, 30), 1))))

    def _gives_pvalue(self, trial: Block) -> bool:
        if self._definition.pvalue is not None:
            return bool(self._trait("has_pvalue"))
        return not self._takes_block and self._outcome(trial)[1] is not None

    @property
    def _rejecting(self) -> Alter:
        """The tail in which `_ranked` rejects."""
        return Alter.SMALL if self.alter is None else self.alter

    @property
    def _interpreted(self) -> bool:
        """Whether it spends its time in Python, holding the GIL."""
        return not (self._takes_block or is_compiled(self._definition.function))

    def _trait(self, name: str) -> Any:
        return _trait(self._definition, name, self._params)

    @property
    def _identity(self) -> str:
        """Text that states everything its values and its tail depend on."""
        shown = {key: value for key, value in self._params.items() if value is not None}
        if self._definition.registered and self.alter != _allowed(self._definition, self._params)[0]:
            shown["alter"] = None if self.alter is None else self.alter.value
        return format_call(self._definition.name, shown)

    def __str__(self) -> str:
        return self._name or self._identity

    def __repr__(self) -> str:
        return f"stat({str(self)!r})"

    def _refusal(self, n: int) -> str | None:
        """Why it does not apply to samples of size n, if it does not."""
        if n < self.min_n:
            return f"{self} needs n >= {self.min_n}, not n = {n}"
        if self.max_n is not None and n > self.max_n:
            return f"{self} is limited to n <= {self.max_n}, not n = {n}"
        return None

    def _outcome(self, block: Block) -> Outcome:
        """The statistic of each sample, and the p-values of a user's function that gives them."""
        definition, pvalues = self._definition, None
        if not self._takes_block:
            vectorized = takes_axis(definition.function) if definition.vectorized is None else definition.vectorized
            values, pvalues = apply_to_rows(definition.function, self._params, block.rows(), vectorized)
        elif definition.builtin:
            values = definition.function(block, **self._params)
        else:
            values = np.asarray(definition.function(block.isolated(), **self._params), np.float64)
            if values.shape != (block.replicates,):
                raise TypeError(f"it must return shape ({block.replicates},), one value a column, not {values.shape}")
        if block.faults is not None:
            failed = block.faults != 0 if self._needs_spread else block.faults == NOT_FINITE
            values = np.where(failed, np.nan, values)
            pvalues = None if pvalues is None else np.where(failed, np.nan, pvalues)
        return values, pvalues

    def _ranked(self, block: Block) -> Vector:
        """The values that are compared with critical values. A failed replicate has NaN."""
        values, pvalues = self._outcome(block)
        if self.alter is not None:
            return values
        return np.full(block.replicates, np.nan) if pvalues is None else pvalues

    def _formula_pvalues(self, values: Vector, n: int) -> Vector:
        """P-values from the formula, or NaN where there is none."""
        out, known = np.full(values.shape, np.nan), ~np.isnan(values)
        if self._definition.pvalue is not None and self._trait("has_pvalue") and known.any():
            arguments = self._params | {"n": n, "alter": self.alter}
            with np.errstate(all="ignore"):
                out[known] = np.clip(call_by_name(self._definition.pvalue, values[known], **arguments), 0, 1)
        return out

    def _pvalue_caveat(self, n: int) -> str | None:
        """A warning, if the p-value formula was not made for this n."""
        least, greatest = self._definition.pvalue_n or (0, None)
        if least <= n <= (greatest or n):
            return None
        meant = f"n >= {least}" if greatest is None else f"n from {least} to {greatest}"
        return f"the p-value formula of {self} is meant for {meant}, not n = {n}: prefer pvalue_mc"


def _trait(definition: StatDefinition, name: str, params: Params) -> Any:
    value = getattr(definition, name)
    # A null law may itself be a function, draw(rng, size), so there only a function of the parameters is called.
    if name == "null" and not (hasattr(value, "__code__") and set(value.__code__.co_varnames[:1]) <= set(params)):
        return value
    return call_by_name(value, **params) if callable(value) else value


def _allowed(definition: StatDefinition, params: Params) -> Sequence[Alter | None]:
    """The allowed tails, the default first."""
    declared = _trait(definition, "alter", params)
    if declared is None:
        return (None, *Alter)
    return [
        choose_alter(definition.name, code) for code in (declared if isinstance(declared, tuple | list) else [declared])
    ]


def _find(key: Any, numbering: str | None) -> StatDefinition:
    if isinstance(key, str) and normalized(key) in FAMILIES:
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
        definition = key._definition
        changed = {p.name for p in definition.signature.parameters[: len(args)]}
        if not args and not params:
            null, min_n = key.null if null is None else null, min_n or key.min_n
        elif null is None and _trait(definition, "null", key.params) is None:
            null = key.null
        params = {k: v for k, v in key.params.items() if k not in changed} | params
        alter, name, label = key.alter if alter is None else alter, name or key._name, label or key._label
    elif callable(key):
        known = (entry for entry in STATS.entries() if entry.function is key)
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
    allowed = _allowed(definition, bound)
    null = _trait(definition, "null", bound) if null is None else null
    return Statistic(
        definition,
        bound,
        allowed[0] if alter is None else choose_alter(definition.name, alter, [a for a in allowed if a is not None]),
        None if null is None else law(null),
        max(int(min_n or 0), _trait(definition, "min_n", bound)),
        _trait(definition, "max_n", bound),
        None if name is None else checked_text("name", name),
        None if label is None else checked_text("label", label),
        definition.takes_block,
        _trait(definition, "invariance", bound) in (Invariance.LOCATION_SCALE, Invariance.AFFINE),
    )


def family(name: str) -> list[Statistic]:
    """The statistics of "normality", "laplace" or "uniformity", at their defaults."""
    return [stat(entry.name) for entry in STATS.entries() if entry.family == normalized(name)]
