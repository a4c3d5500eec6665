"""A statistic as the engine sees it."""

import inspect
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..common.errors import ArgumentError
from ..numerics.arrays import Vector
from .alter import Alter
from .block import NOT_FINITE, Block
from .definition import StatDefinition
from .function_stats import Outcome, apply_to_rows, is_compiled, takes_axis
from .labels import without_dollars
from .law import Law
from .parameters import call_by_name, format_call
from .traits import Traits


@dataclass(frozen=True)
class Evaluator:
    """What is behind a `Statistic`, from `evaluator(statistic)`. `name` and `label` are those that the user gave it."""

    definition: StatDefinition
    params: dict[str, Any] = field(hash=False)
    traits: Traits = field(compare=False)
    alter: Alter | None
    null: Law | None
    min_n: int
    max_n: int | None
    name: str | None = None
    label: str | None = None

    @property
    def builtin(self) -> bool:
        """Whether it runs none of a user's code, so that its text says all there is to it."""
        return self.definition.builtin

    @property
    def interpreted(self) -> bool:
        """Whether it spends its time in Python, holding the GIL."""
        return not (self.traits.takes_block or is_compiled(self.definition.function))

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
        return self.name or self.identity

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

    def outcome(self, block: Block) -> Outcome:
        """The statistic of each sample, and the p-values of a user's function that gives them."""
        definition, pvalues = self.definition, None
        if not self.traits.takes_block:
            vectorized = takes_axis(definition.function) if definition.vectorized is None else definition.vectorized
            values, pvalues = apply_to_rows(definition.function, self.params, block.rows(), vectorized)
        elif definition.builtin:
            values = definition.function(block, **self.params)
        else:
            values = np.asarray(definition.function(block.isolated(), **self.params), np.float64)
            if values.shape != (block.replicates,):
                raise TypeError(f"it must return shape ({block.replicates},), one value a column, not {values.shape}")
        if definition.refuted_outside_support and (support := self.traits.support):
            outside = (block.sorted[0] < support[0]) | (block.sorted[-1] > support[1])
            values = np.where(outside, np.inf if self.rejecting.rejects_right else -np.inf, values)
        if block.faults is not None:
            failed = block.faults != 0 if self.traits.needs_spread else block.faults == NOT_FINITE
            values = np.where(failed, np.nan, values)
            pvalues = None if pvalues is None else np.where(failed, np.nan, pvalues)
        return Outcome(values, pvalues)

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
