"""The site lists the whole interface, and typesets the catalogue's formulas as they are written."""

import re
import runpy
import unicodedata
from xml.etree import ElementTree

import pytest
from latex2mathml.converter import convert

import gofpower as gp
from support import ROOT

FORMULAS = runpy.run_path(str(ROOT / "docs" / "site" / "plain_formulas.py"))


def test_the_reference_lists_every_public_name_once():
    page = (ROOT / "docs" / "reference.md").read_text("utf-8")
    listed = re.findall(r"`([\w.]+)`", " ".join(re.findall(r"(?m)^`.*|^\| `\w+`", page)))
    public = [*(name for name in gp.__all__ if name != "inference"), *(f"inference.{n}" for n in gp.inference.__all__)]
    assert sorted(listed) == sorted(public)


def test_the_citation_file_has_the_version():
    assert f"\nversion: {gp.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


@pytest.mark.parametrize(
    ("plain", "latex"),
    [
        ("√(n/54) m_3/m_2^(3/2)", r"\sqrt{n/54}m_{3}/m_{2}^{3/2}"),
        ("√m_2/b", r"\sqrt{m_{2}}/b"),
        ("Σ_(j in S) y_i²", r"\sum_{j\text{in}S}y_{i}^{2}"),
        ("n^-0.67 Φ⁻¹", r"n^{-0.67}\Phi^{-1}"),
        ("u_min(i+m, n) - x̄", r"u_{\text{min}{({i+m,n})}}-\bar{x}"),
        ("∫₀¹ exp(-at) dt", r"\int_{0}^{1}\text{exp}{({-at})}dt"),
    ],
)
def test_scripts_and_roots_have_their_extent(plain, latex):
    (found,) = FORMULAS["clauses"](plain)
    assert re.sub(r"\\[,;]| ", "", found).replace(r"\text{/}", "/") == latex


def symbols(text):
    plain = unicodedata.normalize("NFKD", text.replace("∑", "Σ").replace("∏", "Π")).replace("−", "-")
    return [each for each in plain if each.isalnum() or each in "+-=/<>≤≥|!∫"]


def test_no_symbol_of_the_catalogue_is_lost_or_moved():
    text = "\n".join(path.read_text("utf-8") for path in (ROOT / "docs" / "catalogue").glob("*.md"))
    lines = [line for line in re.findall(r"(?m)^    (.+)", text) if FORMULAS["is_formula"](line)]
    assert len(lines) > 300
    for line in lines:
        shown = (ElementTree.fromstring(convert(clause)).itertext() for clause in FORMULAS["clauses"](line))
        assert symbols("".join(piece for pieces in shown for piece in pieces)) == symbols(line), line
