"""Users' names stay text."""

import csv
import io
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

import gofpower as gp
from gofpower.tables.formats import escaping
from support.tables import HOSTILE, Page, invented_power, named_power

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
OWN_TAGS = {"div", "style", "table", "caption", "thead", "tbody", "tr", "th", "td", "p", "span", "em", "strong", "i"}
awkward_text = st.text(st.sampled_from("\\`*_{}[]()<>#+-.!|$&~^=:;\"' \n1aé"), max_size=12) | st.text(max_size=12)


@pytest.mark.parametrize("form", ["html", "markdown"])
def test_names_read_back_from_a_rendered_page(form):
    table = named_power(HOSTILE)
    page = Page(table._repr_html_() if form == "html" else MARKDOWN.render(table.to_markdown()))
    names = [escaping.one_line(name) for name in HOSTILE]
    assert names[:5] == [*HOSTILE[:4], "two lines \\end{document}"]
    assert page.tags <= OWN_TAGS
    assert page.grid[0][1:] == names
    assert [row[0] for row in page.grid[1:19]] == [name for name in names for _ in ("group", "law")]
    assert {*names, " ".join(names)} <= set(page.paragraphs)
    # MathJax looks for its delimiters within a run of text.
    assert not [run for run in page.runs if re.search(r"[$\\]", run) and len(run) > 1]


def test_a_label_cannot_carry_markup():
    page = Page(invented_power([2], [gp.stat(21, name='"><u>', label="<b>x</b>")]).to_html(standalone=True))
    assert page.grid[0][1] == "<b>x</b>" and not page.tags & {"b", "u"}


@settings(max_examples=200)
@given(awkward_text)
@example("-1 - 2")
@example("1)")
def test_markdown_renders_as_the_text(text):
    page = Page(MARKDOWN.render(escaping.markdown(text)))
    assert page.tags <= {"p", "span"}
    assert "".join(page.paragraphs) == escaping.one_line(text).strip()


@given(awkward_text)
def test_latex_is_one_line_of_ascii(text):
    for escaped in (escaping.latex(text), escaping.latex_comment(text)):
        assert escaped.isascii() and escaped.isprintable()
    assert not re.search(r"(?<!\\)[%&#$_]", escaping.latex(text))


def test_text_keeps_control_characters_from_the_terminal():
    lines = named_power(HOSTILE)._to_text(400).split("\n")
    assert all(line.isprintable() for line in lines)
    assert all(any(line.startswith(name) for line in lines) for name in HOSTILE[:4])


def test_wide_characters_keep_text_aligned():
    lines = str(invented_power([gp.law(2, name="正态"), gp.law(3, name="abcd")], [21])).splitlines()
    assert len(lines[4]) + 2 == len(lines[5])


def test_csv_neutralises_formulas_in_cells_and_headings():
    formulas, harmless = ["=1+1", "+a", "-b", "@c", "\t=d", " =e"], ["a=1", "two\nlines", "x\r=1", 'a,"b"']
    expected = ["'" + name for name in formulas] + harmless
    rows = list(csv.DictReader(io.StringIO(named_power(formulas + harmless).to_csv(), newline="")))
    for column in ("law", "stat", "group"):
        assert list(dict.fromkeys(row[column] for row in rows)) == expected
    pvalues = gp.many_pval("normal", gp.stat(21, name="=1+1"), n=10, N=5, seed=1)
    assert pvalues.to_csv().startswith("'=1+1\n0.")
