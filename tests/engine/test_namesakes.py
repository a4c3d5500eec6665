"""Different laws never share a stream, and one law keeps its samples."""

import functools

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gofpower as gp
from gofpower.engine import pool
from gofpower.engine.fingerprint import fingerprint

FIRST_RELEASE_CLOSURE = [0.7687686363835089, 2.191127484992767]
FIRST_RELEASE_MIXTURE = [2.02045989177533, 0.42519535173158685]


def shifted(rng, size, by=0.0):
    return rng.standard_normal(size) + np.sum(by)


def closure(by):
    def draw(rng, size):
        return rng.standard_normal(size) + by

    return draw


class Shifter:
    def __init__(self, by):
        self.by = by

    def __call__(self, rng, size):
        return shifted(rng, size, self.by)


def rare(by):
    return lambda rng, size: rng.standard_normal(size) + (rng.random(size) < 1e-9 * by)


FACTORIES = {
    "closure": closure,
    "partial": lambda by: functools.partial(shifted, by=by),
    "lambda": lambda by: lambda rng, size, by=by: shifted(rng, size, by),
    "object": Shifter,
    "method": lambda by: Shifter(by).__call__,
    "long array": lambda by: gp.law(shifted, by=np.insert(np.zeros(2000), 1000, by)),
    "ninth digit": lambda by: gp.law(shifted, by=np.array([1 + by * 1e-10])),
    "composed": lambda by: 1 + gp.law(closure(by)),
    "histogram": lambda by: stats.rv_histogram(([1, 2], [0, 1, 2 + by]), density=False),
    "alike in any trial": rare,
}


def samples(laws):
    """The first value of each of a law's samples, as a study sees them."""
    seen = []

    def record(rows, axis=1):
        seen.append(rows[:, 0].copy())
        return stats.ttest_1samp(rows, 0, axis=1)

    test = gp.stat(record, vectorized=True)
    gp.powcomp_fast(laws, test, n=5, M=400, method="direct", seed=1, n_jobs=1)
    return [values for values in seen if len(values) == 400]


@pytest.mark.parametrize("kind", FACTORIES)
def test_laws_from_one_factory_are_independent(kind):
    drawn = samples([FACTORIES[kind](by) for by in (0.3, 0.4, 0.5)])
    assert len(drawn) == 3 and np.abs(np.corrcoef(drawn) - np.eye(3)).max() < 0.2


def test_samples_do_not_depend_on_the_place_in_the_list():
    first, second = samples([closure(0.3), closure(0.4)]), samples([closure(0.5), "normal", closure(0.3)])
    assert any(np.array_equal(first[0], each) for each in second)


def test_a_law_with_no_different_namesake_keeps_its_samples():
    alone = gp.gensample(closure(0.3), 5, M=400, seed=1)[:, 0]
    np.testing.assert_allclose(alone[:2], FIRST_RELEASE_CLOSURE)
    for drawn in samples([closure(0.3), shifted, gp.law(closure(0.3), name="again")])[::2]:
        np.testing.assert_array_equal(drawn, alone)


def thirds():
    return stats.Mixture([stats.Normal(), stats.Normal(mu=1 / 3, sigma=2)], weights=[2 / 3, 1 / 3])


@pytest.mark.parametrize(
    "make",
    [
        thirds,
        lambda: gp.law(shifted, by=np.array([1 / 3, 1e-5])),
        lambda: gp.law(shifted, by=pd.Series([1 / 3])),
        lambda: gp.law(lambda rng, size, other: other[0](rng, size), other=[Shifter(1)]),
    ],
)
@pytest.mark.parametrize("options", [{"precision": 3}, {"legacy": "1.13"}, {"formatter": {"all": "{:.1f}".format}}])
def test_print_options_do_not_change_the_samples(make, options):
    usual = gp.gensample(make(), 5, seed=1)
    with np.printoptions(**options), pd.option_context("display.precision", 2):
        np.testing.assert_array_equal(gp.gensample(make(), 5, seed=1), usual)


