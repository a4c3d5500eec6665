"""A statistic with its parameters and tail bound, and the call that makes one."""

import contextlib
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
from .definition import STATS, Bootstrap, StatDefinition, is_family
from .evaluator import Evaluator
from .fitted import FittedFamily, Null, NullKey, as_null, fitted, fitter, is_fitted
from .fitter import BootstrapFitter
from .function_stats import calling_options
from .labels import checked_text, function_name, math_value
from .law import Law
from .numbering import our_number
from .parameters import Params, call_by_name, format_call
from .parsing import Call
from .pit_evaluator import PitEvaluator
from .reduced_evaluator import ReducedEvaluator
from .registry import as_number, builtin_names, normalized
from .supplied_arguments import split_signature
from .traits import Traits, at, declared_null


@dataclass(frozen=True, repr=False)
class Statistic:
    """A test statistic with its parameters, its rejecting tail and its null. Make one with `gofpower.stat`.

    See Also
    --------
    stat, stat_grid, pit, edf_stat : The calls that make one.
    help_stat : Its formula and its citation.

    Examples
    --------
    >>> import gofpower as gp
    >>> test = gp.stat("shapiro_wilk")
    >>> test.index, test.min_n, test.null
    (21, 3, law('normal(loc=0, scale=1)'))
    """

    _evaluator: Evaluator

    @property
    def index(self) -> int | None:
        """Its number in the catalogue, if it has one."""
        return None if self._evaluator.inner else self._evaluator.definition.index

    @property
    def name(self) -> str:
        """The name that it was given, or else that of its entry in the catalogue or of its function."""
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
    def null(self) -> Law | FittedFamily | None:
        """The law under which critical values are simulated, or the family that is fitted, if it has either."""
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
        test = self._evaluator
        values = ",".join(math_value(test.params[name]) for name in test.varied if not test.label_shows(name))
        return rf"{test.math}\,({values})" if test.math and values else test.math or str(self)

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
    key: StatKey,
    /,
    *args: Any,
    alter: int | str | None = None,
    numbering: str | None = None,
    null: NullKey | None = None,
    name: str | None = None,
    label: str | None = None,
    min_n: int | None = None,
    vectorized: bool | None = None,
    accelerate: bool | None = None,
    **params: Any,
) -> Statistic:
    """A statistic with its parameters and its rejecting tail bound.

    Parameters
    ----------
    key : int, str, callable or Statistic
        A number, a name, a call as text, a function of one sample, or a `Statistic` to be changed. A function's
        argument `fit` is given the sample's estimate under a fitted `null`, and its argument `rng` a seeded
        generator, unless you bind them here.
    *args, **params
        Its parameters. Those left out take their defaults.
    alter : int, str or Alter, optional
        PoweR's code 0-4, or "two-sided", "less" or "greater". Without it, a function that gives a p-value
        is ranked by that.
    numbering : str, optional
        "1.0.5", "1.0.7" or "1.1.4": read the number as that version of PoweR would.
    null : law or FittedFamily, optional
        The law under which to simulate its critical values, or a result of `fitted`, in place of its own.
    name, label : str, optional
        Plain text, and LaTeX mathematics, to show in place of its own.
    min_n : int, optional
        The smallest sample that a user's function takes.
    vectorized : bool, optional
        Whether a user's function takes many samples as rows, with `axis=1`. SciPy's tests are known to.
    accelerate : bool, optional
        False always calls a user's function itself, once a sample. By default it is run on many samples at once
        where that is safe. In text, write "mine(accelerate=False)".

    Returns
    -------
    Statistic
        It goes wherever a statistic is asked for.

    See Also
    --------
    checkstat : Try a statistic of your own before a long study.
    stat_grid : Several settings of one statistic.
    pit : A test of uniformity as a test of another law.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.stat(17, alter="greater")
    stat('bonett_seier(alter=2)')
    >>> gp.stat("Shapiro_Wilk").index
    21
    """
    if min_n is not None and (as_number(min_n) or 0) < 1:
        raise ValueError(f"min_n must be a whole number >= 1, not {brief(min_n)}")
    chosen = None if null is None else as_null(null)
    found: Statistic | StatDefinition
    if isinstance(key, Statistic):
        found = key
    elif callable(key):
        known = (entry for entry in STATS.known() if entry.function is key)
        found = next(known, None) or StatDefinition(key, function_name(key))
    else:
        call = STATS.read(key)
        if (wrapper := normalized(str(call.key))) in WRAPPERS and not STATS.is_users(wrapper):
            inner, reference = wrapper_arguments(call)
            found = wrapped(wrapper, stat(inner, numbering=numbering), reference)
        else:
            written = {option: call.keywords.pop(option, None) for option in ("alter", "numbering", "accelerate")}
            accelerate = written["accelerate"] if accelerate is None else accelerate
            alter = written["alter"] if alter is None else alter
            found = _find(call.key, numbering or written["numbering"])
            args, params = call.args + args, call.keywords | params
    calling = calling_options(vectorized, accelerate)
    if not isinstance(found, Statistic):
        test = _bound(found, args, params, alter, chosen, None, calling)
    else:
        old, same = found._evaluator, not args and not params
        name, label, min_n = name or old.name, label or old.label, min_n or (old.min_n if same else None)
        if chosen is None and (same or old.inner or declared_null(old.definition, old.params) is None):
            chosen = old.null
        if old.inner:
            changed = stat(Statistic(old.inner), *args, alter=alter, **calling, **params)
            test = old.around(evaluator(changed))
            test = dataclasses.replace(test, null=chosen, family=_family(chosen) or test.family)
        else:
            replaced = {parameter.name for parameter in old.definition.signature.parameters[: len(args)]}
            params = {k: v for k, v in old.params.items() if k not in replaced} | params
            alter, kept = old.alter if alter is None else alter, old.family if "fit" in old.supplied else None
            test = _bound(old.definition, args, params, alter, chosen, kept, calling)
        test = dataclasses.replace(test, varied=() if name != old.name else old.varied)
    return Statistic(
        dataclasses.replace(
            test,
            min_n=max(int(min_n or 0), test.min_n),
            name=None if name is None else checked_text("name", name),
            label=test.label if label is None else checked_text("label", label),
        )
    )


