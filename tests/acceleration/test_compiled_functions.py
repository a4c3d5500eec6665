"""The compiled elementary functions against NumPy's and SciPy's, on ordinary and special arguments."""

import numpy as np
import pytest
from scipy import special

from gofpower.acceleration.formulas import apply_flat
from gofpower.acceleration.sorting import sorted_along_first
from gofpower.numerics.compiler.vector_ir import ROUGH

SIZES = np.r_[np.geomspace(1e-290, 1e-3, 50), np.linspace(0.001, 25, 4000), 0, 0.1, 1, 2, 700, 1e6, 1e12, np.inf]
ARGUMENTS = np.r_[SIZES, -SIZES, np.nan]


@pytest.mark.parametrize("name", sorted(set(ROUGH) - {"fractional_power"}))
def test_a_function_agrees_to_rounding(name):
    with np.errstate(all="ignore"):
        expected = (getattr(np, name, None) or getattr(special, name))(ARGUMENTS)
    # The tails lose z² ulp to the rounding of their argument.
    tolerance = 1e-15 * (8 + 3 * np.minimum(ARGUMENTS**2, 625)) if name in ("ndtr", "log_ndtr", "erfc") else 2e-14
    found = apply_flat(name, ARGUMENTS)
    wrong = ~np.isclose(found, expected, np.nan_to_num(tolerance), 1e-300, equal_nan=True)
    assert not wrong.any(), (ARGUMENTS[wrong], found[wrong], expected[wrong])


def test_the_network_sorts_every_length():
    for n in [*range(1, 70), 127, 128, 129, 300, 301]:
        data = np.random.default_rng(n).integers(n, size=(n, 19)).astype(float)
        assert np.array_equal(sorted_along_first(data), np.sort(data, axis=0))
