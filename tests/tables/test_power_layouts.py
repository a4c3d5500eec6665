"""Each layout shows the numbers of the frame in their places, with the size, the envelope and the emphasis right."""

import dataclasses
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats as scipy_stats

import gofpower as gp
from gofpower.estimation.size_errors import off_level
from gofpower.records.rows import PowerRow
from gofpower.tables.options import LAYOUTS, Options
from gofpower.tables.table import plain
from support.tables import NORMAL, Page, invented_power, numbers_by_line, printed, table2, with_envelope, with_size

SHAPE = 3, 2, 2, 4
"""Laws, sizes, levels and tests."""


def grid():
    return invented_power([3, 4, 5], [21, 7, 2, 1], (20, 50), (0.05, 0.1))


def sized(**options):
    return with_size(invented_power([3, 2, 4], [21, 7, 2], (20, 50)), **options)


def cells(table, **options):
    return [row.cells for each in table._tables(Options(**options)) for row in each.rows]


@pytest.mark.parametrize("form", ["text", "markdown", "html", "latex"])
@pytest.mark.parametrize(
    ("layout", "axes", "width"),
    [("by_n", (1, 2, 0, 3), 4), ("n_across", (2, 0, 3, 1), 8), ("tests_down", (3, 1, 2, 0), 3)],
)
def test_each_number_is_in_its_place(form, layout, axes, width):
    expected = 100 * grid().to_frame().power.to_numpy().reshape(SHAPE).transpose(axes).reshape(-1, width)
    shown = numbers_by_line(printed(grid(), form, layout=layout, digits=3, summary=False), form)
    values = [[float(x) for x in line if len(x.partition(".")[2]) == 3] for line in shown]
    np.testing.assert_allclose([line for line in values if line], expected, atol=5.1e-4)


@settings(max_examples=25, deadline=None)
@given(st.sets(st.integers(0, 47), min_size=1), st.sampled_from([None, *LAYOUTS]))
def test_a_design_with_holes_loses_no_cell_and_gains_none(kept, layout):
    rows = [grid()._rows[k] for k in sorted(kept)]
    design = dataclasses.replace(
        grid().design,
        laws=tuple(item for item in grid().design.laws if item.key in {row.law for row in rows}),
        stats=tuple(item for item in grid().design.stats if item.key in {row.stat for row in rows}),
    )
    source = gp.PowerTable(design, tuple(rows)).to_latex(layout=layout, digits=4, summary=False)
    assert sorted(re.findall(r"\d+\.\d{4}\b", source)) == sorted(f"{100 * row.power:.4f}" for row in rows)


def test_headings_say_which_n_and_level():
    assert Page(grid().select(levels=0.1).to_html(layout="n_across")).grid[:2] == [
        ["Law n =", "W", "JB", "AD*", "K-S"],
        ["20", "50"] * 4,
    ]
    source = grid().to_latex(layout="by_n", caption="Mine", label="t")
    assert re.findall(r"\\caption\{(.*)\}\\label\{(.*)\}", source)[::3] == [
        ("Mine ($n=20$, level 0.05)", "t"),
        ("Mine ($n=50$, level 0.1)", "t-n50-level0.1"),
    ]
    assert source.count("From $M=1000$") == 1 and source.count("those of the previous table") == 3


@pytest.mark.parametrize(("layout", "order"), [("n_across", (1, 0)), ("tests_down", (1, 0)), ("by_n", (0, 1))])
def test_critical_values_in_each_layout(layout, order):
    expected = table2().to_frame().crit_right.to_numpy().reshape(8, 6).transpose(order).ravel()
    shown = [float(plain(cell.value)) for row in cells(table2(), layout=layout, digits=6) for cell in row]
    np.testing.assert_allclose(shown, expected, atol=1e-6)


def test_the_size_comes_first_and_is_never_bold():
    table = sized(sizes={"jarque_bera": 0.99})
    rows = Page(table.to_html()).grid
    assert [row[0] for row in rows[1:6]] == ["Size", "N(0,1)", "", "Power", "Cauchy(0,1)"]
    for bold in (True, 2, "tied"):
        lines = cells(table, bold_best=bold, shade=True)
        assert [any(cell.bold or cell.shade for cell in line) for line in lines[:6]] == [False] * 2 + [True] * 4
    assert table.to_frame().law.tolist()[::6] == [item.key for item in table.design.laws]


