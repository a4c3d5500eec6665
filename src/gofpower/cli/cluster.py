"""Many machines, from `--scheduler ADDRESS`."""

import contextlib
from collections.abc import Iterator

from .exits import say

CONNECT_SECONDS = 5
WORKER_SECONDS = 600
"""A batch system may take minutes to start the first worker."""


@contextlib.contextmanager
def connected(address: str | None) -> Iterator[None]:
    """Make a Dask cluster joblib's backend. With no address, nothing changes."""
    if address is None:
        yield
        return
    if not address.strip():
        raise ValueError("--scheduler needs the address that `dask scheduler` prints")
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask. In your clone of gofpower, run: pip install '.[dask]'") from None
    import joblib

    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except Exception as error:  # a bad address raises one of many kinds
        raise ValueError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            say(f"Waiting for the scheduler at {address} to have a worker.")
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        with joblib.parallel_config(backend="dask"):
            yield
