"""Before numba first compiles, it imports `scipy.linalg` only to learn that it can. That is slow."""

import contextlib
import sys


def skip_blas_probe() -> None:
    """SciPy is a dependency, so the answer is known. Code that does use BLAS still makes numba's own check."""
    if "numba.np.arraymath" in sys.modules:
        return
    with contextlib.suppress(ImportError, AttributeError):
        from numba.np import linalg

        probe, linalg.ensure_blas = linalg.ensure_blas, lambda: None
        try:
            import numba.np.arraymath  # noqa: F401
        finally:
            linalg.ensure_blas = probe
