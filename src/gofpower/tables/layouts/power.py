"""The layouts of a table of power."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..names import N, equation, joined, names, probability, stat_headings, without_blank_tiers
from ..options import Options
from ..table import Cell, Column, Judge, Row, Section, Stub, Symbol, Table, Text
from .choice import MOST_ACROSS, best_fit
from .power_cells import SUMMARIES, Line, PowerCells, Powers

_LEVEL = Symbol("level", r"\text{level}")
_ENVELOPE = "Envelope"
_EMPTY = Cell()

Setting = tuple[int, float]
"""A sample size and a level."""


class _Subject(NamedTuple):
    """A law or a summary: its name, its cells at a sample size and a level, and where it has any."""

    name: Text
    line: Callable[[int, float], Line]
    has: Callable[[Setting], bool]


class _Group(NamedTuple):
    heading: str | None
    subjects: Sequence[_Subject]
    summary: bool = False


def _varying(settings: Sequence[Setting]) -> tuple[list[int], list[float]]:
    return list(dict.fromkeys(n for n, _ in settings)), list(dict.fromkeys(level for _, level in settings))


def _stubs(settings: Sequence[Setting]) -> list[Stub]:
    sizes, levels = _varying(settings)
    return [*[Stub(N, numeric=True)] * (len(sizes) > 1), *[Stub("Level", numeric=True)] * (len(levels) > 1)]


def _labels(settings: Sequence[Setting]) -> dict[Setting, tuple[Text, ...]]:
    """What tells each from the others."""
    sizes, levels = _varying(settings)
    return {
        (n, level): (*[str(n)] * (len(sizes) > 1), *[probability(level, levels)] * (len(levels) > 1))
        for n, level in settings
    }


def _in_words(sizes: Sequence[int], levels: Sequence[float]) -> tuple[str | Symbol, ...]:
    size = (" for ", equation("n", sizes[0])) if len(sizes) == 1 else ()
    return (*size, " at level ", probability(levels[0])) if len(levels) == 1 else size


class PowerLayouts:
    """The arrangements of one table of power.

    With `as_stored`, laws and tests keep the order of the frame, under one row of headings and with no marks: that is
    what a user's template gets. `gaps=False` keeps only the average power among the summaries.
    """

    def __init__(self, powers: Powers, options: Options, *, as_stored: bool = False, gaps: bool = True) -> None:
        self._cells = cells = PowerCells(powers, options, marks=not as_stored)
        self._design, self._options, self._as_stored = powers.design, options, as_stored
        self._summaries = cells.summaries()[: 3 if gaps else 1]
        present = {place[1:] for place in cells.places}
        self._settings = [at for at in itertools.product(cells.sizes, cells.levels) if at in present]
        self._groups = self._grouped_laws()
        self._tests = self._headed_tests()

    def _law(self, key: str, name: Text) -> _Subject:
        return _Subject(name, lambda *at: self._cells.line(key, *at), lambda at: (key, *at) in self._cells.places)

    def _summary(self, field: str) -> _Subject:
        return _Subject(SUMMARIES[field], lambda *at: self._cells.summary(field, *at), lambda _: True)

    def _grouped_laws(self) -> list[_Group]:
        """The laws that satisfy every null come first, then those that satisfy some, and then the groups."""
        cells, laws = self._cells, names(self._design.laws)
        first = set() if self._as_stored else cells.null_laws
        members: dict[tuple[int, str | None], list[_Subject]] = {}
        for item in self._design.laws:
            place = (2, item.group or ("Power" if first else None))
            if item.key in first:
                place = (1, "Size for some tests") if item.key in cells.alternatives else (0, "Size")
            members.setdefault(place, []).append(self._law(item.key, laws[item.key]))
        groups = [_Group(place[1], members[place]) for place in sorted(members, key=lambda place: place[0])]
        if first and not cells.alternatives:
            groups = [groups[0]._replace(heading=None)]
        return groups + [_Group(None, list(map(self._summary, self._summaries)), True)] * bool(self._summaries)

    def _headed_tests(self) -> dict[str | None, Column]:
        """The role, the form and the name or setting of each test, and of the envelope under None."""
        design = self._design
        tests: dict[str | None, Column] = {}
        own = [item for item in design.stats if item.key in design.proposed]
        others = [item for item in design.stats if item.key not in design.proposed]
        if self._as_stored:
            tests = {key: (name,) for key, name in names(design.stats).items()}
            return tests | ({None: (_ENVELOPE,)} if self._cells.powers.envelope else {})
        for role, items in (("Proposed", own), ("Rivals" if others[1:] else "Rival", others)):
            headings = stat_headings(items, names(design.stats))
            tests |= {key: (role * bool(own and others), *column) for key, column in headings.items()}
        return tests | ({None: ("", "", _ENVELOPE)} if self._cells.powers.envelope else {})

    def _table(
        self,
        settings: Sequence[Setting],
        stubs: Sequence[Stub],
        columns: Sequence[Column],
        sections: Sequence[Section],
        line: str = "of a row",
        apart: Iterable[int] = (),
    ) -> Table:
        cells = self._cells
        what = "Power" if self._as_stored or not cells.null_laws else "Size and power" if cells.alternatives else "Size"
        caption = (f"{what} (%)", *_in_words(*_varying(settings)))
        notes, means = cells.notes(settings, self._summaries), cells.bold_means(line)
        return Table(caption, stubs, without_blank_tiers(columns), sections, notes, means, apart=frozenset(apart))

    def _laws_down(self, settings: Sequence[Setting]) -> Table:
        def row(subject: _Subject, at: Setting) -> Row:
            line = subject.line(*at)
            return Row((subject.name, *labels[at]), tuple(line.get(test, _EMPTY) for test in self._tests))

        labels = _labels(settings)
        sections = [
            Section(rows, group.heading, group.summary)
            for group in self._groups
            if (rows := [row(subject, at) for subject in group.subjects for at in settings if subject.has(at)])
        ]
        stubs, apart = [Stub("Law"), *_stubs(settings)], [len(self._tests) - 1] * (None in self._tests)
        return self._table(settings, stubs, list(self._tests.values()), sections, apart=apart)

    def n_down(self) -> list[Table]:
        """Laws down the side with n and level under each, tests across, and the summaries below."""
        return [self._laws_down(self._settings)]

    def _part(self, settings: Sequence[Setting]) -> Text:
        """What tells a table of these from the tables of the others."""
        (sizes, levels), cells = _varying(settings), self._cells
        size = equation("n", sizes[0]) if len(sizes) == 1 < len(cells.sizes) else ""
        return joined(size, ("level ", probability(levels[0])) if len(levels) == 1 < len(cells.levels) else "")

    def by_n(self) -> list[Table]:
        """A table for each sample size and level."""
        return [replace(self._laws_down([at]), part=self._part([at])) for at in self._settings]

    def _side_by_side(self, settings: Sequence[Setting]) -> Table:
        if len(settings) == 1:
            return self._laws_down(settings)

        def row(subject: _Subject) -> Row:
            lines = [subject.line(*at) for at in settings]
            return Row((subject.name,), tuple(line.get(test, _EMPTY) for test in self._tests for line in lines))

        sections = [
            Section(rows, group.heading, group.summary)
            for group in self._groups
            if (rows := [row(subject) for subject in group.subjects if any(map(subject.has, settings))])
        ]
        columns = [(*test, *label) for test in self._tests.values() for label in _labels(settings).values()]
        sizes, apart = _varying(settings)[0], [len(columns) - len(settings)] * (None in self._tests)
        line = f"of a row at each {'sample size' if sizes[1:] else 'level'}"
        table = self._table(settings, [Stub("Law")], columns, sections, line, apart)
        return replace(table, across=N if sizes[1:] else _LEVEL)

    def n_across(self) -> list[Table]:
        """A row for each law, with the sample sizes under each test, and a table for each level.

        With one sample size, the levels stand side by side instead.
        """
        if len(self._cells.sizes) == 1:
            return [self._side_by_side(self._settings)]
        by_level = [[at for at in self._settings if at[1] == level] for level in self._cells.levels]
        return [replace(self._side_by_side(settings), part=self._part(settings)) for settings in by_level]

    def tests_down(self) -> list[Table]:
        """Tests down the side with n and level under each, laws across, and the summaries on the right."""
        subjects = [subject for group in self._groups for subject in group.subjects]
        stats, labels = names(self._design.stats), _labels(self._settings)
        roles: dict[tuple[bool, Text], list[Row]] = {}
        for test, (role, *_) in self._tests.items():
            for at in self._settings:
                cells = tuple(subject.line(*at).get(test, _EMPTY) for subject in subjects)
                name = _ENVELOPE if test is None else stats[test]
                roles.setdefault((test is None, role), []).append(Row((name, *labels[at]), cells))
        sections = [Section(rows, role or None, is_envelope) for (is_envelope, role), rows in roles.items()]
        columns: list[Column] = [(g.heading or "", subject.name) for g in self._groups for subject in g.subjects]
        apart = [len(columns) - len(self._summaries)] * bool(self._summaries)
        line = "of a column" + " at each sample size and level" * (len(labels) > 1)
        return [self._table(self._settings, [Stub("Test"), *_stubs(self._settings)], columns, sections, line, apart)]

    def chosen(self, judge: Judge | None, across_first: bool = False) -> list[Table]:
        """The layout that was asked for, or else the one that fits best."""
        if self._options.layout is not None:
            return getattr(self, self._options.layout)()
        if judge is None:
            crowded = len(self._tests) > max(MOST_ACROSS, len(self._design.laws))
            return self.tests_down() if crowded else self.n_across() if across_first else self.n_down()
        if len(self._settings) == 1:
            return best_fit(judge, [(0, self.n_down), (1, self.tests_down)])
        first, second = (self.n_across, self.n_down) if across_first else (self.n_down, self.n_across)
        return best_fit(judge, [(0, first), (0.1, second), (0.2, self.by_n), (1, self.tests_down)])
