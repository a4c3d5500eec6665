"""Draw many samples at once with a user's function `draw(rng, size, *params)`."""

import copy
from collections.abc import Callable
from typing import Any

import numpy as np

from .generators import BlockGenerator
from .lanes import Array
from .passes import LEAST_SAMPLES, Each, Findings, Request, run_passes

_CHECKED = 3


def _passes(draw: Callable[..., Any], generator: BlockGenerator, n: int, params: Array) -> Findings:
    args = (generator, n, *(Each(values, python=True) for values in params.T))
    with np.errstate(all="ignore"):
        return run_passes(Request(draw, args, {}, len(params), lambda result, _: [result]), exact=True)


def attempt_draws(draw: Callable[..., Any], rng: np.random.Generator, n: int, params: Array) -> Array | None:
    """A row for each row of `params`, to the bit as calls one by one give it. Else None, and `rng` is as it was."""
    if len(params) < 4 * LEAST_SAMPLES:
        return None
    trial = BlockGenerator(copy.deepcopy(rng), LEAST_SAMPLES)
    if _passes(draw, trial, n, params[:LEAST_SAMPLES]).impure or trial.refused:
        return None
    for_original, for_block = copy.deepcopy(rng), copy.deepcopy(rng)
    found = _passes(draw, BlockGenerator(for_block, len(params)), n, params)
    if not found.done.all() or found.rough or found.shapes != [(n,)]:
        return None
    for row, values in zip(found.values, params[:_CHECKED].tolist(), strict=False):
        if not np.array_equal(row, draw(for_original, n, *values)):
            return None
    rng.bit_generator.state = for_block.bit_generator.state
    return found.values
