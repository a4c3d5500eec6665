"""A template written for 0.1 gives the rows and columns that it gave then. The .tex files are 0.1's own output."""

import re
from pathlib import Path

import pytest

import gofpower as gp
from support import ROOT
from support.latex import document
from support.tables import FIFTEEN_LAWS, TWELVE_TESTS, invented_power, with_size

FOLDER = Path(__file__).with_name("templates_0_1")


def rows(source):
    return [line for line in source.splitlines() if " & " in line]


@pytest.mark.parametrize("template", ["own", "built_in"])
@pytest.mark.parametrize("name", ["critical_values", "power"])
@pytest.mark.parametrize("layout", [None, "tests_down"])
def test_the_same_rows_and_columns(name, template, layout):
    old = {"include_size": True, "bold_best": False}  # 0.1 averaged the size in, and could set it in bold
    source = gp.load(ROOT / f"tests/project/format_1/{name}.json").to_latex(
        template=FOLDER / f"{template}.tex.j2", layout=layout, **old
    )
    assert rows(source) == rows((FOLDER / f"{name}_{template}.tex").read_text())


def test_neither_the_size_nor_settings_change_the_order():
    template = "{{ columns | join(';') }}|{{ rows | map(attribute='labels') | map('first') | unique | join(';') }}"
    table = with_size(invented_power([3, 2], ["epps_pulley(0.7)", 21, 31], (20, 50)))
    columns, laws = table.to_latex(template=template, summary=False).split("|")
    assert columns == r"$T^*(\alpha)\,(0.7)$;$W$;$T^*(\alpha)\,(1)$"
    assert re.findall(r"text\{(\w+)", laws) == ["Cauchy", "Normal"]


def test_a_copy_of_the_old_template_still_compiles(compiled):
    table = with_size(invented_power(FIFTEEN_LAWS, TWELVE_TESTS, (20, 50)))._with_design(proposed=("x_apd",))
    source = table.to_latex(template=FOLDER / "built_in.tex.j2", shade=True, bold_best=True)
    assert "longtable" in source
    compiled(document(source))
