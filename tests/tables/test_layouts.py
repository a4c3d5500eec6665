"""What each result shows, in every format."""

import io
import re
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest

import gofpower as gp
from gofpower.records.design import Design
from gofpower.records.items import law_item, stat_item
from gofpower.records.rows import CriticalRow, SizeRow
from gofpower.results.base import Result
from gofpower.tables.table import Cell, Row, Section, Stub, Table, number, plain
from support.tables import Page, invented_power, numbers_by_line, printed, table2, table3

every_format = pytest.mark.parametrize("form", ["text", "markdown", "html", "latex"])


def rounded(values, digits):
    return [[f"{value:.{digits}f}" for value in row] for row in np.asarray(values)]


def bold_cells(result, **options):
    rows = [line.split("|")[-1 - len(result.design.stats) : -1] for line in result.to_markdown(**options).splitlines()]
    return [["**" in cell for cell in row] for row in rows if row and re.search(r"\d\.\d", row[0])]


@every_format
@pytest.mark.parametrize("digits", [None, 3])
def test_power_and_summaries_equal_the_frames(form, digits):
    power, summary = table3().to_frame(), table3().summary()
    columns = [power.power, summary.average_power, summary.average_gap, summary.worst_gap]
    expected = rounded(100 * np.concatenate(columns).reshape(-1, 5), digits or 1)
    assert numbers_by_line(printed(table3(), form, digits=digits, layout="n_down"), form) == expected


@every_format
def test_standard_errors_equal_the_frame(form):
    expected = rounded(100 * table3().to_frame()[["power", "se"]].to_numpy().reshape(-1, 10), 2)
    assert numbers_by_line(printed(table3(), form, digits=2, se=True, summary=False, layout="n_down"), form) == expected


@every_format
def test_critical_values_have_n_down_and_levels_across(form):
    expected = rounded(table2().to_frame().crit_right.to_numpy().reshape(8, 6), 3)
    assert numbers_by_line(printed(table2(), form), form) == expected


@every_format
def test_both_sides_of_a_two_sided_test(form):
    crit = gp.many_crit("normal", [17, 21], n=[10, 30], M=2000, seed=1)
    frame = crit.to_frame().set_index(["n", "stat"])
    two_sided, one_sided = (frame.xs(item.key, level="stat") for item in crit.design.stats)
    text = printed(crit, form, digits=4)
    expected = np.column_stack([two_sided.crit_left, two_sided.crit_right, one_sided.crit_left])
    assert numbers_by_line(text, form) == rounded(expected, 4)
    assert re.search("lower.*upper.*lower", text)


@pytest.mark.parametrize(
    ("value", "error", "shown"),
    [(0.00213456, 1e-5, "0.00213"), (0.996912, 2e-5, "0.9969"), (1234.567, 3, "1235"), (2.5e-12, 1e-14, "2.500e-12")],
)
def test_default_digits_suit_the_statistic(value, error, shown):
    nan, design = float("nan"), Design((law_item(gp.law(2)),), (stat_item(gp.stat(7)),), 1, 1000)
    row = CriticalRow(
        "jarque_bera", 20, 0.05, nan, nan, nan, value, value - 2 * error, value + 2 * error, (0,) * 6, 9, 0
    )
    assert Page(gp.CriticalValues(design, (row,)).to_html()).grid[1][1] == shown.replace("e-", "·10−")


def test_numbers_at_the_edges():
    assert [plain(number(x, 2)) for x in (-1e-9, -np.inf, 3e200)] == ["0.00", "-inf", "3.00e+200"]
    assert number(np.nan, 2) is None


@every_format
def test_pvalues_are_summarised(form):
    pvalues = gp.many_pval("logistic", [21, 7], n=30, N=700, seed=1)
    shares = [(pvalues.to_frame() <= level).mean() for level in (0.01, 0.05, 0.1)]
    assert numbers_by_line(printed(pvalues, form), form) == rounded(100 * np.transpose(shares), 1)


@every_format
def test_quantiles_equal_the_frame(form):
    quantiles = gp.compquant("normal", 17, n=30, M=2000, seed=1)
    assert numbers_by_line(printed(quantiles, form, digits=3), form) == rounded(quantiles.to_frame(), 3)


def test_sample_sizes_show_their_intervals():
    design = invented_power(["cauchy"], [21, 7, 2]).design
    found = [(17, 15, 19), (95, 88, None), (None, 101, None)]
    rows = tuple(SizeRow(design.laws[0].key, item.key, *each) for item, each in zip(design.stats, found, strict=True))
    sizes = gp.SampleSizes(design, rows, 0.8, 0.05, 100)
    assert re.search(r"17 \(15, 19\) +95 \(88, >100\) +-\n", str(sizes))
    assert re.findall(r"textbf\{(\d+)", sizes.to_latex(bold_best=True)) == ["17"]


