"""A test beside its rivals, with paired errors."""

import numba
import numpy as np
import pytest

import gofpower as gp
from gofpower.estimation.standings import standings


@numba.njit
def mirrored_geary(x):
    return np.abs(x - x.mean()).mean() / x.std()


def test_copies_of_a_test_are_never_said_to_differ():
    copies = [gp.stat(17, alter=2, name="copy"), gp.stat(mirrored_geary, alter="less")]
    for seed in range(40):
        table = gp.compare(copies, against=[gp.stat(17, alter=2)], laws=[1, 4], n=20, M=1000, seed=seed)
        assert table.ranking().tied_with_best.all() and table.ranking(by="law").tied_with_best.all()


def test_paired_errors_match_the_scatter_over_seeds():
    gaps, errors, unpaired = [], [], []
    for seed in range(300):
        table = gp.compare(21, against=[2], laws=["gamma(4)", "gumbel"], n=[20, 30], M=2000, seed=seed)
        ((first, second),) = standings(table.design, table._rows, table._correlations, ["level"]).values()
        gaps.append(first.average_power - second.average_power)
        errors.append(max(first.se_difference, second.se_difference))
        unpaired.append(max(s.se_difference for s in standings(table.design, table._rows, (), ["level"])[0.05,]))
    assert np.mean(errors) == pytest.approx(np.std(gaps), rel=0.15) and np.mean(errors) < 0.7 * np.mean(unpaired)


def test_ranking_against_a_family():
    table = gp.compare(gp.stat(mirrored_geary, alter=0), n=20, M=1000, seed=1)
    ranking, frame = table.ranking(), table.to_frame()
    assert len(ranking) == 48 and ranking.average_power.is_monotonic_decreasing and not ranking.tied_with_best.all()
    frame["gap"] = frame.groupby("law").power.transform("max") - frame.power
    expected = frame.groupby(["group", "stat"]).agg(a=("power", "mean"), b=("gap", "mean"), c=("gap", "max"))
    found = table.ranking(by="group").set_index(["group", "stat"]).sort_index()
    np.testing.assert_allclose(found[["average_power", "average_gap", "worst_gap"]], expected, atol=1e-12)


@pytest.mark.parametrize("family", ["laplace", "uniformity"])
def test_the_other_families_have_standard_alternatives(family):
    table = gp.compare(gp.stat(mirrored_geary, alter=0), against=family, n=12, M=200, seed=1)
    assert table.to_frame().group.nunique() == 3
