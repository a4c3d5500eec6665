"""One statistic at several settings."""

import numpy as np
import pytest

import gofpower as gp


def moment(x, a, b=0):
    return np.mean(np.abs((x - x.mean()) / x.std()) ** a) + b


def test_every_combination_is_the_statistic_at_those_values():
    grid, x = gp.stat_grid(moment, a=np.array([1, 3]), b=range(2), alter="two-sided"), np.array([1.0, 2, 4, 9])
    assert grid == [gp.stat(moment, a=a, b=b, alter=0) for a in (1, 3) for b in (0, 1)]
    assert [gp.statcompute(each, x).statistic for each in grid] == [moment(x, a, b) for a in (1, 3) for b in (0, 1)]


def test_names_and_labels_show_the_values():
    assert [str(each) for each in gp.stat_grid(moment, a=[1, 3], b=2, name="T")] == ["T(a=1)", "T(a=3)"]
    assert [each.label for each in gp.stat_grid(moment, a=[1, 3], label="T")] == [r"T\,(1)", r"T\,(3)"]


def test_text():
    options = {"n": 10, "M": 100, "seed": 1}
    listed = gp.many_crit("normal", gp.stat_grid("epps_pulley", alpha=[0.7, 1]), **options)
    assert gp.many_crit("normal", "stat_grid(epps_pulley, alpha=[0.7, 1])", **options) == listed


@pytest.mark.parametrize(
    ("keywords", "message"),
    [({"a": 1}, "needs a list"), ({"a": []}, "a is empty"), ({"a": range(40), "b": range(40)}, "limit is 1,000")],
)
def test_bad_input(keywords, message):
    with pytest.raises(ValueError, match=message):
        gp.stat_grid(moment, **keywords)