def test_rows_nest_level_in_n_in_law_under_groups():
    table = invented_power([2, 3, 4], [21, 7], (10, 50), (0.05, 0.1), groups=["Light", "Heavy", "Light"])
    nested = [["10", "0.05"], ["", "0.10"], ["50", "0.05"], ["", "0.10"]]
    grid = Page(table.to_html(summary=False)).grid
    assert grid[0] == ["Law", "n", "Level", "W", "JB"]
    assert [row[0] for row in grid[1:] if row[0]] == ["Light", "N(0,1)", "Logistic(0,1)", "Heavy", "Cauchy(0,1)"]
    assert [row[1:3] for row in grid[1:] if len(row) > 1] == nested * 3


def test_one_n_and_one_level_survive_a_users_caption():
    table = invented_power([2, 3], [21, 7], title="My study")
    page = Page(table.to_html())
    assert page.grid[0] == ["Law", "W", "JB"]
    assert page.paragraphs[:2] == ["My study", "Power (%) for n=20 at level 0.05."]
    assert Page(table.to_html(caption="Mine")).paragraphs[0] == "Mine"


def test_laws_that_would_look_alike_go_by_their_keys():
    laws = [gp.law("normal", 0, 1.00000001), gp.law("normal", 0, 1.00000002)]
    assert [row[0] for row in Page(invented_power(laws, [21]).to_html()).grid[1:3]] == list(map(str, laws))


@every_format
def test_empty_cells_and_notes_show(form):
    table = gp.powcomp_fast([2, 3], [21, 2], n=[5, 20], M=500, seed=1, skip_invalid=True)
    text = printed(table, form, summary=False)
    assert [len(line) for line in numbers_by_line(text, form)] == [1, 2, 1, 2]
    assert "A dash marks an empty cell" in text and "Its cells are empty at n = 5" in text


def test_a_design_that_is_not_a_grid():
    cells = [{"law": 3, "stat": 21, "n": 20, "level": 0.05}, {"law": 4, "stat": 7, "n": 30, "level": 0.1}]
    table = gp.powcomp_easy(cells, M=500, seed=1)
    first, second = (f"{100 * power:.1f}" for power in table.to_frame().power)
    grid = Page(table.to_html(bold_best="tied")).grid
    assert [row[1:] for row in grid[1:3]] == [["20", "0.05", first, "–"], ["30", "0.10", "–", second]]


def test_print_shows_what_reproduces_it():
    text = str(table3())
    assert text == repr(table3())
    assert f"M = 2000, seed = 2, gofpower {gp.__version__}" in text
    assert f"largest standard error is {100 * table3().to_frame().se.max():.1f} points" in text
    assert f"% M = 2000, seed = 2, gofpower {gp.__version__}\n" in table3().to_latex()


def test_bold_marks_the_best_only_when_asked():
    power = table3().to_frame().power.to_numpy().reshape(-1, 5)
    assert bold_cells(table3(), bold_best=True, digits=2, summary=False) == (power.max(1) == power.T).T.tolist()
    assert not np.any(bold_cells(table3()))


@pytest.mark.parametrize(("paired", "asked"), [(True, None), (True, True), (False, "tied")])
def test_bold_marks_ties_as_the_ranking_does(paired, asked):
    table = gp.powcomp_fast([2, 3, 4], [43, 44, 42, 45, 46], n=[10, 50], M=2000, seed=1, paired=paired)
    tied = table.ranking(["law", "n"]).set_index(["law", "n", "stat"]).tied_with_best
    expected = tied[pd.MultiIndex.from_frame(table.to_frame()[["law", "n", "stat"]])].to_numpy().reshape(-1, 5)
    assert len(expected) < expected.sum() < expected.size
    assert bold_cells(table, bold_best=asked, summary=False) == expected.tolist()
    assert "cannot be told from it" in table.to_latex(bold_best=asked)
    assert "textbf" not in table.to_latex(bold_best=False)


@pytest.mark.parametrize("width", [50, 80, 120])
def test_wide_text_wraps_into_panels_and_loses_nothing(width, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(width))
    table = invented_power([2, 3], [gp.stat(21, name=f"test_number_{k}") for k in range(14)])
    lines = str(table).splitlines()
    assert max(map(len, lines)) <= width
    shown = [word for line in lines if line.startswith("Cauchy") for word in line.split()[1:]]
    assert [shown] == rounded([100 * table.to_frame().power[14:]], 1)


def test_text_explains_the_symbols_that_it_uses():
    text = table3()._to_text(80)
    assert re.search(r"W\^2 +U\^2 +A\^2 +sqrt\(n\)D +V\n", text)
    assert "U^2: laplace_watson" in text


