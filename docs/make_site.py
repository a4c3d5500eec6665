"""Build the manual as a site in build/site, with warnings as errors: python docs/make_site.py

The Markdown pages are copied as they are. The menu comes from the README's tables, and the API reference from the
lists in docs/reference.md.
"""

import functools
import inspect
import re
import shutil
import sys
from pathlib import Path

from sphinx.cmd.build import build_main

import gofpower as gp

ROOT = Path(__file__).resolve().parents[1]
SOURCE, SITE = ROOT / "build" / "site-source", ROOT / "build" / "site"
MADE_BY_USERS = ("Block", "Study")


def menu(entries: list[str], caption: str = "") -> str:
    options = ":hidden:\n" + f":caption: {caption}\n" * bool(caption)
    return "\n```{toctree}\n" + options + "\n" + "\n".join(entries) + "\n```\n"


def front_page(readme: str) -> str:
    """The README, with a part of the menu for each table of pages."""
    tables = re.findall(r"(?m)^\| ([\w -]+) \|.*\n\| ---.*\n((?:\| \[.*\n)+)", readme)
    pages = {caption: re.findall(r"(?m)^\| \[(.*?)\]\((.*?)\.md\)", rows) for caption, rows in tables}
    return readme + "".join(menu([f"{name} <{file}>" for name, file in pages[each]], each) for each in pages)


def file_of(name: str) -> str:
    """`law` and `Law` may not share a file name on Windows and macOS."""
    return f"api/{name}-class" if name[0].isupper() else f"api/{name}"


def api_page(name: str) -> str:
    module, _, short = f"gofpower.{name}".rpartition(".")
    value = functools.reduce(getattr, name.split("."), gp)
    if inspect.isclass(value):
        signature = "" if name in MADE_BY_USERS else "()"
        inherited = "dict, int, BaseException, Enum"
        body = f".. autoclass:: {short}{signature}\n   :members:\n   :inherited-members: {inherited}"
    else:
        body = f".. autofunction:: {short}"
        if module == "gofpower.inference" and hasattr(result := value.__annotations__["return"], "plot"):
            body += f"\n\n.. automethod:: {result.__module__}::{result.__name__}.plot\n   :no-index:"
    return f"{short}\n{'=' * len(short)}\n\n.. currentmodule:: {module}\n\n{body}\n"


def with_api_pages(reference: str) -> str:
    """Write a page for each name in a paragraph of names alone, and put a table of summaries in its place."""

    def summaries(paragraph: re.Match[str]) -> str:
        names = re.findall(r"`(.*?)`", paragraph[0])
        for name in names:
            (SOURCE / f"{file_of(name)}.rst").write_text(api_page(name), "utf-8")
        listed = "".join(f"   ~gofpower.{name}\n" for name in names)
        table = "```{eval-rst}\n.. autosummary::\n   :nosignatures:\n\n" + listed + "```\n"
        return table + menu([f"/{file_of(name)}" for name in names])

    return re.sub(r"(?<=\n\n)(`[\w.]+`,\s)*`[\w.]+`\n", summaries, reference)


def gather() -> None:
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(ROOT / "docs", SOURCE / "docs", ignore=shutil.ignore_patterns("site", "*.py", "__pycache__"))
    for name in ("CITATION.cff", "CONTRIBUTING.md", "LICENSE"):
        shutil.copy(ROOT / name, SOURCE)
    (SOURCE / "api").mkdir()
    (SOURCE / "index.md").write_text(front_page((ROOT / "README.md").read_text("utf-8")), "utf-8")
    reference, catalogue = SOURCE / "docs" / "reference.md", SOURCE / "docs" / "catalogue" / "README.md"
    reference.write_text(with_api_pages(reference.read_text("utf-8")), "utf-8")
    contents = catalogue.read_text("utf-8")
    catalogue.write_text(contents + menu(list(dict.fromkeys(re.findall(r"\]\((\w+)\.md\)", contents)))), "utf-8")


if __name__ == "__main__":
    gather()
    settings = ["--conf-dir", ROOT / "docs" / "site", "--doctree-dir", SOURCE / ".doctrees"]
    status = build_main(list(map(str, ["--fail-on-warning", "--quiet", *settings, SOURCE, SITE])))
    print("The site has faults." if status else f"Open {SITE / 'index.html'}")
    sys.exit(status)
