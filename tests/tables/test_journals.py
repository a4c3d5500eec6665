"""Usual tables go into the journals' classes untouched: one panel, one page, and nothing sticks out."""

import functools
import re
import unicodedata

import pytest

import gofpower as gp
from gofpower.simulation.selection import Selection
from gofpower.tables.formats import escaping, latex_characters
from support.latex import document
from support.tables import FIFTEEN_LAWS, TWELVE_TESTS, invented_power, with_envelope, with_size

ONE_COLUMN = ["{article}", "[preprint,12pt]{elsarticle}"]
TWO_COLUMNS = ["[twocolumn]{article}", "[3p,twocolumn]{elsarticle}", "[5p]{elsarticle}", "{IEEEtran}"]
GROUPS = ["Heavy tails", "Light tails", "Skewed"]
NEW_PAGE = r"\clearpage"


@functools.cache
def study(tests, sizes=(20,), levels=(0.05,)):
    table = invented_power(FIFTEEN_LAWS, TWELVE_TESTS[:tests], sizes, levels, groups=GROUPS)
    return with_size(table, {"jarque_bera": 0.2})


def rows_of_each_tabular(source):
    return [body.count(" \\\\\n") for body in re.findall(r"(?s)\\midrule(.*?)\\bottomrule", source)]


@functools.cache
def usual_tables(width):
    options = {"digits": 0, "bold_best": 2, "width": width}
    return study(12).to_latex(**options), study(5, (20, 50, 100)).to_latex(layout="n_across", **options)


@pytest.mark.parametrize(
    ("kind", "width"), [*((kind, 345) for kind in (*ONE_COLUMN, "{IEEEtran}")), *((k, "page") for k in TWO_COLUMNS)]
)
def test_the_usual_tables_are_one_panel_on_one_page(compiled, pages, kind, width):
    for source in usual_tables(width):
        assert source.count(r"\toprule") == source.count(r"\caption") == 1
        assert not re.search(r"\\(tiny|resizebox|scalebox|fontsize|rotatebox)", source)
    compiled(document(NEW_PAGE.join(usual_tables(width)), kind=kind))
    assert [all(word in page for word in ("Size", "Logistic", "Worst gap", "Laws:")) for page in pages()] == [True] * 2


def test_the_default_is_the_layout_that_fits():
    assert study(5, (20, 50, 100)).to_latex(digits=0, bold_best=2) == usual_tables(345)[1]
    small, crowded = invented_power([3, 4], [21, 7], (20, 50)), invented_power([3, 4], range(1, 31))
    assert small.to_latex() == small.to_latex(layout="n_down") != small.to_latex(layout="n_across")
    assert crowded.to_latex() == crowded.to_latex(layout="tests_down")
    assert study(12).to_latex().count(r"\toprule") == 1


@functools.cache
def in_a_column():
    return [study(tests, (20, 50), (0.05, 0.1)).to_latex(digits=0, width="column") for tests in (3, 12)]


@pytest.mark.parametrize("kind", TWO_COLUMNS)
def test_one_column_of_two(compiled, kind):
    sources = in_a_column()
    assert "table*" not in "".join(sources)
    compiled(document(*sources, kind=kind))


@pytest.mark.parametrize("kind", [*ONE_COLUMN, "[5p]{elsarticle}", "{IEEEtran}"])
def test_a_long_table_is_shared_evenly_among_pages(compiled, pages, kind):
    table = study(5, (20, 50, 100), (0.05, 0.1))
    source = table.to_latex(layout="n_down", label="tab:long")
    rows = rows_of_each_tabular(source)
    assert len(rows) > 1 and min(rows) > 0.4 * max(rows)
    compiled(document(source, study(3).to_latex(), kind=kind))
    text = "".join(pages())
    assert len(set(re.findall(r"(?:Table|TABLE) (\d+|I+)\b", text))) == 2
    assert {f"{100 * power:.1f}" for power in table.to_frame().power} <= set(re.findall(r"\d+\.\d", text))


@pytest.mark.parametrize("kind", ["{article}", "[5p]{elsarticle}", "{IEEEtran}"])
def test_every_layout_and_option(compiled, kind):
    table = with_envelope(study(4, (20, 50)))._with_design(proposed=("shapiro_wilk",))
    options = [{"layout": layout, "label": layout} for layout in ("by_n", "n_across", "tests_down")]
    options += [{"landscape": True, "layout": "n_across"}, {"shade": True, "se": True, "rivals": 2}]
    compiled(document(*(table.to_latex(**each) for each in options), kind=kind))


def test_more_floats_than_latex_can_hold_back(compiled):
    compiled(invented_power([3], [21], range(10, 70)).to_latex(layout="by_n", standalone=True, font_size=11))


def test_the_letters_of_europe_are_set(compiled, pages):
    name = "Dąbrowski Ștefan Þór £1 €2 §3"
    table = invented_power([gp.law(2, name=name)], [21])
    source = table.to_latex(caption=name)
    assert source.isascii() and "U+" not in source
    latin = "".join(map(chr, range(0xA1, 0x180))) + "ȘșȚțǿậ²₂ﬁ"
    settable = [c for c in [*latin, *latex_characters.COMMANDS] if not escaping.unsettable(c)]
    assert set(latin) - set(settable) == set("¨¯¸ĦŦŧĸ") and escaping.latex("ą") != escaping.latex("a")
    compiled(document(source, r"\raggedright " + " ".join(map(escaping.latex, settable))))
    text = unicodedata.normalize("NFKD", pages()[0])
    assert "browski" in text and "tefan" in text


@pytest.mark.parametrize("where", ["law", "stat", "caption"])
def test_what_cannot_be_set_is_named_once(where):
    laws, stats = (
        [gp.law(2, name="Ж" if where == "law" else None)],
        [gp.stat(21, name="Ж" if where == "stat" else None)],
    )
    with pytest.warns(gp.GofpowerWarning, match=r"cannot set Ж \(U\+0416\)") as caught:
        source = invented_power(laws, stats).to_latex(caption="Ж" if where == "caption" else None)
    assert len(caught) == 1 and "U+0416" in source
    assert r"\caption{Ж}" in invented_power([2], [21]).to_latex(caption="Ж", escape_caption=False)


@pytest.mark.parametrize("kind", [*ONE_COLUMN, "{IEEEtran}"])
def test_a_comparison_with_a_family_is_two_tables_of_a_page_each(compiled, pages, kind):
    tests = [gp.stat(max, name="My test", alter=2), *Selection("normality").statistics]
    table = invented_power(FIFTEEN_LAWS, tests, (20, 50, 100), groups=GROUPS, proposed=("My test",))
    source = table.to_latex(bold_best="tied")
    assert source.count(r"\toprule") == 2
    compiled(document(source, kind=kind))
    assert len(pages()) <= 2 and "".join(pages()).count("Proposed") == 2