def test_printing_imports_neither_pandas_nor_jinja(tmp_path):
    paths = [tmp_path / f"{k}.json" for k in range(3)]
    for result, path in zip([table2(), table3(), gp.compquant(2, 21, n=9, M=99, seed=1)], paths, strict=True):
        result.save(path)
    code = "import sys, gofpower; [str(gofpower.load(p)) for p in sys.argv[1:]]; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code, *paths], capture_output=True, text=True, check=True).stdout
    assert not {"pandas", "jinja2", "matplotlib"} & set(modules.split())


@every_format
def test_a_new_kind_of_result_supplies_only_its_layout(form):
    class Answer(Result):
        def _layout(self, options):
            rows = [Row(("pi",), (Cell(number(np.pi, options.digits)),))]
            return Table("Constants", [Stub("Name")], [("Value",)], [Section(rows)])

    text = printed(Answer(table2().design), form, digits=4)
    assert numbers_by_line(text, form) == [["3.1416"]] and "seed = 1" in text


@pytest.mark.parametrize("form", ["markdown", "html", "latex", "csv"])
def test_a_file_holds_the_text_returned(form, tmp_path):
    assert getattr(table2(), f"to_{form}")(tmp_path / "out") == (tmp_path / "out").read_text("utf-8")


def test_csv_is_the_frame():
    crit = gp.many_crit("normal", [17, 21], n=10, M=500, seed=1)
    read = pd.read_csv(io.StringIO(crit.to_csv()))
    pd.testing.assert_frame_equal(read, crit.to_frame(), rtol=1e-13)
    assert read.crit_left.min() < 0


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"digits": -1}, ValueError, "digits must be a whole number from 0 to 15"),
        ({"digits": 1.5}, ValueError, "digits"),
        ({"digits": "2"}, TypeError, "digits"),
        ({"se": "yes"}, TypeError, "se must be True or False"),
        ({"summary": None}, TypeError, "summary"),
        ({"standalone": 1}, TypeError, "standalone"),
        ({"escape_caption": "no"}, TypeError, "escape_caption"),
        ({"bold_best": "best"}, ValueError, "'tied'"),
        ({"bold_best": True}, ValueError, "does not apply to critical values"),
        ({"caption": 3}, TypeError, "caption"),
        ({"label": "a}b"}, ValueError, "label"),
        ({"width": 6.5}, ValueError, "in points"),
        ({"path": 2}, TypeError, "path"),
        ({"template": 2}, TypeError, "template"),
        ({"template": "absent.j2"}, ValueError, "cannot read the template file 'absent.j2'"),
        ({"template": "\n{% for %}"}, ValueError, "line 2"),
        ({"template": "{{ row }}"}, ValueError, "'row' is undefined.*rows"),
        ({"template": "{{ caption.__class__.__mro__ }}"}, ValueError, "unsafe"),
    ],
)
def test_bad_options_are_named_and_nothing_is_written(options, error, message, tmp_path):
    with pytest.raises(error, match=message):
        table2().to_latex(**{"path": tmp_path / "t.tex"} | options)
    assert not list(tmp_path.iterdir())


def test_a_users_template_as_text_or_file(tmp_path):
    template = "{{ seed }} {{ caption }} {{ (stubs + columns) | join(';') }} {{ rows[0].labels + rows[0].cells }}"
    (tmp_path / "mine.j2").write_text(template)
    cells = ["10", *rounded([table2().to_frame().crit_right[:6]], 2)[0]]
    for given in (template, tmp_path / "mine.j2", str(tmp_path / "mine.j2")):
        text = table2().to_latex(template=given, caption="5%", digits=2)
        assert text.startswith(r"1 5\% $n$;$W^2$ at level 0.5;") and text.endswith(str(cells))
    assert table2().to_latex(template='{% include "table.tex.j2" %}') == table2().to_latex()


def test_a_caption_is_latex_only_on_request():
    assert r"\caption{$\alpha$}" in table2().to_latex(caption=r"$\alpha$", escape_caption=False)
    assert r"\caption{5\%}" in invented_power([2], [21], title="5%").to_latex(escape_caption=False)


def test_notes_name_the_null_law_as_rows_name_laws():
    assert r"samples of $\text{Laplace}(0,1)$." in invented_power([2], [43], null=str(gp.law(1))).to_latex()
    assert "samples of normal." in printed(invented_power([2], [43], null="normal"), "text")  # a user's name
    assert "samples of the null law." in printed(invented_power([2], [43]), "text")


def test_a_note_says_which_tests_are_bootstrapped():
    stats = [gp.edf_stat("watson", "gamma"), gp.edf_stat("watson", "weibull")]
    options = {"n": 10, "M": 100, "seed": 1}
    with warnings.catch_warnings(action="ignore"):  # the two tests are of different families
        assert "For edf_watson(family='gamma'), one null sample" in printed(
            gp.powcomp_fast(10, stats, **options), "text"
        )
        assert "bootstrap" not in printed(gp.powcomp_fast(10, stats, null=5, **options), "text")
