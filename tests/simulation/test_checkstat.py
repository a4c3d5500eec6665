"""The quick report on a statistic."""

import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from support import pareto


def check(statistic, **options):
    return gp.checkstat(statistic, **{"n": 30, "M": 1000} | options)


def test_a_sound_test_gets_no_advice():
    report = check(gp.stat(lambda x: stats.shapiro(x).statistic, alter="less"), M=400)
    assert report.unchanged == {"shift": True, "scale": True, "order": True}
    assert report.tail == "less" and report.advice == () and report.nan_share == report.tie_share == 0


def test_a_size_that_depends_on_the_scale():
    report = check(gp.stat(np.var, alter="greater"))
    assert report.unchanged == {"shift": True, "scale": False, "order": True} and len(report.sizes) == 3
    assert max(abs(size.fixed - 0.05) for size in report.sizes) > 0.04 and "gp.fitted" in str(report)


def test_the_wrong_tail_and_a_forgotten_sort():
    scores = stats.norm.ppf((np.arange(30) + 0.5) / 30)
    assert 'alter="less"' in check(gp.stat(lambda x: np.corrcoef(np.sort(x), scores)[0, 1], alter=2)).advice[0]
    report = check(lambda x: np.corrcoef(x, scores)[0, 1])
    assert report.tail is None and report.unchanged["order"] is False and "sort" in str(report)


def test_both_tails():
    assert check("bonett_seier").tail == "two-sided"


def test_nan_ties_and_randomness():
    report = check(lambda x: np.nan if x[0] > 1 else (x > 0).sum())
    assert report.nan_share == pytest.approx(stats.norm.sf(1), abs=0.04) and report.tie_share > 0.98
    rng = np.random.default_rng(0)
    assert check(lambda x: rng.random()).random and not check(lambda x, rng: rng.random()).random


def test_an_own_pvalue_that_is_wrong():
    report = check(lambda x: (z := x.mean() / x.std(), stats.norm.sf(8 * z)), M=400)
    assert report.sizes[0].own > 0.1 and any("own p-value" in line for line in report.advice)


def test_a_family_of_ones_own():
    report = check(pareto.TEST, null=pareto.FAMILY)
    assert len(report.sizes) == 3 and report.tail == "greater" and report.advice == ()
    assert all(size.bootstrap == pytest.approx(0.05, abs=0.035) for size in report.sizes)


def test_a_name_stays_text():
    assert "<b>" not in check(gp.stat(np.var, name="<b>x</b>"), M=100)._repr_html_()
