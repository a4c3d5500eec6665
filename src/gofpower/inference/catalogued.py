"""Apply a statistic of the catalogue."""

import dataclasses
from typing import Any

from ..catalog.statistic import Statistic, evaluator, stat
from ..engine.options import given_seed, replicates
from ..numerics.arrays import Vector
from ..simulation.one_sample import statcompute
from ..simulation.pvalues import pvalue_mc
from .result_types import verdict


def down_to(name: str, least: int) -> Statistic:
    """A statistic whose formula holds for smaller samples than the catalogue, which follows PoweR, takes."""
    test = evaluator(stat(name))
    definition = dataclasses.replace(test.definition, min_n=least)
    return Statistic(dataclasses.replace(test, definition=definition, min_n=least))


def tested(statistic: Statistic, values: Vector, simulate: bool, n_sim: Any, seed: Any) -> dict[str, Any]:
    """The fields of a `TestResult` but `method` and `dropped`, with the formula's p-value or a simulated one."""
    count, seed = replicates("n_sim", n_sim), given_seed(seed)
    found = pvalue_mc(values, statistic, M=count, seed=seed) if simulate else statcompute(statistic, values)
    return verdict(found.statistic, found.pvalue) | {"n": found.n, "M": found.M, "seed": found.seed}
