"""Text that names a thing must not depend on how the user likes arrays to be printed."""

import contextlib
import sys
from collections.abc import Iterator

import numpy as np

_PANDAS = ("display.precision", 6, "display.float_format", None, "display.max_rows", 60, "display.min_rows", 10)


@contextlib.contextmanager
def default_print_options(value: object = None) -> Iterator[None]:
    """NumPy's default print options, and pandas's too if `value` is one of its objects."""
    with contextlib.ExitStack() as stack:
        if str(type(value).__module__).startswith("pandas"):
            stack.enter_context(sys.modules["pandas"].option_context(*_PANDAS))
        stack.enter_context(
            np.printoptions(
                precision=8,
                threshold=1000,
                edgeitems=3,
                linewidth=75,
                suppress=False,
                nanstr="nan",
                infstr="inf",
                sign="-",
                floatmode="maxprec",
                formatter=None,
                legacy=False,
            )
        )
        yield
