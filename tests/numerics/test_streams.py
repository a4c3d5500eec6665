import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from gofpower.engine.source import Source, block_width
from gofpower.numerics import generator, variates
from gofpower.numerics.streams import Streams, stream_key

MASK = 2**64 - 1


def unsigned(values):
    return [int(value) & MASK for value in values]


def test_xoshiro256pp_known_answers():
    """The outputs of the authors' reference implementation from the state (1, 2, 3, 4)."""
    state = np.array([[1], [2], [3], [4]], np.int64)
    assert unsigned(generator.next_bits(state, 0) for _ in range(10)) == [
        *(41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205),
        *(9973669472204895162, 14011001112246962877, 12406186145184390807, 15849039046786891736, 10450023813501588000),
    ]


def test_splitmix64_known_answers():
    expected = [
        6457827717110365317,
        3203168211198807973,
        9817491932198370423,
        4593380528125082431,
        16408922859458223821,
    ]
    key = np.full(4, 1234567, np.int64)
    assert unsigned(generator.seed_states(key, 0, 5)[2]) == expected
    assert unsigned(generator.seed_states(key, 3, 2)[0]) == expected[3:]


def test_the_vector_loop_gives_each_lane_its_own_scalar_stream():
    streams = Streams(stream_key(1), 0, 77)
    state = streams.state.copy()
    expected = [[((generator.next_bits(state, r) & MASK) >> 12) / 2**52 + 2**-53 for r in range(77)] for _ in range(5)]
    np.testing.assert_array_equal(streams.uniform(5), expected)


def uniforms(*purpose, seed=1, first=0, replicates=200, n=500):
    return Streams(stream_key(seed, *purpose), first, replicates).uniform(n)


def assert_independent(a, b):
    """No correlation, and a flat joint histogram of the leading and of the trailing bits."""
    a, b = a.ravel(), b.ravel()
    assert abs(np.corrcoef(a, b)[0, 1]) < 4.5 / np.sqrt(a.size)
    for shift in (1, 2**40):
        cells = np.histogram2d(a * shift % 1, b * shift % 1, 16, [[0, 1], [0, 1]])[0]
        assert 1e-5 < stats.chisquare(cells.ravel()).pvalue < 1 - 1e-5


@pytest.mark.parametrize("lag", [1, 2, 8, 32, block_width(100), 2**16, 2**32])
def test_lanes_blocks_and_tasks_are_independent(lag):
    step = slice(None) if lag >= 200 else (np.arange(200) // lag % 2 == 0)  # so that no lane is in both
    assert_independent(uniforms()[:, step], uniforms(first=lag)[:, step])


def test_first_draws_of_neighbouring_replicates_are_independent():
    first = uniforms(replicates=400_000, n=2)
    assert_independent(first[0, ::2], first[0, 1::2])
    assert_independent(first[0], first[1])


def test_neighbouring_seeds_and_purposes_are_independent():
    assert_independent(uniforms(seed=1), uniforms(seed=2))
    assert_independent(uniforms(seed=0), uniforms(seed=2**32))
    assert_independent(uniforms("null", 20), uniforms("null", 21))
    assert_independent(uniforms("null", 20), uniforms("alternative", 20))
    starts = np.array([uniforms(seed=seed, replicates=8, n=1)[0] for seed in range(4000)])
    assert_independent(starts[::2], starts[1::2])


def test_null_and_alternative_never_share_samples():
    null, alternative = (next(Source(gp.law(2), 10, 1, role).blocks(0, 500)).sorted for role in ("null", "alternative"))
    assert not np.isin(null, alternative).any()


@pytest.mark.parametrize("shape", [0.05, 0.7, 1, 1.01, 2, 2.5, 12, 13, 1e4, 1e12])
def test_gamma_draws(shape):
    draws = Streams(stream_key(2), 0, 400).gamma(500, shape)
    assert stats.kstest(draws.ravel(), stats.gamma(shape).cdf).pvalue > 1e-4
    np.testing.assert_allclose(Streams(stream_key(2), 37, 3).gamma(500, shape), draws[:, 37:40], rtol=1e-13)


def test_exponential_sums_are_uniform_order_statistics():
    sums, total = variates.exponential_sums(Streams(stream_key(4), 0, 50_000).state, 7)
    for i, row in enumerate(sums / total):
        assert stats.kstest(row, stats.beta(i + 1, 7 - i).cdf).pvalue > 1e-4


@pytest.mark.parametrize("n", [1, 2, 63, 64, 65, 131, 301])
@pytest.mark.parametrize("law", ["laplace(1, 2)", "exponential(2)", "gumbel", "normal(1, 2)"])
def test_every_order_statistic_has_its_beta_law(law, n):
    u = np.sort(gp.law(law).cdf(gp.gensample(law, n, M=4000, seed=1)), axis=1)
    ranks = np.unique([1, (n + 1) // 2, n // 2 + 1, n])
    levels = stats.beta.cdf(u[:, ranks - 1], ranks, n + 1 - ranks)
    assert stats.kstest(levels, "uniform", axis=0).pvalue.min() > 1e-5


def test_the_two_normals_of_a_pair_are_independent():
    u = stats.norm.cdf(Streams(stream_key(1), 0, 400_000).normal(2))
    assert stats.chisquare(np.histogram2d(*u, bins=30, range=[[0, 1]] * 2)[0].ravel()).pvalue > 1e-4


def test_sorted_draws_arrive_in_every_order_equally_often():
    orders = np.argsort(gp.gensample("normal", 4, M=48_000, seed=5), axis=1)
    counts = np.unique(orders, axis=0, return_counts=True)[1]
    assert len(counts) == 24 and stats.chisquare(counts).pvalue > 1e-4
