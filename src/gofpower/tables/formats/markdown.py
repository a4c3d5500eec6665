"""A table as Markdown, in the pipe syntax that GitHub, Jupyter and Pandoc read."""

from ..table import Cell, Table, Text, plain
from .escaping import markdown


def _text(text: Text) -> str:
    return markdown(plain(text))


def _cell(cell: Cell) -> str:
    value = "–" if cell.value is None else _text(cell.value)
    return (f"**{value}**" if cell.bold else value) + ("" if cell.error is None else f" ({_text(cell.error)})")


def to_markdown(table: Table) -> str:
    """The caption, the table and its notes. Markdown has one row of headings, so stacked ones are joined."""
    headings = [*(stub.heading for stub in table.stubs), *(" ".join(map(plain, column)) for column in table.columns)]
    grid = [[_text(heading) for heading in headings]]
    for section in table.sections:
        if title := _text(section.heading or "Summary" * section.summary):
            grid.append([f"***{title}***", *[""] * (len(headings) - 1)])
        grid += [[*map(_text, row.labels), *map(_cell, row.cells)] for block in section.blocks() for row in block]
    right = [*(stub.numeric for stub in table.stubs), *[True] * len(table.columns)]
    columns = [(max(3, *map(len, column)), flush) for column, flush in zip(zip(*grid, strict=True), right, strict=True)]
    grid.insert(1, [":".rjust(size, "-") if flush else ":".ljust(size, "-") for size, flush in columns])
    lines = [
        " | ".join(c.rjust(size) if flush else c.ljust(size) for c, (size, flush) in zip(row, columns, strict=True))
        for row in grid
    ]
    notes = map(_text, [*table.footnotes(), table.provenance])
    return "\n\n".join(filter(None, [_text(table.caption), "\n".join(f"| {line} |" for line in lines), *notes])) + "\n"
