"""How a user's statistic is computed, in words."""

import linecache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..acceleration.attempt import attempt
from ..acceleration.lanes import Obstacle
from .block import Block
from .evaluator import Evaluator
from .function_stats import is_compiled

_MOSTLY = 0.9


class Route(NamedTuple):
    """`text` follows the words "It is". A `hindered` statistic could be faster if it were written otherwise."""

    text: str
    hindered: bool = False
    at_once: bool = False


def _described(obstacle: Obstacle) -> str:
    place = ""
    if site := obstacle.site:
        source = linecache.getline(site.file, site.line).strip()
        place = f"at line {site.line} of {Path(site.file).name}" + (f" (`{source}`), " if source else ", ")
    return place + obstacle.problem + (f". Instead, {obstacle.advice}" if obstacle.advice else "")


def _unaccelerated(test: Evaluator) -> str:
    if test.traits.takes_block:
        return "compiled" if test.definition.builtin else "given a block of samples at a time"
    if is_compiled(test.definition.function):
        return "compiled by numba"
    if "rng" in test.supplied:
        return "called once a sample, because it takes rng"
    return (
        "given many samples as rows" if test.definition.accelerate else "called once a sample, as accelerate=False asks"
    )


def route(test: Evaluator, block: Block) -> Route:
    """The way that a statistic takes on these samples."""
    while test.inner is not None:  # a wrapper's statistic is given values such as these
        test, block = test.inner, Block(np.random.default_rng(0).random((block.n, block.replicates)))
    if not test.accelerated:
        return Route(_unaccelerated(test))
    with np.errstate(all="ignore"):
        request = test.request(block)
    if request is None:
        return Route("never called, since no sample is one that it can take")
    found = attempt(request)
    share = found.done.mean()
    why = _described(found.obstacles[0]) if found.obstacles else "the samples come in blocks that are too small"
    if share < _MOSTLY:
        extent = "" if not share else f" for {1 - share:.0%} of the samples"
        return Route(f"called once a sample{extent}: {why}", hindered=not found.futile)
    if found.looped:
        return Route(f"run on many samples at once, but {_described(found.looped[0])}", hindered=True, at_once=True)
    return Route("run on many samples at once, and checked against the function itself", at_once=True)
