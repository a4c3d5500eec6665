"""The paragraph of a paper that says how a table was made."""

import math
import textwrap
from collections.abc import Iterable, Sequence

from ..records.design import Design
from ..records.rows import CriticalRow
from .bibtex import OWN_KEY, cite_keys, works
from .formats.latex_boxes import inline
from .layouts.power_cells import Powers
from .names import joined, law_name, listed, names, probability
from .notes import bootstrap_notes, conditions
from .table import Symbol, Text, parts

_MOST_NAMED = 6
_LIBRARIES = {"python": "Python", "numpy": "NumPy", "numba": "Numba"}


def _count(value: int, name: str = "") -> Symbol:
    text = f"{name} = " * bool(name) + (f"{value:,}" if value > 9999 else str(value))
    return Symbol(text, text.replace(",", "{,}"))


def _sizes_and_levels(sizes: Iterable[int], levels: Iterable[float]) -> tuple[Text, Text]:
    first, *others = dict.fromkeys(sizes)
    shown = [probability(level) for level in dict.fromkeys(levels)]
    return listed([_count(first, "n"), *map(_count, others)]), (f"level{'s' * (len(shown) > 1)} ", *listed(shown))


def _tests(design: Design, keys: Sequence[str]) -> Text:
    shown = names(design.stats)
    return listed(shown[key] for key in keys) if len(keys) <= _MOST_NAMED else f"{len(keys)} of the tests"


def _simulated_nulls(design: Design) -> list[Text]:
    """Where the critical values come from, for the tests that have no bootstrap."""
    by_null: dict[str | None, list[str]] = {}
    for item in design.stats:
        if item.key not in design.bootstrapped:
            by_null.setdefault(design.null or item.null, []).append(item.key)
    if not by_null or design.M_null is None:
        return []
    alone = len(by_null) == 1 and not design.bootstrapped
    sources = [
        joined("the null law" if null is None else law_name(null), "" if alone else _tests(design, keys), by=" for ")
        for null, keys in by_null.items()
    ]
    most = "up to " * (design.precision is not None)
    start = ("Critical values were estimated from ", most, _count(design.M_null), " further samples of each size")
    return [(*start, ", drawn from ", *joined(*sources, by=", and from "), ".")]


def _calibration(design: Design) -> list[Text]:
    if design.method == "direct":
        return ["A test rejected when its own p-value was at most the level."]
    if design.method == "given" and design.M_null is None:
        return ["The critical values were given, and are taken as exact."]
    return [*_simulated_nulls(design), *bootstrap_notes(design)]


def _rounded_up(value: float) -> str:
    decimals = max(1 - math.floor(math.log10(value)), 0) if value > 0 else 0
    return f"{math.ceil(round(value * 10**decimals, 9)) / 10**decimals:.{decimals}f}"


def _written(design: Design, sentences: Sequence[Text], cite: bool) -> str:
    """The sentences as LaTeX, with those on the tests' sources and on the software."""
    source = [inline(sentence).source for sentence in (*sentences, *conditions(design))]
    keys, shown = cite_keys(design), names(design.stats)
    cited = [
        rf"{inline(shown[test]).source}~\cite{{{','.join(dict.fromkeys(keys[work] for work in found))}}}"
        for test, found in works(design).items()
        if found and cite
    ]
    if cited:
        *others, last = cited
        source.append(
            f"The published tests are {', '.join(others)} and {last}." if others else f"For the test see {last}."
        )
    versions = dict(design.versions)
    libraries = ", ".join(f"{name} {versions[key]}" for key, name in _LIBRARIES.items() if key in versions)
    seeds = f"the seed {design.seed}"
    seeds += "" if design.null_seed is None else f", and {design.null_seed} for the critical values"
    program = inline(f"The simulations were run with gofpower {versions.get('gofpower', '')}".rstrip()).source
    ending = inline(f" ({libraries})" * bool(libraries) + f", with {seeds}.").source
    source.append(program + rf"~\cite{{{OWN_KEY}}}" * cite + ending)
    return textwrap.fill(" ".join(source), 100, break_long_words=False, break_on_hyphens=False) + "\n"


def power_methods(powers: Powers, cite: bool) -> str:
    """For a table of power."""
    design, rows, _, envelope = powers
    sizes, levels = _sizes_and_levels((row.n for row in rows), (row.level for row in rows))
    is_size = set(design.size_cells or ())
    kinds = {(row.law, row.stat) in is_size for row in rows}
    what = "Size and power were" if len(kinds) > 1 else "Size was" if True in kinds else "Power was"
    most = "up to " * (design.precision is not None)
    sentences: list[Text] = [
        (f"{what} estimated at ", *parts(levels), f" as the share rejected of {most}", _count(design.M, "M")),
        ("samples from each law, for ", *parts(sizes), "."),
        *["All the tests were applied to the same samples."] * (len(design.stats) > 1),
        *_calibration(design),
    ]
    if failed := max(row.failed for row in rows):
        sentences.append(
            ("Samples on which a test had no value, at most ", _count(failed), " for a law, were left out.")
        )
    if envelope:
        sentences.append(
            "The envelope is the power of the most powerful test, among the invariant ones if the null is composite."
        )
    if errors := [100 * se for se in (*(row.se for row in rows), *(b.se for b in envelope)) if not math.isnan(se)]:
        counted = any(row.se_left or row.se_right for row in rows if not math.isnan(row.se))
        sentences.append(
            f"The Monte Carlo standard error of an entry{', which includes that of its critical value,' * counted}"
            f" is at most {_rounded_up(max(errors))} percentage points."
        )
    if len(kinds) > 1:
        sentences.append("Averages and rankings leave out the laws that satisfy the null hypothesis.")
    return _written(design, sentences, cite)


def critical_methods(design: Design, rows: Sequence[CriticalRow], cite: bool) -> str:
    """For a table of critical values."""
    sizes, levels = _sizes_and_levels((row.n for row in rows), (row.level for row in rows))
    sentences: list[Text] = [
        ("Critical values at ", *parts(levels), " were estimated by the order statistics of ", _count(design.M, "M")),
        ("samples from ", *listed(names(design.laws).values()), ", for ", *parts(sizes), "."),
        "Their standard errors come from distribution-free 95% bounds for a quantile.",
    ]
    if design.lower_share == 0.5 and any(item.alter == 0 for item in design.stats):
        sentences.append("Two-sided tests put half of the level in each tail.")
    return _written(design, sentences, cite)
