"""The LaTeX compiles in a plain `article`, and nothing sticks out."""

import re
import shutil

import pytest

import gofpower as gp
from gofpower.catalog.family_names import NUMBERED_FAMILIES
from gofpower.simulation.selection import Selection
from gofpower.tables.formats import escaping, latex_characters
from gofpower.tables.formats.font_metrics import math_width, text_width
from gofpower.tables.formats.latex_maths import is_understood, parse
from support import DEFAULT_STATS, LAW_VARIANTS, STAT_VARIANTS
from support.latex import document
from support.tables import HOSTILE, LONG, invented_power, named_power, table2, table3

pytestmark = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
LABELS = sorted({each.label for each in [*STAT_VARIANTS, *LAW_VARIANTS]})
FORTY_LAWS = list(dict.fromkeys([*LAW_VARIANTS[::2], *(gp.law("gamma", k + 0.25) for k in range(40))]))[:40]


def test_the_papers_table_2(compiled, pages):
    compiled(table2().to_latex(standalone=True))
    (page,) = pages()
    assert re.search(r"n +0.5 +0.25 +0.1 +0.05 +0.025 +0.01\n", page)
    assert re.findall(r"\b0\.\d{3}\b", page)[1:49] == [f"{value:.3f}" for value in table2().to_frame().crit_right]


def test_the_papers_table_3_repeats_its_headings(compiled, pages):
    compiled(table3().to_latex(standalone=True, bold_best=True, label="tab:power_3", font_size=12, layout="n_down"))
    assert [bool(re.search(r"Law +n +W", page)) for page in pages()] == [True, True]


@pytest.mark.parametrize("se", [False, True])
def test_40_laws_by_14_tests(compiled, pages, se):
    laws = FORTY_LAWS
    table = invented_power(laws, DEFAULT_STATS[:14], (20, 100), groups=["Symmetric", "Skewed"])
    compiled(document(table.to_latex(se=se, bold_best=True, digits=2, label="a", layout="n_down"), table2().to_latex()))
    text = "".join(pages())
    assert set(re.findall(r"Table (\d+):", text)) == {"1", "2"}
    assert {f"{100 * power:.2f}" for power in table.to_frame().power} <= set(re.findall(r"\d+\.\d\d", text))


@pytest.mark.parametrize("family", NUMBERED_FAMILIES)
def test_a_whole_family(compiled, family):
    table = invented_power([1, 3, 5], Selection(family).statistics, (20, 1000), (0.05, 0.1))
    compiled(table.to_latex(standalone=True, bold_best="tied"))


def test_every_label_of_the_catalogue(compiled):
    compiled(document(invented_power([2], STAT_VARIANTS).to_latex(), invented_power(LAW_VARIANTS, [21]).to_latex()))
    assert [label for label in LABELS if not is_understood(parse(label))] == []


def test_widths_are_never_underestimated(compiled):
    texts = [chr(code) * 5 for code in range(33, 127)] + [escaping.typesettable(name) for name in HOSTILE]
    texts += [letter * 5 for letter in latex_characters.COMMANDS if not letter.isascii()]
    estimates = {f"${label}$": math_width(parse(label)) for label in LABELS}
    estimates |= {escaping.latex(text): text_width(text) for text in texts}
    boxes = "\n".join(rf"\sbox0{{{source}}}\typeout{{width=\the\wd0}}" for source in estimates)
    log = compiled(document("% Needs \\usepackage{amsmath}\n" + boxes))
    widths = zip(estimates.items(), map(float, re.findall(r"width=([\d.]+)pt", log)), strict=True)
    assert [(source, guess, width) for (source, guess), width in widths if width > 1.01 * guess] == []


def test_hostile_names_stay_text(compiled, pages):
    names = [*HOSTILE, "Åse Ørsted, Dvořák, naïve, Erdős, ≥ ½ 😀 x²"]
    labelled = invented_power([2], [gp.stat(21, name=name, label=f"T_{k}") for k, name in enumerate(names)])
    with pytest.warns(gp.GofpowerWarning, match=r"cannot set 态 \(U\+6001\), 正"):
        compiled(document(named_power(names).to_latex(), labelled.to_latex(caption="\n\n".join(names))))
    text = "".join(pages())
    assert all(shown in text for shown in ("50% & $x", "<b>x</b>", "=1+1", "α [U+6B63][U+6001]", r"\end{document}"))


@pytest.mark.parametrize("options", [{}, {"se": True, "width": 240}])
def test_long_names_do_not_overflow(compiled, options):
    label = r"\text{" + "wide " * 30 + "}"
    labelled = invented_power([gp.law(2, label=label)], [gp.stat(21, label=label), 7], (20, 1_000_000), (0.05, 1e-5))
    source = document(named_power(LONG).to_latex(**options), labelled.to_latex(**options))
    compiled(source.replace(r"\begin{document}", rf"\textwidth={options.get('width', 345)}pt \begin{{document}}"))


def test_tables_near_the_height_of_a_page(compiled):
    tables = [invented_power(FORTY_LAWS[:count], DEFAULT_STATS[:tests]) for tests in (3, 14) for count in range(26, 41)]
    sources = [table.to_latex() + r"\clearpage" for table in tables]
    assert {"continued" in source for source in sources} == {False, True}
    compiled(document(*sources))


def test_the_other_results(compiled):
    stats, levels = (
        [17, 21, gp.stat(7, name=LONG[1]), gp.stat(2, name=HOSTILE[0])],
        [0.2, 0.1, 0.05, 0.025, 0.01, 0.001],
    )
    results = [
        gp.many_crit(gp.law(2, name=LONG[0]), stats, n=[5, 50], levels=levels, M=2000, seed=1, skip_invalid=True),
        gp.many_pval("normal", stats, n=20, N=100, seed=1),
        gp.compquant("normal", stats[2], n=20, M=50, seed=1),
        gp.sample_size("cauchy", stats, M=500, n_max=30, seed=1),
    ]
    compiled(document(*(result.to_latex(se=se) + r"\clearpage" for result in results for se in (False, True))))


def test_a_wider_page(compiled):
    source = invented_power([2, 3], DEFAULT_STATS[:14]).to_latex(standalone=True, width=600)
    assert source.count(r"\toprule") == 1
    compiled(source)
