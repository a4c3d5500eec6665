"""The generated pages of the manual are current, and complete."""

import re
import runpy

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.catalog.law_definition import LAWS
from gofpower.catalog.numbering import LAST_NUMBER
from support import ROOT

ON_DISK = {path.name: path.read_text("utf-8") for path in (ROOT / "docs" / "catalogue").glob("*.md")}


def test_the_pages_are_current():
    pages = runpy.run_path(str(ROOT / "docs" / "make_pages.py"))["pages"]()
    stale = sorted(name for name in {*pages, *ON_DISK} if pages.get(name) != ON_DISK.get(name))
    assert not stale, "run: python docs/make_pages.py"


def test_every_entry_has_a_section_and_every_difference_a_row():
    everything = "".join(ON_DISK.values())
    differences, _, own = ON_DISK["differences.md"].partition("## This project's own")
    for entry in [*LAWS.entries(), *STATS.entries()]:
        text = " ".join(entry.doc.split())
        assert everything.count(f"\n## {entry.name} (") == 1, entry.name
        assert (f"[`{entry.name}`]" in differences) == ("Differs from PoweR" in text), entry.name
        assert (f"[`{entry.name}`]" in own) == ("project's own" in text), entry.name


def test_the_table_of_moved_numbers_is_what_numbering_does():
    page = (ROOT / "docs" / "coming-from-power.md").read_text("utf-8")
    rows = re.findall(r"(?m)^\| (\d+) \| `(\w+)` \|(.*)\|$", page)
    assert all(gp.stat(ours).name == name for ours, name, _ in rows)
    for column, (version, last) in enumerate(LAST_NUMBER.items()):
        listed = {int(ours): cells.split("|")[column].strip() for ours, _, cells in rows}
        for ours in range(1, 113):
            if theirs := listed.get(ours, ours if ours <= last else ""):
                assert gp.stat(theirs, numbering=version).index == ours
