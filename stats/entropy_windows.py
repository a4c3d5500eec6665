"""The window m of Vasicek's entropy estimate, as a parameter whose default grows with n."""

import math
from typing import Annotated, TypeAlias

from gofpower.catalog import at_least

Window: TypeAlias = Annotated[int, at_least(0)]
"""0 stands for the default. Any other needs n >= 2m + 1."""


def window(n: int, m: int) -> int:
    """m, or for m = 0 the whole number nearest √n, kept below n/2."""
    return m or min(int(math.sqrt(n) + 0.5), (n - 1) // 2)