def test_a_scipy_mixture_keeps_its_samples():
    np.testing.assert_allclose(gp.gensample(thirds(), 5, seed=1)[:2], FIRST_RELEASE_MIXTURE)


SCIPY_LAWS = {
    "frozen": lambda a: stats.t(a),
    "made": lambda a: stats.make_distribution(stats.gamma)(a=a),
    "exp": lambda a: stats.exp(stats.Normal(mu=a, sigma=1)),
    "power": lambda a: stats.abs(stats.Normal()) ** a,
    "mixture": lambda a: stats.Mixture([stats.Normal(), stats.Uniform(a=0, b=1)], weights=[a * 1e-10, 1 - a * 1e-10]),
    "histogram": lambda a: stats.rv_histogram(([1, a], [0, 1, 2]), density=False),
    "listed": lambda a: stats.rv_discrete(values=([0, a], [0.5, 0.5])),
    "composed": lambda a: gp.truncate(stats.exp(stats.Normal(mu=a, sigma=1)), 1),
}


@pytest.mark.parametrize("kind", SCIPY_LAWS)
def test_scipy_laws_made_alike_are_one_law(kind):
    used, fresh, other = (gp.law(SCIPY_LAWS[kind](a)) for a in (2, 2, 3))
    before = fingerprint(used)
    used.cdf(1), used.var(), np.random.random()
    assert used == fresh and hash(used) == hash(fresh) and used != other
    assert before == fingerprint(used) == fingerprint(fresh) != fingerprint(other)


def test_statistics_share_a_scipy_null():
    tests = [gp.stat(f, alter="greater", null=stats.norm()) for f in (stats.skew, stats.kurtosis)]
    assert len(gp.battery(np.arange(12.0) ** 2, tests, M=200, seed=1, n_jobs=1).to_frame()) == 2


STUDY = """
import gofpower as gp, scipy.stats as s
laws = [s.make_distribution(s.gamma)(a=2), s.exp(s.Normal()), gp.rounded(lambda rng, size: rng.random(size), 0.001)]
table = gp.powcomp_fast(laws, "jarque_bera", n=10, M=100, method="direct", seed=1, n_jobs=1, checkpoint={!r})
"""


def test_a_checkpoint_with_scipys_newer_laws_resumes_in_another_process(tmp_path, run_python, monkeypatch):
    study = STUDY.format(str(tmp_path / "work"))
    printed = run_python(study + "print(table.to_frame().power.tolist())")
    monkeypatch.setattr(pool, "run_task", None)
    exec(study, names := {"__name__": "__main__"})
    assert str(names["table"].to_frame().power.tolist()) == printed.strip()


class MaskedNormal(gp.Distribution):
    def draw(self, streams, n):
        return np.ma.masked_greater(streams.normal(n), 2)


@pytest.mark.parametrize(
    "law",
    [
        lambda rng, size: np.ma.masked_greater(rng.standard_normal(size), 2),
        lambda rng, size: [np.ma.masked if z > 2 else z for z in rng.standard_normal(size)],
        MaskedNormal,
        gp.truncate(MaskedNormal, upper=9),
    ],
)
def test_a_masked_draw_is_nan(law):
    with pytest.warns(gp.GofpowerWarning):
        table = gp.powcomp_fast(law, "shapiro_wilk", n=10, M=1000, method="direct", seed=1, n_jobs=1)
    assert table.to_frame().failed[0] / 1000 == pytest.approx(1 - stats.norm.cdf(2) ** 10, abs=0.05)


def test_null_laws_with_one_text_have_streams_of_their_own():
    def shifted(by):
        return gp.stat(lambda x: x[0] - by, alter="greater", null=lambda rng, size: by + rng.random(size))

    with pytest.warns(gp.GofpowerWarning, match="different null"):
        table = gp.powcomp_fast("uniform(0, 1)", [shifted(0), shifted(0.5)], n=2, M=5000, seed=1)
    alone = gp.powcomp_fast("uniform(0, 1)", shifted(0), n=2, M=5000, seed=1)
    assert table._rows[0].power != alone._rows[0].power
