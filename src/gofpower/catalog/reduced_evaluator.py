"""A test of normality or exponentiality applied to data that a fixed change makes normal or exponential."""

import dataclasses
from dataclasses import dataclass, field

import numpy as np

from ..numerics.arrays import Vector
from .block import Block
from .definition import Invariance
from .evaluator import Evaluator
from .family import LAW_FAMILIES, Reduction
from .fitted import FittedFamily, Null, fitted, fitter
from .fitter import CatalogueFitter, Mask, replaced_samples
from .function_stats import Outcome
from .traits import at

TESTS_OF = {"normal": "normality", "exponential": "exponentiality"}
"""The family of tests of each law that a reduction leads to."""


def reduction_of(family: FittedFamily) -> Reduction | None:
    """How its samples become normal or exponential, if they do."""
    found = fitter(family)
    return at(found.definition.reduction, vars(found.family)) if isinstance(found, CatalogueFitter) else None


def _reduced_block(block: Block, family: FittedFamily, literal: bool) -> Block:
    """A sample with a value outside the family's support is flagged in it as one that is not finite."""
    found = fitter(family)
    assert isinstance(found, CatalogueFitter)
    with np.errstate(all="ignore"):
        values = found.family.reduced(block, literal)
    if (values[1:] < values[:-1]).any():  # rounding can reverse two neighbours
        values = np.maximum.accumulate(values, axis=0)
    failed = block[found.outside] | replaced_samples(block)
    return block.mapped(np.where(failed, np.nan, values))


def _is_for(test: Evaluator, target: str) -> bool:
    """Whether a built-in statistic tests the whole of this family of laws."""
    if test.inner or test.own_family:
        return test.own_family == fitted(target)
    family = (test.definition.family or "").removesuffix("_extended")
    return family == TESTS_OF[target] or test.params.get("family") == target


@dataclass(frozen=True)
class ReducedEvaluator(Evaluator):
    """`test` on the reduced samples of `reference`. The fields of `Evaluator` are those of the test as a whole.

    A test that is not known to be `invariant` over the normal or exponential laws is shown the reduction to the
    letter, and is bootstrapped.
    """

    test: Evaluator = field(kw_only=True)
    reference: FittedFamily = field(kw_only=True)
    reduction: Reduction = field(kw_only=True)
    invariant: bool = field(kw_only=True)

    @classmethod
    def of(cls, inner: Evaluator, family: FittedFamily) -> "ReducedEvaluator":
        """Raise unless the family reduces to the one that `inner` tests."""
        reduction, known = reduction_of(family), fitter(family)
        if reduction is None:
            names = ", ".join(entry.name for entry in LAW_FAMILIES.entries() if entry.reduction)
            raise ValueError(f"reduced takes one of the families {names}, not {family}. For any other, use pit")
        if inner.definition.builtin and not _is_for(inner, reduction.target):
            wanted = TESTS_OF[reduction.target]
            raise ValueError(f"{known.title} data reduce to tests of {wanted}, and {inner} is not one")
        invariant = inner.traits.invariance.covers(fitter(fitted(reduction.target)).traits.group)
        # A fixed lower bound above 0 is the one thing that a change of unit disturbs.
        scale_free = invariant and (known.traits.support or (0,))[0] <= np.finfo(float).smallest_subnormal
        invariance = Invariance.SCALE if scale_free else Invariance.NONE
        return cls(
            inner.definition,
            inner.params,
            dataclasses.replace(inner.traits, support=known.traits.support, invariance=invariance),
            inner.alter,
            known.members()[0] if invariant else family,
            max(inner.min_n + reduction.dropped, known.traits.min_n),
            inner.max_n and inner.max_n + reduction.dropped,
            label=inner.label,
            family=family,
            own_family=family if invariant else None,
            own_null=family,
            varied=inner.varied,
            test=dataclasses.replace(inner, null=None),  # it is never simulated alone
            reference=family,
            reduction=reduction,
            invariant=invariant,
        )

    @property
    def builtin(self) -> bool:
        return super().builtin and self.inner.builtin

    @property
    def interpreted(self) -> bool:
        return super().interpreted or self.inner.interpreted

    @property
    def identity(self) -> str:
        return self._around(self.inner.identity)

    def __str__(self) -> str:
        return super().__str__() if self.name else self._around(str(self.inner))

    def _around(self, text: str) -> str:
        return f"reduced({text}, {self.reference if fitter(self.reference).options else self.reference.name})"

    @property
    def math(self) -> str | None:
        return super().math if self.label or self.name else self.inner.math

    @property
    def kind(self) -> object:
        return self.inner.kind, self.reference

    @property
    def inner(self) -> Evaluator:
        return self.test

    def around(self, inner: Evaluator) -> Evaluator:
        return self.of(inner, self.reference)

    @property
    def parts(self) -> list[Null]:
        return [*self.inner.parts, *super().parts]

    def outcome(self, block: Block, skipped: Mask | None = None) -> Outcome:
        reduced = block[_reduced_block, self.reference, not self.invariant]
        return self.inner.outcome(reduced, self._skipped(block, skipped))

    def gives_pvalue(self, trial: Block) -> bool:
        return self.inner.gives_pvalue(trial)

    def formula_pvalues(self, values: Vector, n: int) -> Vector:
        return self.inner.formula_pvalues(values, n - self.reduction.dropped)

    def pvalue_caveat(self, n: int) -> str | None:
        return self.inner.pvalue_caveat(n - self.reduction.dropped)
