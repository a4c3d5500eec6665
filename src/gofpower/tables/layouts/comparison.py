"""What a paper prints of a comparison: the proposed test beside its best rivals, and the ranking of all the tests."""

from dataclasses import replace

from ...estimation.standings import Standing, ranked
from ...records.subsets import Subset
from ..key import meaning
from ..names import equation, joined, names, probability
from ..options import Options
from ..table import Cell, Column, Judge, Row, Section, Stub, Table, Text, number, parts
from .choice import best_fit
from .power import PowerLayouts
from .power_cells import ENVELOPE_NOTE, GAP_NOTE, OFF_LEVEL, OFF_LEVEL_NOTE, PowerCells, Powers

_USUAL_TESTS = 12
"""No more tests than this are all shown."""

_USUAL_COLUMNS = 15
_MOST_AVERAGES = 5


def _usual_level(cells: PowerCells) -> float:
    return min(cells.levels, key=lambda level: abs(level - 0.05))


def _count_of_rivals(cells: PowerCells) -> int:
    design, asked = cells.design, cells.options.rivals
    if isinstance(asked, int):
        return asked
    if asked == "all" or len(design.stats) <= _USUAL_TESTS:
        return len(design.stats)
    room = _USUAL_COLUMNS // len(cells.sizes) - len(design.proposed) - bool(cells.powers.envelope)
    return min(max(room, 3), 7)


def _beside_best_rivals(cells: PowerCells, judge: Judge | None) -> list[Table]:
    (design, rows, correlations, envelope), options, level = cells.powers, cells.options, _usual_level(cells)
    order = [standing.stat for _, standing in ranked(cells.standings("level")[level,])]
    rivals, count = [key for key in order if key not in design.proposed], _count_of_rivals(cells)
    if count >= len(rivals):
        return PowerLayouts(cells.powers, options).chosen(judge)
    subset = Subset(design, rows, None, [*design.proposed, *rivals[:count]], None, None)
    kept = subset.rows(rows)
    design = subset.design(kept)
    powers = Powers(design, kept, subset.correlations(correlations, design), envelope)
    note = f"Of {len(rivals)} rivals, {f'the {count}' if count > 1 else 'the one'} with the highest average power"
    notes = (note, *((" at level ", probability(level)) if cells.levels[1:] else ()), " are" if count > 1 else " is")

    def with_digits(digits: int | None) -> list[Table]:
        return PowerLayouts(powers, replace(options, digits=digits), gaps=False).chosen(judge, across_first=True)

    if options.digits is not None or options.se or len(cells.sizes) == 1:
        tables = with_digits(options.digits)
    elif judge is None:
        tables = with_digits(0 if options.layout in (None, "n_across") else None)
    else:  # decimals may not leave room for the sample sizes side by side
        tables = best_fit(judge, [(0, lambda: with_digits(None)), (0.2, lambda: with_digits(0))])
    return [replace(table, notes=[(*notes, " shown."), *table.notes]) for table in tables]


def _ranking(cells: PowerCells, by_size: bool = True, with_words: bool = True) -> Table:
    """The tests in order of average power. It may give that `by_size`, and say `with_words` what each symbol is."""
    design, options, stats = cells.design, cells.options, names(cells.design.stats)
    sizes = cells.sizes if by_size and 1 < len(cells.sizes) <= _MOST_AVERAGES else []
    words = {item.key: meaning(item) if meaning(item) != stats[item.key] else "" for item in design.stats}
    words = {key: text * (with_words and options.symbols and options.key) for key, text in words.items()}
    keyed, off_level = any(words.values()), {place[2:] for place in cells.off_level}

    def percent(value: float) -> Text | None:
        return number(100 * value, cells.digits)

    def row(rank: int | None, standing: Standing, level: float) -> Row:
        stat, proposed = standing.stat, standing.stat in design.proposed
        bold = standing.tied_with_best and options.bold_best is not False
        values = (
            Cell(None if rank is None else str(rank), mark=OFF_LEVEL if (level, stat) in off_level else None),
            Cell(percent(standing.average_power), bold=bold),
            *(Cell(cells.summary("average_power", n, level).get(stat, Cell()).value) for n in sizes),
            *(Cell(percent(gap)) for gap in (standing.average_gap, standing.worst_gap)),
        )
        if keyed:
            return Row((stats[stat], "Proposed" if proposed else words[stat]), values, proposed)
        return Row((joined(stats[stat], "(proposed)" * proposed, by=" "),), values, proposed)

    sections = []
    for (level,), found in cells.standings("level").items():
        rows = [row(rank, standing, level) for rank, standing in ranked(found)]
        sections.append(Section(rows, ("Level ", probability(level)) if cells.levels[1:] else None))
        if cells.powers.envelope:
            averages = [cells.average_envelope(among, level) for among in (cells.sizes, *([n] for n in sizes))]
            bound = Row(("Envelope", *[""] * keyed), (Cell(""), *averages, Cell(""), Cell("")))
            sections.append(Section([bound], summary=True))
    columns: list[Column] = [("Rank",), ("Power",), ("Gap",), ("Worst gap",)]
    if sizes:
        power: list[Column] = [("Average power", "All"), *(("Average power", equation("n", n)) for n in sizes)]
        columns = [("", "Rank"), *power, ("Gap", "Average"), ("Gap", "Worst")]
    count = len(cells.alternatives | (cells.null_laws if options.include_size else set()))
    over = f"Power and gap are averages over {count} law{'s' * (count > 1)}"
    over += f" and {len(cells.sizes)} sample sizes." if cells.sizes[1:] else "."
    notes = [over, *cells.size_notes(), GAP_NOTE]
    notes += [ENVELOPE_NOTE] * bool(cells.powers.envelope) + [OFF_LEVEL_NOTE] * bool(off_level)
    caption = joined(
        "Tests in order of average power (%)",
        ("for ", equation("n", cells.sizes[0])) if len(cells.sizes) == 1 else "",
        ("at level ", *parts(probability(cells.levels[0]))) if len(cells.levels) == 1 else "",
        by=" ",
    )
    means = f"the first and those that cannot be told from it (95% confidence, {cells.pairing})"
    stubs, key = [Stub("Test"), *[Stub("")] * keyed], () if with_words else None
    return Table(caption, stubs, columns, sections, notes, means, part="ranking", key=key)


def comparison_layout(powers: Powers, options: Options, judge: Judge | None) -> list[Table]:
    """The power of the proposed tests and their best rivals, and then the ranking, which counts as a summary."""
    cells = PowerCells(powers, options)
    tables = _beside_best_rivals(cells, judge)
    if len(cells.summaries()) < 2:
        return tables
    if judge is None:
        return [*tables, _ranking(cells)]
    narrower = [(0.1, lambda: [_ranking(cells, False)]), (0.8, lambda: [_ranking(cells, False, False)])]
    return [*tables, *best_fit(judge, [(0, lambda: [_ranking(cells)]), *narrower])]
