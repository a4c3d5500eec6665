"""Bad input gets a clear error before any work starts."""

import numpy as np
import pandas as pd
import pytest

import gofpower as gp
from gofpower.engine.run import Run


@pytest.fixture(scope="module")
def critical():
    return gp.many_crit(2, [21, 17, gp.stat(31, 0.7)], n=[10, 20], M=500, seed=1)


@pytest.fixture
def no_work(monkeypatch, critical):
    monkeypatch.setattr(Run, "execute", lambda *args: pytest.fail("a simulation started"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"laws": "normall"}, "unknown law 'normall'. Did you mean 'normal'"),
        ({"laws": 99}, "no law number 99"),
        ({"laws": []}, "laws is empty"),
        ({"laws": "gamma(-1)"}, "gamma: shape must be a finite number > 0, not -1"),
        ({"laws": "gamma(scale=2)"}, "no parameter 'scale': its parameters are shape, rate"),
        ({"laws": "uniform(2, 1)"}, "lower must be less than upper"),
        ({"laws": "normal(0, 1, 2)"}, "given 3 parameters"),
        ({"laws": "normal(__import__('os'))"}, "cannot read"),
        ({"stats": "shapiro"}, "Did you mean 'shapiro_wilk'"),
        ({"stats": "shapiro_wilk(alter=2)"}, "alter must be 4"),
        ({"stats": None}, "stats is needed"),
        ({"stats": np.mean}, "say which of its values reject"),
        ({"stats": gp.stat(np.mean, alter=2)}, "no null law"),
        ({"stats": 3, "method": "direct"}, 'no p-value formula: use method="mc"'),
        ({"stats": 2, "n": [20, 5]}, "anderson_darling needs n >= 8, not n = 5"),
        ({"n": 20.5}, "n must be a whole number"),
        ({"n": 10**12}, r"would need .*B of memory"),
        ({"M": 10**11}, r"would need .*B of memory"),
        ({"M": 10**13}, "past the limit"),
        ({"M": float("nan")}, "M must be a whole number"),
        ({"levels": 5}, "write 0.05"),
        ({"levels": [0.05, 0]}, "strictly between 0 and 1, not 0"),
        ({"levels": 0.001, "M": 100}, "at least 1000 are needed"),
        ({"stats": 17, "levels": 0.01, "M_null": 150}, "M_null = 150 .* at least 200"),
        ({"method": "exact"}, "'mc' or 'direct'"),
        ({"seed": -1}, "seed must be"),
        ({"n_jobs": 0}, "n_jobs must be"),
        ({"precision": 0.01, "M": 50}, "cannot be used together"),
        ({"model": gp.regression(np.ones(30))}, "n must be 30"),
    ],
)
def test_bad_values(no_work, change, message, monkeypatch):
    if "memory" in message:
        monkeypatch.undo()
    with pytest.raises(ValueError, match=message):
        gp.powcomp_fast(**{"laws": "cauchy", "stats": 21, "n": 20} | change)


@pytest.mark.parametrize(
    "change",
    [
        {"laws": None},
        {"n": "20"},
        {"levels": "5%"},
        {"center_sample": 1},
        {"model": 3},
        {"critval": 0.9},
        {"progress": "yes"},
    ],
)
def test_bad_types(no_work, change):
    with pytest.raises(TypeError):
        gp.powcomp_fast(**{"laws": "cauchy", "stats": 21, "n": 20} | change)


@pytest.mark.parametrize(
    ("change", "missing"),
    [
        ({"n": [10, 30]}, "shapiro_wilk at n = 30, level 0.05"),
        ({"levels": 0.1}, "shapiro_wilk at n = 10, level 0.1"),
        ({"stats": gp.stat(17, alter="less")}, r"bonett_seier\(alter=1\) at n = 10"),
        ({"stats": 31}, r"epps_pulley\(alpha=1\) at n = 10"),
    ],
)
def test_critical_values_that_do_not_fit(no_work, critical, change, missing):
    for given in (critical, critical.to_frame()):
        with pytest.raises(ValueError, match=f"critval lacks .*{missing}"):
            gp.powcomp_fast("cauchy", critval=given, **change)


def test_a_typed_frame_needs_the_right_side(no_work):
    with pytest.raises(ValueError, match="needs crit_left alone"):
        gp.powcomp_fast(3, critval=pd.DataFrame({"stat": [21], "n": [20], "level": [0.05], "crit_right": [0.9]}))


@pytest.mark.parametrize("cell", [{"crit_left": 10**400}, {"reject_at_left": 1.5}, {"reject_at_left": "half"}])
def test_a_typed_frame_with_an_impossible_number(no_work, cell):
    with pytest.raises(ValueError, match=next(iter(cell))):
        gp.powcomp_fast(2, critval=[{"stat": 21, "n": 20, "level": 0.05, "crit_left": 0.9} | cell])


def test_critical_values_of_a_function_that_has_changed():
    before, after = (gp.stat(f, alter=2) for f in (lambda x: x.max(), lambda x: x.min()))
    critical = gp.many_crit(2, before, n=10, M=100, seed=1)
    with pytest.raises(ValueError, match="other code"):
        gp.powcomp_fast(2, after, critval=critical)


def test_a_frame_of_critical_values_serves_like_the_result(critical):
    results = [gp.powcomp_fast(3, critval=given, M=500, seed=1).to_frame() for given in (critical, critical.to_frame())]
    pd.testing.assert_frame_equal(*results)


def test_forms_that_are_accepted():
    plain = gp.powcomp_fast("cauchy", 21, n=20, levels=0.05, M=1000, seed=1)
    loose = gp.powcomp_fast(("CAUCHY", 3.0), np.array([21]), n=[20.0], levels=1 - 0.95, M=1e3, seed=np.int64(1))
    assert loose == plain


def test_a_fresh_seed_is_recorded():
    first, second = (gp.many_crit(2, 21, n=10, M=100) for _ in "ab")
    assert first != second and gp.many_crit(2, 21, n=10, M=100, seed=first.seed) == first


def test_cells_that_do_not_apply_are_empty_with_a_note():
    for stats, options in (("normality", {}), ([2, 21], {"skip_invalid": True})):
        table = gp.powcomp_fast("cauchy", stats, n=[5, 12], M=200, seed=1, **options)
        power = table.to_frame().set_index(["stat", "n"]).power
        assert np.isnan(power["anderson_darling", 5]) and power["anderson_darling", 12] > 0 < power["shapiro_wilk", 5]
        assert "anderson_darling needs n >= 8. Its cells are empty at n = 5." in table.notes
    critical = gp.many_crit(2, [2, 21], n=[5, 12], M=200, seed=1, skip_invalid=True)
    pd.testing.assert_frame_equal(
        gp.powcomp_fast("cauchy", critval=critical, M=200, seed=1).to_frame(), table.to_frame()
    )
