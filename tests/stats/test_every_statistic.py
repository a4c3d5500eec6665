"""What must hold for each statistic of the catalogue."""

import functools
import pickle
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from gofpower import Invariance
from gofpower.catalog.fitted import fitter
from gofpower.catalog.statistic import evaluator
from gofpower.engine.source import Source
from support import DEFAULT_STATS, STAT_VARIANTS, B, null_law

pytestmark = pytest.mark.filterwarnings("ignore:.*(ties|is meant for)")


def claiming(*invariances):
    return [s for s in STAT_VARIANTS if evaluator(s).traits.invariance in invariances]


def null_sample(stat, n, seed=1, M=None):
    return gp.gensample(null_law(stat), max(n, stat.min_n), M=M, seed=seed)


@functools.lru_cache(maxsize=4)
def million(law):
    return gp.gensample(law, 1_000_000, seed=1)


def simulated(stat, law, n, count, seed=1):
    with np.errstate(all="ignore"):
        blocks = Source(gp.law(law), n, seed, "alternative").blocks(0, count)
        return np.concatenate([evaluator(stat).outcome(block)[0] for block in blocks])


@pytest.mark.parametrize("stat", STAT_VARIANTS, ids=str)
def test_a_block_gives_the_same_values_as_single_samples(stat):
    law = null_law(stat)
    for n in (stat.min_n, max(stat.min_n + 1, 21), max(stat.min_n, 150)):
        alone = [gp.statcompute(stat, x).statistic for x in gp.gensample(law, n, M=41, seed=1)[::8]]
        np.testing.assert_allclose(simulated(stat, law, n, 41)[::8], alone, rtol=1e-9, atol=1e-11)


@pytest.mark.parametrize("stat", STAT_VARIANTS, ids=str)
def test_text_and_pickles_read_back(stat):
    assert gp.stat(str(stat)) == stat == pickle.loads(pickle.dumps(stat))


@pytest.mark.parametrize("stat", DEFAULT_STATS, ids=str)
def test_it_is_described(stat):
    assert stat.reference and evaluator(stat).math and stat.alter is not None
    assert stat.null or evaluator(stat).traits.bootstrap


@pytest.mark.parametrize("stat", claiming(Invariance.LOCATION_SCALE, Invariance.AFFINE, Invariance.SCALE), ids=str)
@settings(max_examples=6)
@given(seed=st.integers(0, 2**32), n=st.integers(8, 60), shift=st.floats(-50, 50), scale=st.floats(0.1, 1e6))
def test_location_and_scale_invariance(stat, seed, n, shift, scale):
    x, claim = null_sample(stat, n, seed), evaluator(stat).traits.invariance
    moved = scale * x if claim is Invariance.SCALE else scale * (x + shift) * (-1 if claim is Invariance.AFFINE else 1)
    assert gp.statcompute(stat, moved).statistic == pytest.approx(gp.statcompute(stat, x).statistic, rel=1e-7, abs=1e-8)


def of_a_family(pivotal):
    return [s for s in STAT_VARIANTS if evaluator(s).family and evaluator(s).pivotal == pivotal]


