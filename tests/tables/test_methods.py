"""The paragraph on methods, and the BibTeX entries."""

import re
import shutil
import subprocess

import pytest

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.records.citations import citations
from support.latex import document
from support.tables import invented_power, table2, table3


def words(result, **options):
    return " ".join(result.methods(**options).split())


def test_the_paragraph_gives_what_reproduces_the_table():
    text = words(table3())
    for fact in ("$M = 2000$", "level 0.05", "$n = 10$, $15$", r"drawn from $\text{Laplace}(0,1)$", "the seed 2"):
        assert fact in text
    bound = float(re.search(r"at most ([\d.]+) percentage points", text)[1])
    assert 0 <= bound - 100 * table3().to_frame().se.max() < 0.1
    assert f"gofpower {gp.__version__}" in text and "cite" not in text
    assert "$M = 2000$ samples from $\\text{Laplace}" in words(table2())


@pytest.mark.parametrize(
    ("design", "said", "unsaid"),
    [
        ({"method": "direct"}, "its own p-value", "Critical values"),
        ({"bootstrapped": ("shapiro_wilk", "laplace_watson")}, "warp-speed", "Critical values"),
        ({"bootstrapped": ("shapiro_wilk",), "bootstrap": 199}, "$B=199$", "warp-speed"),
        ({}, r"from $N(0,1)$ for $W$, and from $\text{Laplace}(0,1)$ for $U^2$", "bootstrap"),
        ({"precision": 0.01, "center_sample": True}, "up to $M = 1000$", "scaled"),
    ],
)
def test_the_calibration_is_the_one_used(design, said, unsaid):
    text = words(invented_power([3], [21, 44], **design))
    assert said in text and unsaid not in text


def test_an_entry_has_the_known_fields_and_no_others():
    entry = re.search(r"(?s)@article\{shapirowilk1965,(.*?)\n\}", invented_power([3], [21]).bibtex())[1]
    assert dict(re.findall(r"(\w+) = \{(.*)\},", entry)) == {
        "author": "Shapiro and Wilk",
        "year": "1965",
        "journal": "Biometrika",
        "volume": "52",
        "pages": "591--611",
    }
    assert re.findall(r"@\w+\{(\w+)", invented_power([3], [gp.stat(max)]).bibtex()) == ["gofpower"]


def test_every_reference_of_the_catalogue_is_read_and_goes_through_bibtex(compiled, pages, tmp_path):
    stats = [gp.stat(entry.name) for entry in STATS.entries() if entry.builtin]
    assert [
        stat.reference for stat in stats if re.search(r"\(\d{4}\)", stat.reference) and not citations(stat.reference)
    ] == []
    if not shutil.which("bibtex"):
        pytest.skip("bibtex is not installed")
    table = invented_power([3], stats)
    entries = table.bibtex(tmp_path / "t.bib")
    body = [r"% Needs \usepackage{amsmath}", r"\raggedright", table.methods(cite=True), r"\bibliographystyle{plain}"]
    source = document("\n".join([*body, r"\bibliography{t}"]))
    compiled(source)
    subprocess.run(["bibtex", "t"], cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "t.bbl").read_text().count(r"\bibitem") == entries.count("\n@") + 1
    compiled(source)
    assert "Shapiro and Wilk" in "".join(pages())
