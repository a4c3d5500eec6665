"""Arguments for kernels. numba gives a plain 0 or False a type of its own, and compiles the callee again for it."""

from typing import cast

import numpy as np

ZERO = cast(int, np.int64(0))
FALSE = cast(bool, np.bool_(False))
