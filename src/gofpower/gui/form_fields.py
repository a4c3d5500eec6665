"""Turn what was typed into arguments, and say which field an error belongs to."""

import contextlib
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..common.errors import ArgumentError
from ..common.messages import brief
from . import catalogue
from .catalogue import Entry, Kind

_FIELD_OF_ARGUMENT = {"x": "data"}
_REMEDIES = {
    "skip_invalid": ". To leave its cells empty, tick “Skip a test where it does not apply”, under More options",
    "null": ": choose a null law under More options, or remove some tests",
}


class FormError(ValueError):
    """What is wrong with a form, by field."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        super().__init__("; ".join(problems.values()))
        self.problems = dict(problems)


def blame(error: Exception) -> tuple[str | None, str]:
    """The field that an error of the library is about, if it says, and its advice in the page's terms."""
    if not isinstance(error, ArgumentError) or error.argument is None:
        return None, str(error)
    other_method = ": decide by simulated critical values" if error.argument == "method" else ""
    message = error.problem + other_method + _REMEDIES[error.remedy] if error.remedy in _REMEDIES else str(error)
    return _FIELD_OF_ARGUMENT.get(error.argument, error.argument), message


def number(text: str) -> int | float:
    """Such as 0.05, 100_000 or 1e5. The library judges whether it is in range."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    advice = ": write decimals with a point" if "," in text else ""
    raise ValueError(f"{brief(text)} is not a number{advice}" if text else "A number is needed here")


def count(text: str) -> int | float:
    """A number that may have its thousands marked, as in 100,000."""
    grouped = re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+", text.strip())
    return number(re.sub("[, ]", "", text) if grouped else text)


def numbers(text: str) -> list[int | float]:
    """Numbers between commas, semicolons or spaces."""
    if decimal_comma := re.search(r"(?<![\d.])0,\d+", text):
        number(decimal_comma[0])
    return [number(word) for word in re.findall(r"[^\s,;]+", text) or [""]]


def entry_text(kind: Kind, entry: Entry) -> str:
    """The text that names a row in a script or a study file. A blank parameter takes its default."""
    if catalogue.is_family(kind, entry.name):
        return entry.name
    typed = {name: text.strip() for name, text in entry.typed.items() if text.strip()}
    if catalogue.is_typed(kind, entry.name):
        return str(catalogue.make(kind, (catalogue.defaults(kind, entry.name) | typed)[catalogue.TYPED]))
    wordy = {name for name, value in catalogue.parameters(kind, entry.name).items() if isinstance(value, str)}
    params = {name: text if name in {catalogue.TAIL, *wordy} else number(text) for name, text in typed.items()}
    return str(catalogue.make(kind, entry.name, **params))


class Reader:
    """Reads the fields of a form, and keeps every problem, so that all of them are shown at once."""

    def __init__(self, state: Mapping[str, Any]) -> None:
        self.state = state
        self.problems: dict[str, str] = {}

    @contextlib.contextmanager
    def at(self, field: str) -> Iterator[None]:
        """An input error in this block is a problem of that field."""
        try:
            yield
        except (ValueError, TypeError, ArithmeticError) as error:
            self.problems[field] = str(error)

    def value(self, field: str, convert: Callable[[Any], Any]) -> Any:
        with self.at(field):
            return convert(self.state[field])

    def entries(self, field: str, kind: Kind, required: bool = True) -> list[str]:
        texts = []
        for entry in self.state[field]:
            with self.at(entry.key or field):
                texts.append(entry_text(kind, entry))
        if required and not self.state[field]:
            self.problems[field] = f"Choose a {'test' if kind == 'stat' else 'law'}"
        return texts

    def finish(self) -> None:
        if self.problems:
            raise FormError(self.problems)
