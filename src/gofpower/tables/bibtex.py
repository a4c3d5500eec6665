"""BibTeX entries for the tests of a result and for gofpower. A field that is not known is left out, never guessed."""

import re
import string
from collections.abc import Mapping

from ..records.citations import Citation, ascii_letters, citations
from ..records.design import Design
from .formats.escaping import latex, latex_comment
from .notes import facts

OWN_KEY = "gofpower"

_ARTICLE = re.compile(
    r"(?P<journal>[^\d,]+?) (?P<volume>\d+[A-Z]?)(?:\((?P<number>[^()]+)\))?(?:, (?P<pages>\d+(?:-\d+)?))?"
)
_CHAPTER = re.compile(
    r"in (?P<booktitle>.+?)(?: \((?P<editor>[^()]+), editors\))?, (?P<publisher>[^,]+), "
    r"(?:(?P<pages>\d+-\d+)|chapter (?P<chapter>\d+))"
)
_BOOK = re.compile(r"(?P<title>[^,]+), (?P<publisher>[^,]*(?:Press|Wiley|Springer|Dekker))")
_UNPUBLISHED = re.compile(r"(?:(?P<title>.+), )?(?P<note>unpublished)")
_KINDS = {"article": _ARTICLE, "incollection": _CHAPTER, "book": _BOOK, "unpublished": _UNPUBLISHED}
_JOURNALS = {
    "JASA": "Journal of the American Statistical Association",
    "JRSS B": "Journal of the Royal Statistical Society B",
}


def _escaped(text: str) -> str:
    """BibTeX takes an accented letter for one letter only if it stands in braces."""
    return "".join(latex(c) if c.isascii() else f"{{{latex(c)}}}" for c in text)


def _entry(kind: str, key: str, fields: Mapping[str, str | None]) -> str:
    lines = [f"  {name} = {{{value}}},\n" for name, value in fields.items() if value]
    return f"@{kind}{{{key},\n{''.join(lines)}}}\n"


def _fields(work: Citation) -> tuple[str, dict[str, str | None]]:
    source, _, doi = (part.strip(", ") for part in work.source.partition("doi:"))
    matched = ((kind, found) for kind, pattern in _KINDS.items() if (found := pattern.fullmatch(source)))
    kind, found = next(matched, ("misc", None))
    known = {"howpublished": source} if found is None else found.groupdict("")
    fields = {name: _escaped(_JOURNALS.get(text, text)) for name, text in known.items()}
    fields["pages"] = fields.get("pages", "").replace("-", "--")
    fields["title"] = fields.get("title", "") and f"{{{fields['title']}}}"  # styles would lower its capitals
    authors = " and ".join(f"{{{_escaped(name)}}}" if " " in name else _escaped(name) for name in work.authors)
    return kind, {"author": authors, "year": work.year, **fields, "doi": re.sub(r"[{}\\\s]", "", doi)}


def works(design: Design) -> dict[str, list[Citation]]:
    """The works that define each test, by the test's key."""
    return {item.key: citations((item.naming and item.naming.reference) or "") for item in design.stats}


def cite_keys(design: Design) -> dict[Citation, str]:
    """A key for each work, such as shapirowilk1965. It depends on no other work, unless two would share one."""
    found: dict[Citation, str] = {}
    listed = list(dict.fromkeys(work for cited in works(design).values() for work in cited))
    fullest = {(work.authors, work.year): work for work in sorted(listed, key=lambda work: len(work.source))}
    for work in sorted(listed, key=lambda work: not work.source):
        if not work.source and (fuller := fullest[work.authors, work.year]) in found:
            found[work] = found[fuller]
            continue
        stem = "".join(map(ascii_letters, work.authors[:2])) + (work.year or "")
        endings = ["", *string.ascii_lowercase[1:], str(len(found))]
        found[work] = next(stem + ending for ending in endings if stem + ending not in found.values())
    return found


def bibliography(design: Design) -> str:
    """The text of a .bib file."""
    own = {
        "key": OWN_KEY,
        "title": "{gofpower}: {Monte Carlo} power studies of goodness-of-fit tests",
        "howpublished": _escaped(f"Python package, version {facts(design)['version']}"),
    }
    entries, keys, cited = {OWN_KEY: _entry("misc", OWN_KEY, own)}, cite_keys(design), works(design)
    for work, key in keys.items():
        tests = ", ".join(test for test, found in cited.items() if key in map(keys.get, found))
        kind, fields = _fields(work)
        entries.setdefault(key, f"% {latex_comment(tests).replace('@', ' ')}\n{_entry(kind, key, fields)}")
    return "\n".join(entries.values())
