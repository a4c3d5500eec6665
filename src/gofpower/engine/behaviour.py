"""What a user's code returns on a few samples. It shows changes that no hash of the code can see."""

import dataclasses

import numpy as np

from ..catalog.law import sampler
from ..catalog.statistic import evaluator
from .tasks import Job, Task, run_task

_SAMPLES = 12


def behaviour(job: Job) -> str | None:
    """The values on a job's first samples, to ten digits, or None if it runs no code of a user's."""
    own = [statistic for statistic in job.statistics if not evaluator(statistic).builtin]
    if not sampler(job.source.law).builtin:
        own = list(job.statistics)
    if not own:
        return None
    task = Task(0, 0, _SAMPLES, dataclasses.replace(job, statistics=tuple(own), tally=None))
    # A function with randomness of its own is known by its code alone.
    pairs = zip(run_task(task).output, run_task(task).output, strict=True)
    steady = [first for first, second in pairs if np.array_equal(first, second, equal_nan=True)]
    return " ".join(f"{value:.9e}" for row in steady for value in row)