@pytest.mark.parametrize("include_size", [False, True])
def test_averages_leave_out_the_size_unless_asked(include_size):
    frame = sized().to_frame()
    frame = frame if include_size else frame[frame.law != NORMAL].copy()
    frame["gap"] = frame.groupby(["law", "n"]).power.transform("max") - frame.power
    columns = {"average_power": ("power", "mean"), "average_gap": ("gap", "mean"), "worst_gap": ("gap", "max")}
    by_n = frame.groupby(["n", "stat"], sort=False).agg(**columns)
    np.testing.assert_allclose(sized().summary(include_size=include_size)[list(columns)], by_n)
    overall = frame.groupby("stat").agg(**columns).sort_values("average_power", ascending=False)
    pd.testing.assert_frame_equal(sized().ranking(include_size=include_size).set_index("stat")[list(columns)], overall)
    shown = [float(cell.value) for line in cells(sized(), include_size=include_size, digits=6)[6:8] for cell in line]
    np.testing.assert_allclose(shown, 100 * by_n.average_power, atol=1e-6)


def test_a_table_of_sizes_alone_has_no_averages():
    table = sized().select(laws="normal")._with_design(proposed=("shapiro_wilk",))
    assert str(table).startswith("Size (%)") and "Average" not in str(table)
    assert table.summary().average_power.isna().all() and table.ranking()["rank"].isna().all()
    assert table.ranking("law").empty and table.plot().get_suptitle().startswith("Size")


def test_a_law_that_is_the_null_of_one_test_only():
    table = invented_power([3, 2], [21, 7], size_cells=((NORMAL, "jarque_bera"),))
    power = table.to_frame().power.to_numpy().reshape(2, 2)
    np.testing.assert_allclose(table.summary().average_power, [power[:, 0].mean(), power[0, 1]])
    first, second = cells(table, bold_best=True)[0]
    assert first.bold and first.mark is None and second.mark and not second.bold


def test_a_size_off_its_level_is_flagged():
    assert "dagger" not in sized().to_latex()
    table = sized(sizes={"jarque_bera": 0.12, "anderson_darling": 0.06})
    assert [cell.mark is not None for cell in cells(table)[0]] == [False, True, False]
    for form in ("text", "markdown", "html", "latex"):
        assert "off the level" in printed(table, form)