@pytest.mark.parametrize("stat", of_a_family(pivotal=True), ids=str)
def test_a_pivotal_statistic_is_the_same_under_every_member(stat):
    u = gp.gensample("uniform", max(stat.min_n, 20), M=3, seed=1)
    first, *others = (gp.statcompute(stat, law.ppf(u)).statistic for law in fitter(evaluator(stat).family).members())
    np.testing.assert_allclose(others, [first, first], rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("family", dict.fromkeys(evaluator(s).family for s in of_a_family(pivotal=False)), ids=str)
def test_bootstrap_tests_hold_their_level_at_three_members(family):
    stats = [s for s in of_a_family(pivotal=False) if evaluator(s).family == family]
    table = gp.powcomp_fast(fitter(family).members(), stats, n=30, levels=0.05, M=10_000, seed=1).to_frame()
    # A bootstrap is not exact. It may be a point too liberal, and conservative down to half of the level.
    wrong = (table.power > 0.06 + 4 * table.se) | (table.power < 0.025 - 4 * table.se) | (table.failed > 0)
    assert len(table) == 3 * len(stats) and not wrong.any(), table[wrong]


@pytest.mark.parametrize("stat", claiming(Invariance.REFLECTION), ids=str)
@settings(max_examples=6)
@given(seed=st.integers(0, 2**32), n=st.integers(4, 60))
def test_reflection_invariance(stat, seed, n):
    x = null_sample(stat, n, seed)
    assert gp.statcompute(stat, 1 - x).statistic == pytest.approx(gp.statcompute(stat, x).statistic, rel=1e-7)


@pytest.mark.parametrize("stat", claiming(Invariance.LOCATION_SCALE, Invariance.AFFINE), ids=str)
def test_huge_offsets_and_scales(stat):
    x = B if stat.min_n <= len(B) else np.concatenate([B + 0.25 * k + 50 * k * k for k in range(stat.min_n // 12 + 1)])
    moved = gp.statcompute(stat, [x + 2.0**40, x * 1e-170, x * 1e170]).statistic
    np.testing.assert_allclose(moved, gp.statcompute(stat, x).statistic, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("stat", DEFAULT_STATS, ids=str)
def test_unusable_data_are_refused(stat):
    counts, shift = evaluator(stat).definition.whole_numbers, stat.name.startswith("pareto_")
    with pytest.raises(ValueError, match="whole numbers" if counts else "constant"):
        gp.statcompute(stat, np.full(max(10, stat.min_n), 0.5 + shift))
    with pytest.raises(ValueError, match=f"n >= {stat.min_n}"):
        gp.statcompute(stat, np.linspace(0.1, 0.9, stat.min_n - 1) * (not counts) + shift)


@pytest.mark.parametrize("stat", DEFAULT_STATS, ids=str)
def test_a_million_observations(stat):
    x = million(null_law(stat))
    if stat.max_n is not None and stat.max_n < x.size:
        with pytest.raises(ValueError, match=f"n <= {stat.max_n}"):
            gp.statcompute(stat, x)
        return
    result = gp.statcompute(stat, x)
    assert result.n == x.size and np.isfinite(result.statistic)
    assert result.pvalue > 1e-6 if stat.has_pvalue else np.isnan(result.pvalue)


@pytest.mark.parametrize("stat", [s for s in DEFAULT_STATS if s.has_pvalue], ids=str)
def test_the_help_tells_the_size_of_a_pvalue_formula(stat):
    text, count = " ".join(evaluator(stat).definition.doc.split()), 50_000
    size = 100 * np.mean(evaluator(stat).formula_pvalues(simulated(stat, null_law(stat), 20, count), 20) <= 0.05)
    if stated := re.search(r"(\d\.\d)% at n = 20\b", text):
        assert size == pytest.approx(float(stated[1]), abs=0.55)  # four standard errors of two such simulations
    else:
        assert abs(size - 5) < 1 or "pvalue_mc" in text


@pytest.mark.parametrize("stat", [s for s in STAT_VARIANTS if s.has_pvalue and s.alter.tail != "two-sided"], ids=str)
@pytest.mark.parametrize("n", [12, 300])
def test_pvalue_formulas_do_not_turn_back_up_far_out(stat, n):
    n = max(n, 20 if stat.index == 104 else stat.min_n)  # 104 is too bounded to reject in smaller samples
    laws = ["student_t(0.3)", "cauchy", "beta(0.1, 0.1)"]
    if evaluator(stat).traits.support == (0, 1):
        laws = ["beta(0.1, 3)", "beta(20, 1)", "beta(1.2, 1)"]
    values = np.sort(np.concatenate([simulated(stat, law, n, 64) for law in [*laws, null_law(stat)]]))
    pvalues = evaluator(stat).formula_pvalues(values[~np.isnan(values)], n)[:: 1 if stat.alter.rejects_right else -1]
    assert np.all((pvalues >= 0) & (pvalues <= 1)) and pvalues[-1] < 0.05
    tail = pvalues[np.argmax(pvalues < 0.01) :] if (pvalues < 0.01).any() else pvalues[-1:]
    assert np.all(np.diff(tail) <= 1e-9)


@pytest.mark.parametrize("stat", STAT_VARIANTS, ids=str)
def test_wild_samples_end_quickly_and_overflows_fail(stat):
    n = max(stat.min_n, 20)
    overflowed = np.isinf(gp.gensample("student_t(0.005)", n, M=64, seed=1)).any(axis=1)
    values = simulated(stat, "student_t(0.005)", n, 64)
    assert 0 < overflowed.sum() < 64 and np.isnan(values[overflowed]).all()
    if evaluator(stat).definition.index is not None:
        assert not np.isnan(values[~overflowed]).any()

    coin = gp.law(lambda rng, size: 0.25 + 0.5 * (rng.random(size) < 0.05))
    constant = np.ptp(gp.gensample(coin, n, M=64, seed=1), axis=1) == 0
    assert np.isnan(simulated(stat, coin, n, 64)[constant]).all() or not evaluator(stat).traits.needs_spread
