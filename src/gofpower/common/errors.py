"""The package's own exceptions and warnings."""

import sys
import warnings


class GofpowerWarning(UserWarning):
    """A result needs a second look: replicates failed, the data have ties, or a formula is out of its range."""


class UserFunctionError(RuntimeError):
    """A user's own test or law raised an exception, or returned something unusable."""


def warn(message: str) -> None:
    """Issue a `GofpowerWarning` that points at the first caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "gofpower":
        level, frame = level + 1, frame.f_back
    warnings.warn(message, GofpowerWarning, stacklevel=level)