WRAPPERS = {
    "pit": ("null", "a null law, as in 'pit(kolmogorov_uniform, beta(2, 2))'"),
    "reduced": ("family", "a family, as in 'reduced(shapiro_wilk, lognormal)'"),
}
"""The calls that apply a test to changed data, each with the name and the use of its second argument."""


def wrapper_arguments(call: Call) -> tuple[Any, Any]:
    """The tests, and the law or the family, in the text of a wrapper."""
    second, usage = WRAPPERS[normalized(call.key)]
    given = dict(zip(("stats", second), call.args, strict=False)) | call.keywords
    if set(given) != {"stats", second} or len(call.args) + len(call.keywords) != 2:
        raise ValueError(f"{normalized(call.key)} takes a test and {usage}")
    return given["stats"], given[second]


def wrapped(wrapper: str, test: Statistic, reference: Any) -> Statistic:
    """One of the `WRAPPERS` around a test."""
    if wrapper == "pit":
        return Statistic(PitEvaluator.of(test._evaluator, as_null(reference)))
    return Statistic(ReducedEvaluator.of(test._evaluator, fitted(reference)))


def _family(null: Null | None) -> FittedFamily | None:
    return null if isinstance(null, FittedFamily) else None


def _own_null(definition: StatDefinition, params: Params, traits: Traits) -> tuple[Null | None, FittedFamily | None]:
    """The null that a definition declares, and the family that it was made for."""
    with builtin_names() if definition.builtin else contextlib.nullcontext():
        declared = declared_null(definition, params)
        null = None if declared is None else as_null(declared)
    if isinstance(null, FittedFamily):
        if not definition.builtin:  # only the catalogue's tests are known to share their family's `pivotal`
            return null, None
        return fitter(null).members()[0] if fitter(null).traits.pivotal else null, null
    if isinstance(traits.bootstrap, Bootstrap):
        return null, FittedFamily(BootstrapFitter(traits.bootstrap, definition.name))
    return null, None if traits.bootstrap is None else fitted(traits.bootstrap)


def _bound(
    definition: StatDefinition,
    args: tuple[Any, ...],
    params: Params,
    alter: int | str | None,
    null: Null | None,
    fitted_before: FittedFamily | None,
    calling: Params,
) -> Evaluator:
    """`fitted_before` goes on giving the argument `fit` when one law is made the null."""
    if calling and not definition.builtin:
        definition = dataclasses.replace(definition, **calling)
    has_family = bool(_family(null) or fitted_before) or is_fitted(definition.null)
    signature, supplied = split_signature(definition, len(args), params, has_family)
    bound = signature.bind(definition.name, args, params, defaults=definition.registered)
    if definition.check is not None:
        try:
            call_by_name(definition.check, **bound)
        except ValueError as error:
            raise ValueError(f"{format_call(definition.name, bound)}: {error}") from None
    traits = Traits.of(definition, bound)
    own_null, own_family = _own_null(definition, bound, traits)
    family = _family(null) or fitted_before or own_family or _family(own_null)
    tails = [tail for tail in traits.tails if tail is not None]
    return Evaluator(
        definition,
        bound,
        traits,
        traits.tails[0] if alter is None else choose_alter(definition.name, alter, tails),
        null or own_null,
        max(at(definition.min_n, bound), fitter(family).traits.min_n if family and family != own_family else 0),
        at(definition.max_n, bound),
        family=family,
        own_family=own_family,
        own_null=own_null or own_family,
        supplied=supplied,
    )
