"""The options that every simulation shares."""

import numbers
import os
import secrets
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ..common.checks import whole_number
from ..common.errors import ArgumentError
from ..common.messages import brief
from .limits import LARGEST_M
from .progress import ProgressChoice

Seed: TypeAlias = int | np.random.Generator | None
"""A whole number that fixes the samples, a generator to draw one from, or None for a new one."""

Folder: TypeAlias = str | os.PathLike[str] | None

MOST_WORKERS = 4096
LARGEST_SEED_BITS = 1024


@dataclass(frozen=True)
class RunOptions:
    """`simulation/parameters.py` describes them. A `seed` of None is settled when the run starts."""

    M: int
    seed: int | None = None
    n_jobs: int | None = None
    progress: ProgressChoice = None
    checkpoint: Folder = None

    @classmethod
    def checked(cls, M: object, seed: object, n_jobs: object, progress: object, checkpoint: object) -> "RunOptions":
        """The options from a user's arguments. Nothing is opened yet."""
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(
                f"progress must be None, True, False or a function of the share done, not {brief(progress)}"
            )
        if not (checkpoint is None or isinstance(checkpoint, str | os.PathLike)):
            raise TypeError(f"checkpoint must be the path of a folder, not {brief(checkpoint)}")
        return cls(replicates("M", M), given_seed(seed), checked_workers(n_jobs), progress, checkpoint)


def checked_workers(n_jobs: object) -> int | None:
    """A user's `n_jobs`."""
    if n_jobs is None:
        return None
    if isinstance(n_jobs, bool) or not isinstance(n_jobs, numbers.Integral) or n_jobs == 0:
        raise ValueError(f"n_jobs must be None, a number of workers, or -1 for all the cores, not {brief(n_jobs)}")
    if int(n_jobs) > MOST_WORKERS:
        raise ValueError(f"n_jobs = {brief(n_jobs)} is past the limit of {MOST_WORKERS}: use -1 for all the cores")
    return int(n_jobs)


def replicates(name: str, value: Any) -> int:
    """A number of samples."""
    count = whole_number(name, value)
    if count > LARGEST_M:
        raise ArgumentError(f"{name} = {brief(value)} is past the limit of {LARGEST_M:.0e} replicates", name)
    return count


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
