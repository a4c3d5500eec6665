"""Checks on the numbers and switches that the simulations take."""

import numbers
import secrets
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..catalog.law import Law
from ..common.checks import as_list, switch, whole_number
from ..common.messages import brief
from ..engine.limits import BLOCK_COPIES, LARGEST_M, LARGEST_N, require_memory
from ..engine.regression import Regression
from ..engine.run import Run
from ..engine.source import Transform, block_width

MOST_WORKERS = 4096
LARGEST_SEED_BITS = 1024


def replicates(name: str, value: Any) -> int:
    """A number of samples."""
    count = whole_number(name, value)
    if count > LARGEST_M:
        raise ValueError(f"{name} = {brief(value)} is past the limit of {LARGEST_M:.0e} replicates")
    return count


def sample_sizes(value: Any) -> list[int]:
    """Distinct sample sizes, in the order given."""
    sizes = list(dict.fromkeys(whole_number("n", n) for n in as_list("n", value)))
    largest = min(max(sizes), 10**30)
    require_memory(BLOCK_COPIES * largest * block_width(largest), f"n = {brief(max(sizes))}")
    if largest > LARGEST_N:
        raise ValueError(f"n = {largest} is past the limit of {LARGEST_N:.0e}")
    return sizes


def given_seed(seed: Any) -> int | None:
    """The seed as an integer. A NumPy generator is asked for one."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**53))
    number = None if seed is None else whole_number("seed", seed, 0)
    if number and number.bit_length() > LARGEST_SEED_BITS:
        raise ValueError(f"seed has {number.bit_length()} bits, past the limit of {LARGEST_SEED_BITS}")
    return number


def fresh_seed() -> int:
    """A new seed, small enough to survive TOML, JSON and spreadsheets."""
    return secrets.randbits(48)


def transform(center_sample: Any, scale_sample: Any, model: Any, sizes: Iterable[int]) -> Transform:
    """The switches and the model, checked against the sample sizes."""
    chosen = Transform(switch("center_sample", center_sample), switch("scale_sample", scale_sample), model)
    if model is not None and not isinstance(model, Regression):
        raise TypeError(f"model must be made by gofpower.regression(X), not {brief(model)}")
    for n in sizes:
        if chosen.scale and n < 2:
            raise ValueError("scale_sample needs n >= 2, not n = 1")
        if model is not None and n != model.n:
            raise ValueError(f"the model's design has {model.n} rows, so n must be {model.n}, not {n}")
    return chosen


def check_law_size(law: Law, n: int) -> None:
    """Refuse a sample too small for the law."""
    if n < (least := law._distribution.min_n()):
        raise ValueError(f"the law {law} needs n >= {least}, not n = {n}")


def new_run(seed: Any, n_jobs: Any, progress: Any, checkpoint: Any) -> Run:
    """The four keywords that every simulation takes. Nothing is opened until the run is entered."""
    if n_jobs is not None and (isinstance(n_jobs, bool) or not isinstance(n_jobs, numbers.Integral) or n_jobs == 0):
        raise ValueError(f"n_jobs must be None, a number of workers, or -1 for all the cores, not {brief(n_jobs)}")
    workers = None if n_jobs is None else int(n_jobs)
    if workers is not None and workers > MOST_WORKERS:
        raise ValueError(f"n_jobs = {brief(n_jobs)} is past the limit of {MOST_WORKERS}: use -1 for all the cores")
    return Run(given_seed(seed), fresh_seed(), workers, progress, checkpoint)


def one_size(value: Any) -> int:
    """A single sample size."""
    sizes = sample_sizes(value)
    if len(sizes) > 1:
        raise ValueError(f"n must be one sample size here, not {brief(sizes)}: make a call for each")
    return sizes[0]
