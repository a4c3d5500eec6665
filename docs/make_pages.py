"""Write docs/catalogue/ from the registry: python docs/make_pages.py"""

import importlib
from collections import defaultdict
from pathlib import Path

import gofpower as gp
from gofpower.catalog.alternatives import STANDARD_ALTERNATIVES
from gofpower.catalog.definition import STATS
from gofpower.catalog.family_names import FAMILIES
from gofpower.catalog.index import title
from gofpower.catalog.law_definition import LAWS
from gofpower.catalog.stat_families import family
from gofpower.catalog.statistic import evaluator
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
    "logistic": "Logistic tests",
    "lognormal": "Lognormal tests",
    "cauchy": "Cauchy tests",
    "inverse_gaussian": "Inverse Gaussian tests",
    "rayleigh": "Rayleigh tests",
    "pareto": "Pareto tests",
    "poisson": "Poisson tests",
    "geometric": "Geometric tests",
    "symmetry": "Symmetry tests",
    "randomness": "Randomness tests",
    "other": "Other tests",
}
"""The known folders, in order. A new one is named after itself, and comes last."""

PROVENANCE = """\
A family's name stands for its members wherever tests are listed. A member can be described on another page, as the EDF
tests are.

The line "Provenance" of a newer test says whether another program gave the same values, or only its defining integral
or formula did. "Definition unconfirmed" means that the formula was compared with neither the paper nor a program, so
its scaling or indexing may differ from the paper's. "Citation unverified" means that the reference was not seen in any
source. Check both before you publish: a table that holds such a test says so in a note."""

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


def members_section(name, by_name):
    """The members of a family, with links to wherever each is described."""
    members, base = family(name), name.removesuffix("_extended")
    listed = [member for member in members if name == base or member.index is None]
    links = []
    for member in listed:
        entry = by_name[evaluator(member).definition.name]
        plain = str(member) == str(gp.stat(entry.name)) and entry.page == base
        links.append(entry.link() if plain else f"[`{member}`]({entry.page}.md{entry.anchor})")
    if name != base:
        return f'`"{name}"` stands for {len(members)} tests, which are those and {", ".join(links)}.'
    if all(member.index for member in members):
        return f'`"{name}"` stands for the {len(members)} numbered tests of this page, and will not gain any.'
    return f'`"{name}"` stands for these {len(members)} tests: {", ".join(links)}.'


def family_sections(page, by_name):
    if page not in FAMILIES:
        return []
    groups = [(group, ", ".join(f"`{law}`" for law in laws)) for group, laws in STANDARD_ALTERNATIVES[page].items()]
    return [
        "## The family",
        *(members_section(name, by_name) for name in (page, f"{page}_extended") if name in FAMILIES),
        f'`gp.compare(mine, against="{page}")` uses the laws below unless others are given. They are typical of the\n'
        "literature, and are not any paper's exact design.",
        table(["Group", "Laws"], groups),
    ]


def family_page(page, entries, by_name):
    package = entries[0].package if entries else f"gofpower.stats.{page}"
    introduction = paragraphs(importlib.import_module(package).__doc__)
    rows = [(entry.index or "", entry.link(), inline_markdown(title(entry.doc))) for entry in entries]
    sections = [entry.help._to_markdown(notation=False) for entry in entries]
    contents = [table(["No.", "Name", "What"], rows)] if rows else []
    return [
        f"# {heading(page)}",
        *map(as_markdown, introduction),
        *contents,
        *family_sections(page, by_name),
        *sections,
    ]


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


def studies_page():
    rows = [
        (f"`{name}`", inline_markdown(study.title), inline_markdown(study.citation), study.printed or "")
        for name, study in gp.published_studies().iterrows()
    ]
    return [
        "# Published designs",
        "`gofpower reproduce NAME` runs one, and adding `--show` prints its study file with its caveats.\n"
        "[Study files](../studies.md#published-studies) says how our values compare with the printed ones.",
        table(["Name", "What it simulates", "Source", "Printed values"], rows),
    ]


def index_page(families):
    def named(page):
        return ", ".join(f'`"{name}"` ({len(family(name))})' for name in (page, f"{page}_extended") if name in FAMILIES)

    rows = [(f"[{heading(page)}]({page}.md)", len(entries), named(page)) for page, entries in families.items()]
    return [
        "# The catalogue",
        "`gp.help_law(key)` and `gp.help_stat(key)` show the same text as these pages, at any parameters. Here, what\n"
        "depends on a parameter is shown at its default.",
        table(["Page", "Entries", "Family of tests (members)"], rows),
        PROVENANCE,
        "[Where the numbers differ from PoweR's](differences.md) also lists this project's own constructions.\n"
        "[Published designs](studies.md) lists the studies that come with the package.",
    ]


def pages():
    """The text of each page, by the name of its file."""
    entries = [Entry(law, law.source, gp.help_law) for law in LAWS.entries() if law.builtin]
    entries += [Entry(stat, stat.function, gp.help_stat) for stat in STATS.entries() if stat.builtin]
    families = defaultdict(list, {page: [] for page in TITLES})
    for entry in entries:
        families[entry.page].append(entry)
    by_name = {entry.name: entry for entry in entries if entry.page != "laws"}
    blocks = {page: family_page(page, members, by_name) for page, members in families.items()}
    blocks |= {"differences": differences_page(families), "studies": studies_page(), "README": index_page(families)}
    return {f"{page}.md": "\n\n".join([GENERATED, *text]) + "\n" for page, text in blocks.items()}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, text in pages().items():
        (FOLDER / name).write_text(text, "utf-8", newline="\n")
