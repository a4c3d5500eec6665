"""Kernels on packs against NumPy, at widths that end inside a pack."""

import math

import numba
import numpy as np
import pytest

from gofpower.numerics import vmath
from gofpower.numerics.compiler.intrinsics import count_ones, count_to_float, select, shift_right
from gofpower.numerics.compiler.packs import PACK, greatest, lanes_where, load, ones_where, prefetch, spread, store
from gofpower.numerics.jit import kernel

WIDTHS = [1, PACK - 1, PACK, PACK + 1, 3 * PACK + 5]


@kernel
def formulas(x, out):
    for r in range(0, x.shape[1], PACK):
        a, b = load(x, (0, r)), load(x, (1, r))
        prefetch(x, (1, r))
        store(out, (0, r), (2 - a) / b + -a)
        store(out, (1, r), select((a < b) & (a >= 0) | (b == 1.0), math.sqrt(abs(a)), math.copysign(3.0, b)))
        store(out, (2, r), np.floor(a))
        store(out, (3, r), vmath.log(a))
        store(out, (4, r), vmath.exp(b))


@pytest.mark.parametrize("width", WIDTHS)
def test_a_pack_computes_as_its_numbers_do_and_stays_in_its_row(width):
    a, b = x = np.random.default_rng(width).choice([*np.linspace(-9, 9, 19), 0.3, np.nan, np.inf], (2, width))
    out = np.full((6, width), 7.0)
    formulas(x, out)
    with np.errstate(all="ignore"):
        chosen = np.where((a < b) & (a >= 0) | (b == 1), np.sqrt(abs(a)), np.copysign(3, b))
        expected = [(2 - a) / b - a, chosen, np.floor(a), np.log(a), np.exp(b), np.full(width, 7.0)]
    np.testing.assert_allclose(out, expected, rtol=1e-15)


@kernel
def summaries(words, out):
    pack = load(words, 0)
    store(out, 0, count_to_float(count_ones(shift_right(pack << 1, 3) ^ 5) + ones_where(pack > 0) + spread(2)))
    return greatest(pack), lanes_where(pack < 0)


@pytest.mark.parametrize("width", WIDTHS[:3])
def test_integers_and_conditions(width):
    words, out = np.random.default_rng(width).integers(-(2**62), 2**62, width), np.zeros(width)
    most, negative = summaries(words, out)
    assert most == np.append(words, [0] * (width < PACK) or words[0]).max()
    assert negative == sum(1 << k for k in range(width) if words[k] < 0)
    assert out.tolist() == [((2 * word % 2**64 >> 3) ^ 5).bit_count() + (word > 0) + 2 for word in words.tolist()]


def test_an_array_with_gaps_is_refused():
    with pytest.raises(numba.TypingError, match="C order"):
        formulas(np.zeros((2, 40))[:, ::2], np.zeros((5, 20)))
