"""Checks on the sample sizes that the simulations take, and on what is done to each sample."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..common import checks
from ..common.checks import as_list, whole_number
from ..common.errors import ArgumentError
from ..common.messages import brief
from ..engine.limits import BLOCK_COPIES, LARGEST_N, require_memory
from ..engine.regression import Regression
from ..engine.residuals import Residuals
from ..engine.source import block_width
from ..engine.standardization import Standardization
from ..engine.transform import Step, Transform


def sample_sizes(value: Any) -> list[int]:
    """Distinct sample sizes, in the order given."""
    sizes = list(dict.fromkeys(whole_number("n", n) for n in as_list("n", value)))
    largest = min(max(sizes), 10**30)
    require_memory(BLOCK_COPIES * largest * block_width(largest), f"n = {brief(max(sizes))}", "n")
    if largest > LARGEST_N:
        raise ArgumentError(f"n = {largest} is past the limit of {LARGEST_N:.0e}", "n")
    return sizes


def transform(center_sample: Any, scale_sample: Any, model: Any, sizes: Iterable[int]) -> Transform:
    """The switches and the model, checked against the sample sizes."""
    center, scale = checks.switch("center_sample", center_sample), checks.switch("scale_sample", scale_sample)
    steps: list[Step] = [Standardization(center, scale)] if center or scale else []
    if model is not None:
        if not isinstance(model, Regression):
            raise TypeError(f"model must be made by gofpower.regression(X), not {brief(model)}")
        steps.append(Residuals(model))
    for n in sizes:
        for step in steps:
            step.check_size(n)
    return Transform(tuple(steps))


def one_size(value: Any) -> int:
    """A single sample size."""
    sizes = sample_sizes(value)
    if len(sizes) > 1:
        raise ValueError(f"n must be one sample size here, not {brief(sizes)}: make a call for each")
    return sizes[0]


def refuse_together(first: str, others: Mapping[str, Any]) -> None:
    """Raise if any of the others is given."""
    for name, value in others.items():
        if value is not None:
            raise ValueError(f"{first} and {name} cannot be used together: {name} would have no effect")
