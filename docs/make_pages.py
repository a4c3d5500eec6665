"""Write docs/catalogue/ from the registry: python docs/make_pages.py"""

import sys
from collections import defaultdict
from pathlib import Path

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.catalog.index import title
from gofpower.catalog.law_definition import LAWS
from gofpower.help.entries import as_markdown, inline_markdown, paragraphs

FOLDER = Path(__file__).with_name("catalogue")
GENERATED = "<!-- Written by docs/make_pages.py from the docstrings in laws/ and stats/. Edit those. -->"
DIFFERS = "Differs from PoweR:"
OWN = "project's own"

TITLES = {
    "laws": "Laws",
    "normality": "Normality tests",
    "laplace": "Laplace tests",
    "uniformity": "Uniformity tests",
    "fitted": "EDF tests of fitted families",
    "exponentiality": "Exponentiality tests",
    "gamma": "Gamma tests",
    "weibull": "Weibull tests",
    "gumbel": "Gumbel tests",
    "inverse_gaussian": "Inverse Gaussian tests",
    "logistic": "Logistic tests",
    "cauchy": "Cauchy tests",
    "pareto": "Pareto tests",
    "symmetry": "Symmetry tests",
    "randomness": "Randomness tests",
    "other": "Other tests",
}
"""The known folders, in order. A new one is named after itself, and comes last."""

EVERYWHERE = """\
These hold for every law and test.

- The random numbers are other ones, so simulated values agree with PoweR's within Monte Carlo error only.
- Each sample size has samples of its own. PoweR draws the largest size and takes its first values for the others, so
  its errors are shared between the sizes.
- `center_sample` and `scale_sample` standardise the sample that is tested. PoweR standardises the largest one before
  it cuts it, so its results at one n depend on the other sizes of the study. The two agree for one n at a time.
- A sample that is too small and a parameter out of range, such as a scale of 0, are errors. PoweR returns 0 or NaN
  for many of them.

[Power studies](../power-studies.md#what-the-numbers-mean) defines critical values and errors, and
[Coming from PoweR](../coming-from-power.md#the-numbering) lists the statistics whose numbers moved."""


class Entry:
    """A law or a statistic, and its place in the manual."""

    def __init__(self, definition, source, describe):
        self.index, self.name, self.doc = definition.index, definition.name, definition.doc
        self.package = source.__module__.rpartition(".")[0]
        self.page = self.package.rpartition(".")[2]
        self.help = describe(self.name)
        self.anchor = "#" + self.help._heading.replace("(", "").replace(")", "").replace(" ", "-")

    def link(self, page=""):
        return f"[`{self.name}`]({page}{self.anchor})"

    def saying(self, words):
        return [paragraph.text for paragraph in paragraphs(self.doc) if words in paragraph.text]


def table(headings, rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [headings, ["---"] * len(headings), *rows])


def heading(page):
    return TITLES.get(page, page.capitalize())


def family_page(page, entries):
    introduction = paragraphs(sys.modules[entries[0].package].__doc__)
    rows = [(entry.index or "", entry.link(), inline_markdown(title(entry.doc))) for entry in entries]
    sections = [entry.help._to_markdown(notation=False) for entry in entries]
    return [f"# {heading(page)}", *map(as_markdown, introduction), table(["No.", "Name", "What"], rows), *sections]


def differences_page(families):
    blocks = ["# Where the numbers differ from PoweR's", EVERYWHERE]
    for page, entries in families.items():
        rows = [
            (entry.index or "", entry.link(f"{page}.md"), inline_markdown(text[0].upper() + text[1:]))
            for entry in entries
            for text in (found.removeprefix(DIFFERS).strip() for found in entry.saying(DIFFERS))
        ]
        blocks += [f"## {heading(page)}", table(["No.", "Name", "How PoweR differs, and why"], rows)] * bool(rows)
    own = [
        (entry.index or "", entry.link(f"{page}.md"), inline_markdown(text))
        for page, entries in families.items()
        for entry in entries
        for text in entry.saying(OWN)
    ]
    warning = "These rest on no publication. A paper that uses one should say so."
    return [*blocks, "## This project's own constructions", warning, table(["No.", "Name", "Construction"], own)]


def index_page(families):
    rows = [(f"[{heading(page)}]({page}.md)", len(entries)) for page, entries in families.items()]
    return [
        "# The catalogue",
        "`gp.help_law(key)` and `gp.help_stat(key)` show the same text as these pages, at any parameters. Here, what\n"
        "depends on a parameter is shown at its default.",
        table(["Page", "Entries"], rows),
        "[Where the numbers differ from PoweR's](differences.md) also lists this project's own constructions.",
    ]


def pages():
    """The text of each page, by the name of its file."""
    entries = [Entry(law, law.source, gp.help_law) for law in LAWS.entries() if law.builtin]
    entries += [Entry(stat, stat.function, gp.help_stat) for stat in STATS.entries() if stat.builtin]
    families = defaultdict(list, {page: [] for page in TITLES})
    for entry in entries:
        families[entry.page].append(entry)
    blocks = {page: family_page(page, members) for page, members in families.items()}
    blocks |= {"differences": differences_page(families), "README": index_page(families)}
    return {f"{page}.md": "\n\n".join([GENERATED, *text]) + "\n" for page, text in blocks.items()}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, text in pages().items():
        (FOLDER / name).write_text(text, "utf-8", newline="\n")
