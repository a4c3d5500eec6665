"""`select` gives the cells asked for, in that order, and what belongs to them."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from support.tables import invented_power, table2, with_size

TABLE = with_size(invented_power([3, 2, 4], [21, 7, 2], (20, 50, 100), (0.05, 0.1), groups=["A", "B", "A"]))
AXES = {"laws": "law", "n": "n", "levels": "level", "stats": "stat"}


@settings(max_examples=30, deadline=None)
@given(st.data())
def test_the_cells_in_the_order_given(data):
    frame = TABLE.to_frame()
    some = {
        name: st.lists(st.sampled_from(frame[c].unique().tolist()), min_size=1, unique=True) for name, c in AXES.items()
    }
    chosen = data.draw(st.fixed_dictionaries(some))
    order = pd.MultiIndex.from_product([chosen[name] for name in AXES], names=AXES.values())
    expected = frame.set_index(list(AXES.values())).loc[order].reset_index()
    pd.testing.assert_frame_equal(TABLE.select(**chosen).to_frame(), expected)


def test_other_ways_to_name_a_part():
    part = TABLE.select(laws="A", stats=[gp.stat(7), "Shapiro_Wilk"], n=50.0, levels=1 - 0.9)
    assert part.to_frame().stat.tolist() == ["jarque_bera", "shapiro_wilk"] * 2 and part.design.size_cells == ()
    assert TABLE.select() == TABLE == TABLE.select(stats="normality").select(stats=[21, 7, 2])
    grid = invented_power([3], [21, *gp.stat_grid("epps_pulley", alpha=[0.5, 2])])
    assert len(grid.select(stats="epps_pulley").design.stats) == 2


def test_a_part_of_a_paired_table_is_the_smaller_study():
    common = {"M": 1000, "seed": 1, "paired": True}
    part = gp.powcomp_fast([2, 3, 4], [42, 43, 44], n=[10, 20], **common).select(laws=[4, 2], stats=[44, 42], n=20)
    pd.testing.assert_frame_equal(part.ranking(), gp.powcomp_fast([4, 2], [44, 42], n=20, **common).ranking())


def test_a_part_of_critical_values_serves_as_critval():
    part = table2().select(laws="laplace", n=[50, 10], levels=0.05)
    assert part.to_frame().n.tolist() == [50, 10]
    whole = gp.powcomp_fast(3, critval=table2(), n=[50, 10], levels=0.05, M=500, seed=1)
    assert gp.powcomp_fast(3, critval=part, M=500, seed=1) == whole


@pytest.mark.parametrize("chosen", [{"n": 30}, {"levels": 5}, {"laws": "gamma"}, {"stats": []}, {"n": "20"}])
def test_what_is_not_there_is_refused(chosen):
    with pytest.raises(ValueError, match=f"{next(iter(chosen))} must be among those of the result"):
        TABLE.select(**chosen)
