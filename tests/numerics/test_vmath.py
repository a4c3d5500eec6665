"""The vectorised maths against mpmath, over each function's whole range."""

import math

import mpmath as mp
import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gofpower.numerics import gaussian, vmath
from gofpower.numerics.jit import specialized

RNG = np.random.default_rng(1)
COUNT = 1500
SPECIAL = np.array([0.0, -0.0, 1, -1, 2, -2, np.inf, -np.inf, np.nan, 5e-324, 1.7e308, -1.7e308, 710, -746, 1e4])


def in_a_vector_loop(function, x):
    def loop(x):
        out = np.empty_like(x)
        for i in range(x.size):
            out[i] = function(x[i])
        return out

    return specialized(loop, function)(np.asarray(x, float))


def spread(low, high):
    return np.exp(RNG.uniform(math.log(low), math.log(high), COUNT))


def between(low, high):
    return RNG.uniform(low, high, COUNT)


def ulps(found, points, exact):
    with mp.workdps(40):
        truth = [exact(mp.mpf(x)) for x in points]
        return np.array([float(abs(mp.mpf(y) - t) / math.ulp(float(t))) for y, t in zip(found, truth, strict=True)])


@pytest.mark.parametrize(
    ("name", "exact", "ranges"),
    [
        ("log", mp.log, [spread(5e-324, 1.7e308), between(0.5, 2), 1 + between(-1e-9, 1e-9)]),
        ("log_positive", mp.log, [spread(2.3e-308, 1.7e308), between(0.5, 2)]),
        ("log1p", mp.log1p, [spread(1e-300, 1e308), -spread(1e-20, 1), between(-1, 3)]),
        ("log_complement", lambda p: mp.log1p(-p), [spread(1e-300, 0.5), between(0, 0.5)]),
        ("exp", mp.exp, [between(-745, 709.7), between(-1, 1), between(-745, -705), between(709, 709.78)]),
        ("exp_negative", mp.exp, [between(-700, 0), between(-1, 0)]),
        ("expm1", mp.expm1, [between(-70, 709.78), between(-1.5, 1.5), spread(1e-320, 1), -spread(1e-320, 1)]),
        ("sinpi", mp.sinpi, [between(-2, 2), spread(1e-300, 1e12), 1 + between(-1e-9, 1e-9)]),
        ("cospi", mp.cospi, [between(-2, 2), spread(1e-20, 1e12), 0.5 + between(-1e-9, 1e-9)]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_within_three_ulp(name, exact, ranges):
    x = np.concatenate(ranges)
    assert ulps(in_a_vector_loop(getattr(vmath, name), x), x, exact).max() <= 3


@pytest.mark.parametrize("name", ["log", "log1p", "exp", "expm1"])
def test_special_values_match_numpy(name):
    with np.errstate(all="ignore"):
        expected = getattr(np, name)(np.tile(SPECIAL, 5))
    np.testing.assert_allclose(in_a_vector_loop(getattr(vmath, name), np.tile(SPECIAL, 5)), expected, rtol=1e-15)


def test_normal_tails_within_their_stated_error():
    z = np.concatenate([between(-37, 37), between(-3, 3)])
    allowed = 8 + z * z
    assert np.all(ulps(in_a_vector_loop(gaussian.normal_cdf, z), z, mp.ncdf) <= allowed)
    cdf, log_left, log_right = np.array([gaussian.normal_tails(value) for value in z]).T
    assert np.all(ulps(cdf, z, mp.ncdf) <= allowed)
    assert np.all(ulps(log_left, z, lambda t: mp.log(mp.ncdf(t)) if t < 0 else mp.log1p(-mp.ncdf(-t))) <= allowed)
    np.testing.assert_array_equal(log_right, [gaussian.normal_tails(-value)[1] for value in z])
    far = -spread(37, 1e25)
    assert ulps([gaussian.normal_tails(value)[1] for value in far], far, lambda t: mp.log(mp.ncdf(t))).max() <= 8
    assert in_a_vector_loop(gaussian.normal_cdf, [-np.inf, np.inf, -50]).tolist() == [0, 1, 0]


def test_powers_of_two_within_three_ulp():
    x = -np.concatenate([between(0, 1000), between(0, 3), [0, 0.5, 1, 1000]])
    assert ulps(in_a_vector_loop(vmath.exp2_negative, x), x, lambda t: mp.mpf(2) ** t).max() <= 3
    assert in_a_vector_loop(vmath.exp2_negative, [-np.inf, -1e300]).tolist() == [2.0**-1000] * 2


@pytest.mark.parametrize(
    ("part", "exact"), [(0, mp.ncdf), (1, lambda t: mp.log(mp.ncdf(t))), (2, lambda t: mp.log(mp.ncdf(-t)))]
)
def test_the_body_of_the_normal_law_is_right_to_the_last_digits_of_one(part, exact):
    z = np.append(between(-gaussian.BODY, gaussian.BODY)[:500], [0, -gaussian.BODY, gaussian.BODY])
    with mp.workdps(40):
        assert max(abs(mp.mpf(gaussian.normal_body(t)[part]) - exact(mp.mpf(t))) for t in z) < 1e-15


def test_normal_quantile_within_eight_ulp():
    u = np.concatenate([spread(2.3e-308, 0.5)[:400], between(0, 0.5)[:800], between(0.07, 0.08)[:200]])
    found = np.array([gaussian.normal_quantile(p, 1 - p) for p in u])

    def newton(p, start):  # one step from a 15-digit start gives 30
        return start - (mp.ncdf(start) - p) / mp.npdf(start)

    starts = iter(found)
    assert ulps(found, u, lambda p: newton(p, mp.mpf(next(starts)))).max() <= 8
    np.testing.assert_array_equal([gaussian.normal_quantile(1 - p, p) for p in u], -found)


@given(st.floats(min_value=2.3e-308, max_value=1.7e308))
def test_split_exponent_is_exact(x):
    mantissa, exponent = vmath.split_exponent(x)
    assert mp.ldexp(mantissa, int(exponent)) == x and 0.7071 < mantissa < 1.4143


def test_the_hot_loops_are_vector_instructions(run_python):
    """Compiled afresh for AVX2 alone, each loop's arithmetic must be on whole 256-bit registers."""
    if "+avx2" not in numba.core.codegen.get_host_cpu_features():
        pytest.skip("needs a processor with AVX2")
    output = run_python(
        "from benchmarks.vector_instructions import vector_shares\n"
        "shares = vector_shares()\n"
        "print(len(shares), min(share for _, share in shares.values()), {width for width, _ in shares.values()})",
        NUMBA_CPU_NAME="haswell",
        NUMBA_CPU_FEATURES="+avx2,+fma,+bmi,+bmi2",
    )
    kernels, least, widths = output.split(maxsplit=2)
    assert int(kernels) >= 15 and float(least) > 0.3 and widths.strip() == "{256}"
