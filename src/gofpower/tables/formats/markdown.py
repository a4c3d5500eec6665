"""A table as Markdown, in the pipe syntax that GitHub, Jupyter and Pandoc read."""

from ..table import Cell, Column, Row, Table, Text, plain
from .escaping import markdown


def _text(text: Text) -> str:
    return markdown(plain(text))


def _cell(cell: Cell) -> str:
    value = "–" if cell.value is None else _text(cell.value)
    value = f"**{value}**" if cell.bold else f"*{value}*" if cell.italic and cell.value else value
    return (
        value
        + ("" if cell.error is None else f" ({_text(cell.error)})")
        + (f" {_text(cell.mark)}" if cell.mark else "")
    )


def _heading(table: Table, column: Column) -> str:
    *upper, lowest = map(plain, column)
    above = " ".join(filter(None, upper))
    return f"{above}, {table.across.plain} = {lowest}" if table.across else f"{above} {lowest}".strip()


def _labels(row: Row) -> list[str]:
    return [f"**{text}**" if row.strong and text else text for text in map(_text, row.labels)]


def to_markdown(table: Table) -> str:
    """The caption, the table and its notes. Markdown has one row of headings, so stacked ones are joined."""
    headings = [*(stub.heading for stub in table.stubs), *(_heading(table, column) for column in table.columns)]
    grid = [[_text(heading) for heading in headings]]
    for section in table.sections:
        if title := _text(section.heading or "Summary" * section.summary):
            grid.append([f"***{title}***", *[""] * (len(headings) - 1)])
        grid += [[*_labels(row), *map(_cell, row.cells)] for block in section.blocks() for row in block]
    right = [*(stub.numeric for stub in table.stubs), *[True] * len(table.columns)]
    columns = [(max(3, *map(len, column)), flush) for column, flush in zip(zip(*grid, strict=True), right, strict=True)]
    grid.insert(1, [":".rjust(size, "-") if flush else ":".ljust(size, "-") for size, flush in columns])
    lines = [
        " | ".join(c.rjust(size) if flush else c.ljust(size) for c, (size, flush) in zip(row, columns, strict=True))
        for row in grid
    ]
    notes = map(_text, [*table.footnotes(), table.provenance])
    return "\n\n".join(filter(None, [_text(table.caption), "\n".join(f"| {line} |" for line in lines), *notes])) + "\n"
