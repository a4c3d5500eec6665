"""`gofpower compile`."""

import time
from typing import Annotated

from typer import Argument, Option

from . import flags
from .exits import show


def compile_kernels(
    families: Annotated[
        list[str] | None, Argument(metavar="[FAMILY]...", help="Families of tests.  [default: the whole catalogue]")
    ] = None,
    jobs: Annotated[str | None, Option("--jobs", metavar="COUNT", help="Processes.  [default: all cores]")] = None,
    progress: flags.Progress = None,
) -> None:
    """Compile now, so that no later run has to wait for it.

    A family comes with its standard alternatives. The code is kept beside the installation, or in the folder that
    the environment variable NUMBA_CACHE_DIR names. It serves any machine with the same kind of processor.

    \b
    Examples:
      gofpower compile normality exponentiality
      NUMBA_CACHE_DIR=/shared/kernels gofpower compile
    """
    from ..engine.progress import Progress
    from ..numerics.compiler.cache_folders import describe_cache
    from ..numerics.compiler.first_run import keep_quiet
    from ..simulation.precompile import precompile

    began, place, bar = time.perf_counter(), describe_cache(), Progress(progress, "Compiling")
    keep_quiet()
    try:
        precompile(families or [], flags.arguments({"jobs": jobs}).get("n_jobs"), bar)
    finally:
        bar.close()
    what = ", ".join(families or ["the whole catalogue"])
    show(f"The code for {what} is ready after {time.perf_counter() - began:.0f} s, and kept {place}.")
