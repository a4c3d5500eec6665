"""A statistic as the engine sees it."""

import inspect
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..acceleration.passes import Request
from ..common.errors import ArgumentError
from ..numerics.arrays import Vector
from .alter import Alter
from .block import NOT_FINITE, Block
from .definition import StatDefinition
from .fitted import FittedFamily, Null, fitter
from .fitter import Estimate, Mask
from .function_stats import Outcome, apply_to_rows, is_compiled, request_for, takes_axis
from .labels import without_dollars
from .parameters import call_by_name, format_call
from .traits import Traits


@dataclass(frozen=True)
class Evaluator:
    """What is behind a `Statistic`, from `evaluator(statistic)`.

    Attributes
    ----------
    name, label
        Those that the user gave it.
    family, own_family
        The fitted family that it is taken to test, and the one that it was made for.
    own_null
        The null that it has unless it is given another.
    supplied
        Which of the arguments `fit` and `rng` its function is given.
    varied
        The parameters that vary in the grid that it is from.
    """

    definition: StatDefinition
    params: dict[str, Any] = field(hash=False)
    traits: Traits = field(compare=False)
    alter: Alter | None
    null: Null | None
    min_n: int
    max_n: int | None
    name: str | None = None
    label: str | None = None
    family: FittedFamily | None = None
    own_family: FittedFamily | None = field(default=None, compare=False)
    own_null: Null | None = field(default=None, compare=False)
    supplied: tuple[str, ...] = ()
    varied: tuple[str, ...] = field(default=(), compare=False)

    @property
    def builtin(self) -> bool:
        """Whether it runs none of a user's code, so that its text says all there is to it."""
        return self.definition.builtin and not self._fits_in_python

    @property
    def _fits_in_python(self) -> bool:
        return self.family is not None and self.family != self.own_family and not fitter(self.family).builtin

    @property
    def interpreted(self) -> bool:
        """Whether it spends its time in Python, holding the GIL."""
        compiled = self.traits.takes_block or (is_compiled(self.definition.function) and not self.supplied)
        return not compiled or self._fits_in_python

    @property
    def accelerated(self) -> bool:
        """Whether its function is tried on many samples at once."""
        definition = self.definition
        by_rows = takes_axis(definition.function) if definition.vectorized is None else definition.vectorized
        plain = not (self.traits.takes_block or by_rows or is_compiled(definition.function))
        return plain and definition.accelerate and "rng" not in self.supplied

    @property
    def pivotal(self) -> bool:
        """Whether it is known to have one law under all the members of its family."""
        if self.family is None:
            return False
        known = fitter(self.family).traits
        return (known.pivotal and self.family == self.own_family) or self.traits.invariance.covers(known.group)

    @property
    def kind(self) -> object:
        """What its settings have in common."""
        return self.definition

    @property
    def parts(self) -> list[Null]:
        """The laws and families, other than its own, on which its values depend."""
        return [self.family] if self.family and self.family != self.own_family else []

    @property
    def inner(self) -> "Evaluator | None":
        """The statistic that it applies to changed data, if it is such a wrapper."""
        return None

    def around(self, inner: "Evaluator") -> "Evaluator":
        """This wrapper around another statistic."""
        raise NotImplementedError

    @property
    def identity(self) -> str:
        """Text that states everything its values and its tail depend on."""
        shown = {key: value for key, value in self.params.items() if value is not None}
        if self.definition.registered and self.alter != self.traits.tails[0]:
            shown["alter"] = None if self.alter is None else self.alter.value
        return format_call(self.definition.name, shown)

    @property
    def math(self) -> str | None:
        """Its label as LaTeX mathematics, if it has one."""
        label = self.label or (None if self.name else self.traits.label)
        return label and without_dollars(label)

    @property
    def rejecting(self) -> Alter:
        """The tail in which `ranked` rejects."""
        return Alter.SMALL if self.alter is None else self.alter

    def __str__(self) -> str:
        if self.name:
            return format_call(self.name, {key: self.params[key] for key in self.varied})
        return self.identity

    def label_shows(self, parameter: str) -> bool:
        """Whether its label is worked out from this parameter."""
        label = self.definition.label
        return callable(label) and parameter in inspect.signature(label).parameters

    def refusal(self, n: int) -> str | None:
        """Why it does not apply to samples of size n, if it does not."""
        if n < self.min_n:
            return f"{self} needs n >= {self.min_n}, not n = {n}"
        if self.max_n is not None and n > self.max_n:
            return f"{self} is limited to n <= {self.max_n}, not n = {n}"
        return None

    def check_size(self, n: int) -> None:
        """Raise its `refusal`."""
        if refusal := self.refusal(n):
            raise ArgumentError(refusal, "n")

    def outcome(self, block: Block, skipped: Mask | None = None) -> Outcome:
        """The statistic of each sample, and the p-values of a user's function that gives them.

        Samples that are `skipped`, or that it cannot take, get NaN.
        """
        definition, pvalues = self.definition, None
        failed = self._skipped(block, skipped)
        if not self.traits.takes_block:
            values, pvalues = self._on_rows(block, failed)
        elif definition.builtin:
            values = definition.function(block, **self.params)
        else:
            arguments = self.params | self._supplied(block, slice(None))
            values = np.asarray(definition.function(block.isolated(), **arguments), np.float64)
            if values.shape != (block.replicates,):
                raise TypeError(f"it must return shape ({block.replicates},), one value a column, not {values.shape}")
        if definition.refuted_outside_support and (support := self.traits.support):
            outside = (block.sorted[0] < support[0]) | (block.sorted[-1] > support[1])
            values = np.where(outside, np.inf if self.rejecting.rejects_right else -np.inf, values)
        return Outcome(values if failed is None else np.where(failed, np.nan, values), pvalues)

    def _skipped(self, block: Block, skipped: Mask | None) -> Mask | None:
        """The samples that have no value, if there are any."""
        masks = [] if skipped is None else [skipped]
        if block.faults is not None:
            masks.append(block.faults != 0 if self.traits.needs_spread else block.faults == NOT_FINITE)
        if "fit" in self.supplied:
            masks.append(self._estimate(block).failed)
        elif self.family and self.family != self.own_family and not self.definition.refuted_outside_support:
            masks.append(block[fitter(self.family).outside])
        failed = np.logical_or.reduce(masks) if masks else None
        return failed if failed is not None and failed.any() else None

    def _estimate(self, block: Block) -> Estimate:
        self.require_family()
        assert self.family is not None
        return block[fitter(self.family).estimate]

    def require_family(self) -> None:
        """Raise if its function takes `fit` and there is nothing to fit."""
        if "fit" in self.supplied and self.family is None:
            advice = ': pass one, as in null=gofpower.fitted("gamma"), or give fit a value in gofpower.stat'
            raise ArgumentError(f"{self} has the argument fit, but no family is fitted", "stats", advice, "null")

    def _supplied(self, block: Block, samples: Mask | slice) -> dict[str, Any]:
        """`rng`, and `fit` with a vector over these samples in place of each number."""
        arguments: dict[str, Any] = {"rng": block.generator()} if "rng" in self.supplied else {}
        if "fit" in self.supplied:
            params, single = self._estimate(block)
            arguments["fit"] = params[0][samples].copy() if single else tuple(each[samples].copy() for each in params)
        return arguments

    def request(self, block: Block) -> Request | None:
        """The calls of its function of one sample that a block needs, if there are any."""
        failed = self._skipped(block, None)
        if failed is not None and failed.all():
            return None
        kept = slice(None) if failed is None else ~failed
        supplied = self._supplied(block, kept)
        return request_for(self.definition.function, self.params | supplied, block.rows()[kept], supplied.get("fit"))[0]

    def _on_rows(self, block: Block, failed: Mask | None) -> Outcome:
        """A function of one sample is never shown one that has failed already."""
        function, vectorized = self.definition.function, self.definition.vectorized
        if failed is not None and failed.all():
            return Outcome(np.full(block.replicates, np.nan))
        kept = slice(None) if failed is None else ~failed
        vectorized = takes_axis(function) if vectorized is None else vectorized
        supplied = self._supplied(block, kept)
        found = apply_to_rows(function, self.params, block.rows()[kept], vectorized, supplied, self.accelerated)
        if failed is None:
            return found
        values, pvalues = np.full((2, block.replicates), np.nan)
        values[kept], pvalues[kept] = found.values, np.nan if found.pvalues is None else found.pvalues
        return Outcome(values, None if found.pvalues is None else pvalues)

    def ranked(self, block: Block) -> Vector:
        """The values that are compared with critical values. A failed replicate has NaN."""
        return self.rank_by(self.outcome(block))

    def rank_by(self, outcome: Outcome) -> Vector:
        """The statistic if it has a tail, and else its p-value."""
        if self.alter is not None:
            return outcome.values
        return np.full(outcome.values.shape, np.nan) if outcome.pvalues is None else outcome.pvalues

    def gives_pvalue(self, trial: Block) -> bool:
        """Whether it has a p-value that needs no simulation. A user's function is tried to find out."""
        if self.definition.pvalue is not None or self.traits.takes_block:
            return self.traits.has_pvalue
        return self.outcome(trial).pvalues is not None

    def formula_pvalues(self, values: Vector, n: int) -> Vector:
        """P-values from the formula, or NaN where there is none."""
        out, known = np.full(values.shape, np.nan), ~np.isnan(values)
        if self.definition.pvalue is not None and self.traits.has_pvalue and known.any():
            arguments = self.params | {"n": n, "alter": self.alter}
            with np.errstate(all="ignore"):
                out[known] = np.clip(call_by_name(self.definition.pvalue, values[known], **arguments), 0, 1)
        return out

    def pvalue_caveat(self, n: int) -> str | None:
        """A warning, if the p-value formula was not made for this n."""
        least, greatest = self.definition.pvalue_n or (0, None)
        if least <= n <= (greatest or n):
            return None
        meant = f"n >= {least}" if greatest is None else f"n from {least} to {greatest}"
        return f"the p-value formula of {self} is meant for {meant}, not n = {n}: prefer pvalue_mc"