@pytest.mark.parametrize(("level", "count", "null"), [(0.05, 1000, 0), (0.01, 500, 0), (0.01, 10_000, 500)])
def test_an_exact_test_is_seldom_flagged(level, count, null):
    """Above a critical value that is an order statistic, the number of rejections is beta-binomial."""
    beyond = round(level * null)
    law = scipy_stats.betabinom(count, beyond, null + 1 - beyond) if null else scipy_stats.binom(count, level)
    rows = [PowerRow("", 20, level, "", k / count, 0, 0, 0, 0, 0, 0, count, null) for k in range(count // 8)]
    flagged = [k for k, row in enumerate(rows) if off_level([row])]
    assert flagged[-1] == len(rows) - 1 and law.pmf(flagged).sum() + law.sf(flagged[-1]) < 0.01


def test_a_small_excess_is_not_flagged_however_sure():
    near, far = (PowerRow("", 20, 0.05, "", p, 0, 0, 0, 0, 0, 0, 10**7, 0) for p in (0.054, 0.056))
    assert off_level([near, far]) == [far]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_highest_few_are_bold(count):
    power = grid().to_frame().power.to_numpy().reshape(-1, 4).round(6)
    expected = power >= np.sort(power)[:, [-count]]
    lines = cells(grid(), bold_best=count, digits=4, summary=False)
    assert [[cell.bold for cell in line] for line in lines] == expected.tolist()


def test_shading_follows_the_gap():
    power = 100 * grid().to_frame().power.to_numpy().reshape(-1, 4)
    steps = np.digitize(power.max(axis=1, keepdims=True) - power, [2, 5, 10, 20, 40]).ravel()
    shades = np.ravel([[cell.shade for cell in line] for line in cells(grid(), shade=True, summary=False)])
    assert np.array_equal(scipy_stats.rankdata(shades), scipy_stats.rankdata(steps)) and not shades[steps == 0].any()
    assert grid().to_latex(shade=True).count("cellcolor") == grid().to_html(shade=True).count("rgba") == sum(steps > 0)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_envelope_is_shown_and_is_no_rival(layout):
    plain_table, table = sized(), with_envelope(sized())
    with_it, without = (cells(t, layout=layout, bold_best=True, shade=True) for t in (table, plain_table))
    bounds = [cell for line in with_it for cell in line if cell.italic]
    assert not any(cell.bold or cell.shade for cell in bounds)
    assert sorted(cell.value or "" for cell in bounds) == ["", "", "90.0", "90.1", "90.1", "90.2", "90.2", "90.3"]
    others = [cell for line in with_it for cell in line if not cell.italic and cell.value != ""]
    assert others == [cell for line in without for cell in line]
    assert table.ranking().equals(plain_table.ranking())


def test_the_envelope_in_the_frame_and_the_file(tmp_path):
    table = with_envelope(sized())
    assert "envelope" not in sized().to_frame()
    np.testing.assert_allclose(table.to_frame().envelope[::3], [0.9, 0.901, np.nan, np.nan, 0.902, 0.903])
    assert table.select(laws="logistic", n=50).to_frame().envelope_se.tolist() == [0.004] * 3
    table.save(tmp_path / "t.json")
    assert gp.load(tmp_path / "t.json") == table != sized()


def comparison():
    return invented_power([3, 4, 5], range(1, 21), (20, 50, 100), proposed=("jarque_bera",))


def test_a_comparison_is_the_best_rivals_and_the_ranking():
    table = comparison()
    order = table.ranking().stat.tolist()
    beside, ranking = table._tables(Options())
    tests = [plain(column[1]) for column in beside.columns[::3]]
    assert tests == ["jarque_bera", *[key for key in order if key != "jarque_bera"][:4]]
    assert [column[0] for column in beside.columns[2:4]] == ["Proposed", "Rivals"]
    assert [plain(row.labels[0]).removesuffix(" (proposed)") for row in ranking.rows] == order
    assert [row.strong for row in ranking.rows] == [key == "jarque_bera" for key in order]
    averages = [float(row.cells[1].value) for row in ranking.rows]
    np.testing.assert_allclose(averages, 100 * table.ranking().average_power, atol=0.051)
    assert "Shapiro" not in table.to_latex(rivals=1, summary=False) and "Lilliefors" in table.to_latex(rivals=1)


def test_the_whole_comparison_is_one_option_away():
    shown = re.findall(r"\d+\.\d{4}", comparison().to_markdown(rivals="all", summary=False, digits=4))
    assert sorted(shown) == sorted(f"{100 * power:.4f}" for power in comparison().to_frame().power)


@pytest.mark.parametrize(
    ("table", "options", "error", "message"),
    [
        (grid, {"layout": "across"}, ValueError, "layout must be 'n_down' or 'n_across'"),
        (grid, {"bold_best": 0}, ValueError, "bold_best must be a whole number >= 1"),
        (grid, {"bold_best": [2]}, TypeError, "bold_best"),
        (grid, {"rivals": 3}, ValueError, "rivals does not apply .* `compare`"),
        (comparison, {"rivals": "best"}, ValueError, "or 'all'"),
        (grid, {"width": "wide"}, ValueError, "'column' or 'page'"),
        (grid, {"font_size": 9}, ValueError, "font_size must be a whole number from 10 to 12"),
        (grid, {"landscape": "yes"}, TypeError, "landscape"),
        (table2, {"shade": True}, ValueError, "shade does not apply to critical values"),
    ],
)
def test_bad_options(table, options, error, message):
    with pytest.raises(error, match=message):
        table().to_latex(**options)
