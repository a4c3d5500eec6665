"""Plain functions in whole studies."""

import collections
import math
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest

import gofpower as gp
from gofpower.acceleration.attempt import attempt
from gofpower.acceleration.rules import RULES
from gofpower.catalog.block import Block
from gofpower.catalog.function_route import route
from gofpower.catalog.function_stats import apply_to_rows, request_for
from gofpower.catalog.statistic import evaluator
from gofpower.engine import slow_notice
from gofpower.engine.source import block_width

SimpleResult = collections.namedtuple("SimpleResult", "statistic pvalue")


def median_gap(x):
    return abs(x.mean() - np.median(x)) / x.std()


def test_a_study_is_the_same_with_and_without():
    fast, slow = (gp.stat(median_gap, alter="greater", null="normal", accelerate=flag) for flag in (True, False))
    tables = [gp.powcomp_fast(["cauchy", "uniform"], test, n=20, M=500, seed=1, n_jobs=1) for test in (fast, slow)]
    assert tables[0].to_frame().equals(tables[1].to_frame())


def test_a_vectorized_function_need_not_give_axis_a_default():
    test = gp.stat(lambda rows, axis: rows.max(axis=axis), vectorized=True, alter="greater")
    assert gp.statcompute(test, [1.0, 5.0, 2.0]).statistic == 5


def test_accelerate_must_be_a_truth_value():
    with pytest.raises(ValueError, match="accelerate must be True or False"):
        gp.stat(median_gap, accelerate="never")


def noisy(x):
    print(end="")
    return np.ptp(x) / x.std()


def route_of(function, **options):
    return route(evaluator(gp.stat(function, **options)), Block(np.random.default_rng(0).random((10, 100))))


def test_the_route_names_the_line_that_prevents_it():
    assert gp.checkstat(median_gap, M=100).route.startswith("It is run on many samples at once, and checked")
    line = noisy.__code__.co_firstlineno + 1
    assert f'line {line} of test_studies.py (`print(end="")`), it calls print' in route_of(noisy).text
    assert "accelerate=False" in route_of(median_gap, accelerate=False).text
    assert "takes rng" in route_of(lambda x, rng: rng.random()).text


def test_a_long_slow_run_says_so_once(monkeypatch, caplog):
    monkeypatch.setattr(slow_notice, "_PATIENCE_SECONDS", 0.0)
    tests = [gp.stat(function, alter="greater", null="normal") for function in (noisy, median_gap)]
    gp.powcomp_fast(["cauchy", "uniform"], tests, n=20, M=200, seed=1, n_jobs=1)
    assert [message.split(".")[0] for message in caplog.messages] == ["gofpower: noisy is slow"]


def test_the_function_overrules_a_fast_form_that_is_wrong(monkeypatch):
    monkeypatch.setitem(RULES, np.median, lambda x: RULES[np.mean](x))
    rows = np.random.default_rng(0).random((100, 10))
    assert apply_to_rows(median_gap, {}, rows, False, {}, accelerate=True).values.tolist() == [*map(median_gap, rows)]
    assert "where its fast form gives 0" in route_of(median_gap).text


@pytest.mark.parametrize(
    "wrap", [lambda s, p: (s, p), SimpleResult, lambda s, p: SimpleNamespace(statistic=s, pvalue=p)]
)
def test_a_result_may_have_a_pvalue(wrap):
    def test(x):
        return wrap(x[0], 1 / int(2 * x[1]) if x[1] > 0.5 else 0.1 * math.sqrt(x[1]))

    rows = np.random.default_rng(0).random((100, 10))
    assert not route_of(test).hindered
    assert np.array_equal(*(apply_to_rows(test, {}, rows, False, {}, accelerate=flag) for flag in (True, False)))


def test_text_can_turn_it_off():
    assert evaluator(gp.stat("21(accelerate=False)")) == evaluator(gp.stat(21))
    assert not evaluator(gp.stat(gp.stat(gp.stat(median_gap), accelerate="false"), alter="less")).accelerated


def test_a_seed_gives_the_same_values_in_other_processes():
    test = gp.stat(lambda x: np.exp(-(np.subtract.outer(x, x) ** 2)).mean() + np.log(abs(x)).sum(), alter="greater")
    tables = [gp.many_crit("normal", test, n=20, M=5000, seed=1, n_jobs=jobs).to_frame() for jobs in (1, 2)]
    assert tables[0].equals(tables[1])


@pytest.mark.parametrize("n", [100, 1000])
def test_memory_stays_bounded_for_a_matrix_of_pairs(n):
    def pairs(x):
        d = x[:, None] - x
        return np.exp(-d * d).sum() + (np.median(np.abs(d)) if n == 100 else np.abs(d).mean(axis=1).max())

    rows = np.random.default_rng(0).random((block_width(n), n))
    tracemalloc.start()
    try:
        found = attempt(request_for(pairs, {}, rows, None)[0])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert found.done.all()
    assert peak < 80e6 < rows.size * n * 8 * 2
