"""The package's own exceptions and warnings."""

import contextlib
import sys
import warnings
from collections.abc import Iterator


class GofpowerWarning(UserWarning):
    """A result needs a second look: replicates failed, the data have ties, or a formula is out of its range.

    See Also
    --------
    UserFunctionError

    Examples
    --------
    >>> import gofpower as gp
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", gp.GofpowerWarning)
    ...     power = gp.powcomp_fast("cauchy", "shapiro_wilk", n=20, M=1000, seed=1)
    """


class UserFunctionError(RuntimeError):
    """A user's own test or law raised an exception, or returned something unusable.

    The message names the function, the law and n. The original exception is its `__cause__`.

    See Also
    --------
    checkstat : Try a statistic before a long study.

    Examples
    --------
    >>> import gofpower as gp
    >>> try:
    ...     gp.many_crit("normal", gp.stat(lambda x: x[30], alter="greater"), n=20, M=1000, seed=1)
    ... except gp.UserFunctionError as error:
    ...     print(type(error.__cause__).__name__)
    IndexError
    """


def warn(message: str) -> None:
    """Issue a `GofpowerWarning` that points at the first caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "gofpower":
        level, frame = level + 1, frame.f_back
    warnings.warn(message, GofpowerWarning, stacklevel=level)


class ArgumentError(ValueError):
    """A bad value that knows which argument it was, so that a form can show it beside its field.

    `advice` ends the message, and says what to write in Python. `remedy` is the argument that it is about, for
    callers that have other words for it.
    """

    def __init__(self, problem: str, argument: str | None = None, advice: str = "", remedy: str | None = None) -> None:
        super().__init__(problem + advice)
        self.problem, self.argument, self.remedy = problem, argument, remedy


@contextlib.contextmanager
def blaming(culprit: str) -> Iterator[None]:
    """Say whose code raised, and where in the study."""
    try:
        yield
    except UserFunctionError:  # a function of the user's that this one relies on has been named already
        raise
    except Exception as error:
        raise UserFunctionError(f"{culprit}: {type(error).__name__}: {error}") from error
