"""Read the citations in a statistic's "Reference:" paragraph."""

import re
import unicodedata
from typing import NamedTuple

_LONGEST_NAMES = 22
_AUTHORS = r"(?:(?:del|de|van|von|der) )*[^\W\d_a-z][^():;\d]*?"
_DATED = re.compile(rf"(?:^|after )({_AUTHORS}) \((\d{{4}})[a-z]?\)(?:,? (.*))?$")
_UNDATED = re.compile(rf"({_AUTHORS}(?: and [^,]+)?), ((?:unpublished|[A-Z][\w-]+ [a-z]+ [a-z]+ .*doi:).*)")


class Citation(NamedTuple):
    """Surnames, and all that follows them and the year."""

    authors: tuple[str, ...]
    year: str | None
    source: str

    def __str__(self) -> str:
        """As tests are called: "Shapiro–Wilk (1965)"."""
        first, *others = self.authors
        names = "–".join(self.authors)
        if (others[1:] and len(names) > _LONGEST_NAMES) or "others" in others:
            names = f"{first} et al."
        return f"{names} ({self.year})" if self.year else names


def ascii_letters(text: str) -> str:
    """The letters and digits of a text, in lower case and without accents."""
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text).lower())


def _surnames(text: str) -> tuple[str, ...]:
    return tuple(re.split(r",? and |, ", text.replace(" et al.", " and others")))


def citations(reference: str) -> list[Citation]:
    """The works that define a test. Those that give only its weights or its p-value are left out."""
    found: list[Citation] = []
    defining = re.split(r"\. [A-Z][\w -]*: |(?<=[\d)])\. [A-Z]", reference)[0].removesuffix(".")
    for part in re.split(r"; |, (?:and (?=\(\d{4}\))|(?=after ))", defining):
        if re.search(r"(\)|\d) for (the|its) [\w -]+$", part):
            continue
        part = re.sub(r", for \w+ = .*", "", part)
        if found:
            part = part.replace("the same journal,", re.split(r" \d", found[-1].source)[0])
        if found and (again := re.fullmatch(r"\((\d{4})\)(?:, (.*))?", part)):
            found.append(Citation(found[-1].authors, again[1], again[2] or ""))
        elif dated := _DATED.match(part):
            found.append(Citation(_surnames(dated[1]), dated[2], dated[3] or ""))
        elif undated := _UNDATED.fullmatch(part):
            found.append(Citation(_surnames(undated[1]), None, undated[2]))
    return found
