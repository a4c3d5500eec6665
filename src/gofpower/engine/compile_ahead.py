"""Put idle cores to work on the kernels that a call will need, once it finds one of them missing."""

import contextlib
from collections.abc import Callable, Iterator, Sequence

from ..numerics.compiler.claims import Claims
from ..numerics.compiler.first_run import helped_by
from .compile_helpers import Helpers, Step
from .limits import memory_share
from .pool import local_workers

_MOST_HELPERS = 15
_STEPS_FOR_A_HELPER = 8  # many steps share their kernels, and a helper takes a second to start
_BYTES_FOR_A_PROCESS = 500 * 10**6


@contextlib.contextmanager
def compiling_ahead(plan: Callable[[], Sequence[Step]], n_jobs: int | None) -> Iterator[None]:
    """`plan` gives the steps in the order in which the call needs them. With a full cache it is never asked.

    It is called under numba's lock, so it must neither compile nor import.
    """
    asked = False

    def call_for_help() -> Claims | None:
        nonlocal asked
        if not asked:
            asked = True
            if (spare := min(local_workers(n_jobs) - 1, _MOST_HELPERS)) > 0 and (steps := plan()):
                room = memory_share()[0] // _BYTES_FOR_A_PROCESS - 1
                helpers.start(steps, min(spare, room, 1 + len(steps) // _STEPS_FOR_A_HELPER))
        return helpers.claims

    with Helpers() as helpers, helped_by(call_for_help):
        yield
