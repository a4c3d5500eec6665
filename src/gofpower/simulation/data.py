"""Checks on a user's own data."""

import numpy as np
from numpy.typing import NDArray

from ..catalog.block import Block
from ..catalog.definition import POSITIVE_VALUES
from ..catalog.fitted import fitter
from ..catalog.fitter import FamilyTraits
from ..catalog.statistic import Statistic, evaluator
from ..common.alignment import in_order_of
from ..common.checks import choice
from ..common.errors import ArgumentError, warn
from ..common.floats import as_floats as as_floats
from ..common.floats import place
from ..engine.regression import Regression
from ..numerics.arrays import Vector
from ..numerics.rounding import with_ties_restored


def refuse_where(values: NDArray[np.float64], bad: NDArray[np.bool_], reason: str, name: str = "x") -> None:
    """Raise an error that gives the first bad value and its position, counted from 0."""
    if bad.any():
        position = tuple(np.argwhere(bad)[0])
        value = "NaN" if np.isnan(values[position]) else repr(float(values[position]))
        raise ArgumentError(f"{name} has {value} at {place(position)}: {reason}", name)


def finite_values(
    x: object, nan_policy: str, *, dimensions: tuple[int, ...] = (1,), name: str = "x"
) -> NDArray[np.float64]:
    """`as_floats` without infinities, and without NaN unless they are to be omitted."""
    policy = choice("nan_policy", nan_policy, "raise", "omit")
    values = as_floats(x, name)
    if values.ndim not in dimensions:
        wanted = "one sample, or a sample in each row" if 2 in dimensions else "one sample, in one dimension"
        raise ValueError(f"{name} must be {wanted}, not of shape {values.shape}")
    if values.size == 0:
        raise ArgumentError(f"{name} is empty: there are no values to test", name)
    refuse_where(values, np.isinf(values), "an infinite value cannot be tested", name)
    if policy == "raise":
        refuse_where(values, np.isnan(values), 'remove it, or pass nan_policy="omit"', name)
    return values


def one_sample(x: object, nan_policy: str, name: str = "x") -> tuple[Vector, int]:
    """The finite values of one sample, and how many NaN were dropped."""
    values = finite_values(x, nan_policy, name=name)
    kept = values[~np.isnan(values)]
    if kept.size == 0:
        raise ArgumentError(f"{name} has no values to test: all {values.size} are NaN", name)
    return kept, values.size - kept.size


def _is_for_counts(statistic: Statistic) -> bool:
    test = evaluator(statistic)
    return test.definition.whole_numbers or (test.family is not None and fitter(test.family).traits.discrete)


def check_support(statistic: Statistic, values: NDArray[np.float64]) -> None:
    """Refuse values that the statistic's null law cannot take."""
    test = evaluator(statistic)
    family = FamilyTraits() if test.family is None else fitter(test.family).traits
    for support in filter(None, (test.traits.support, family.support)):
        wanted = "positive values" if support == POSITIVE_VALUES else f"values in [{support[0]:g}, {support[1]:g}]"
        refuse_where(values, (values < support[0]) | (values > support[1]), f"{statistic} needs {wanted}")
    if _is_for_counts(statistic):
        refuse_where(values, values % 1 > 0, f"{statistic} is for counts, and needs whole numbers")


def observed_block(rows: NDArray[np.float64], *statistics: Statistic) -> Block:
    """A user's finite samples, one in each row, as a block that these statistics can be trusted on."""
    for statistic in statistics:
        evaluator(statistic).check_size(rows.shape[1])
    rows = with_ties_restored(rows)
    block = Block(rows.T.copy())
    counts = statistics and all(map(_is_for_counts, statistics))
    if block.faults is not None and not counts:
        row = int(np.flatnonzero(block.faults)[0])
        which = "x" if len(rows) == 1 else f"row {row} of x"
        raise ArgumentError(
            f"{which} is constant: all {block.n} values equal {rows[row, 0]:g}, so there is nothing to test", "x"
        )
    sensitive = [statistic for statistic in statistics if evaluator(statistic).traits.tie_sensitive]
    if sensitive:
        tests = [evaluator(statistic) for statistic in sensitive]
        # The first spacing is from 0, or from the value that a wrapper maps there.
        ends = [end for test in tests if (s := test.traits.support) and (s[0] == 0 or test.inner) for end in s]
        ties = int((np.diff(block.sorted, axis=0) == 0).sum() + np.isin(rows, ends).sum())
        if ties:
            names = ", ".join(map(str, sensitive))
            warn(f"x has ties ({ties} zero spacings). They distort {names}, which may be infinite as a result")
    return block


def in_model_order(x: object, model: object) -> object:
    """A response with its pandas labels in the order of the design's."""
    return in_order_of(model._labels, x, "the design", "x") if isinstance(model, Regression) else x


def residuals(sample: Vector, model: Regression) -> Vector:
    """The least-squares residuals of a user's response."""
    left = model._residuals(sample[:, None].copy())[:, 0]
    if np.abs(left).max() <= 1e-14 * np.abs(sample).max() * model.rank:
        raise ValueError("the model fits x exactly, so its residuals are rounding noise and there is nothing to test")
    return with_ties_restored(left, 1e-15 * np.abs(sample).max() * model.rank)
