"""The examples of the README and the manual run, the links lead somewhere, and the counts are true."""

import re

import pytest

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.catalog.family import LAW_FAMILIES
from gofpower.catalog.law_definition import LAWS
from gofpower.studies.schema import KINDS
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.stem)
def test_a_pages_examples_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for code in examples(page):
        exec(compile(code, str(page), "exec"), namespace)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    prose = re.sub(
        r"```.*?```|`[^`\n]*`|^    .*?$", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE
    )
    for file, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([^)]+))?\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"docs/{page.name}" not in readme] == []


def words(page):
    return " ".join((ROOT / page).read_text(encoding="utf-8").split())


def test_the_counts_are_the_registrys():
    studies, everything = gp.published_studies(), " ".join(map(words, PAGES))
    tests, laws = (sum(entry.builtin for entry in registry.entries()) for registry in (STATS, LAWS))
    assert f"a catalogue of {tests} tests and {laws} laws" in words("README.md")
    assert set(re.findall(r"(\d+) published (?:designs|studies)", everything)) == {str(len(studies))}
    assert f"For {(studies.printed > 0).sum()} studies the package has the printed values" in words("docs/studies.md")


def test_the_list_of_fitted_families_is_the_registrys():
    listed = re.search(r"One with a compiled fit: (.*?)\.", words("docs/null-hypotheses.md"))[1]
    assert set(re.split(", | or ", listed)) == {entry.name for entry in LAW_FAMILIES.entries()}


def test_every_key_of_a_study_file_is_described():
    keys = {key for kind in KINDS.values() for key in kind.keys}
    assert keys - set(re.findall(r"`(\w+)`", words("docs/studies.md"))) == set()
