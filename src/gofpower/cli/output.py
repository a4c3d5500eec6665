"""Results on standard output, and in the folder of `--out`."""

import csv
import errno
import io
import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import gofpower as gp

from ..common.atomic_write import write_atomically
from ..tables.formats import escaping
from .exits import say
from .flags import Format

FILES = ("result.json", "table.csv", "table.tex", "figure.pdf", "figure.png", "discrepancy.pdf", "discrepancy.png")


def prepare(folder: Path) -> None:
    """Make the folder, and find out now, not after a long run, whether results can be written to it."""
    try:
        if folder.exists() and not folder.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, "it is a file")
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as trial:
            trial.write(b"trial")
    except OSError as error:
        raise ValueError(f"--out cannot use {folder} as a folder: {os.strerror(error.errno or 0)}") from None
    for name in FILES:
        if (folder / name).is_dir():
            raise ValueError(f"--out cannot write {folder / name}: it is a folder")


def _write_figure(figure: Any, path: Path, **options: Any) -> None:
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix[1:], **options)
    write_atomically(path, content.getvalue())


def write(result: Any, folder: Path, digits: int | None) -> None:
    """Write a result's files. Each appears whole or not at all."""
    result.save(folder / "result.json")
    result.to_csv(folder / "table.csv")
    result.to_latex(folder / "table.tex", digits=digits)
    try:
        figures = {"figure": result.plot()}
        if isinstance(result, gp.PValues) and not isinstance(result, gp.SizePower):
            figures["discrepancy"] = result.plot(kind="discrepancy")
    except ValueError as error:  # the numbers are safe, so a result that cannot be drawn is no failure
        say(f"Warning: no figure was written: {error}")
        return
    for name, figure in figures.items():
        _write_figure(figure, folder / f"{name}.pdf", metadata={"CreationDate": None})  # one seed, one file
        _write_figure(figure, folder / f"{name}.png", dpi=150)


def write_comparison(reproduction: Any, folder: Path) -> None:
    """Write the printed values of a published study beside ours."""
    write_atomically(folder / "comparison.csv", reproduction.to_frame().to_csv(index=False, lineterminator="\n"))


def render(result: Any, style: Format, digits: int | None) -> str:
    """A result in one of the formats."""
    if style is Format.CSV:
        return result.to_csv()
    writers = {Format.TEXT: result._to_text, Format.MARKDOWN: result.to_markdown, Format.LATEX: result.to_latex}
    return writers[style](digits=digits)


def render_list(headings: Sequence[str], rows: Iterable[Sequence[Any]], style: Format) -> str:
    """A listing, with a line for each row however long."""
    lines = [list(headings), *([escaping.one_line("" if cell is None else str(cell)) for cell in row] for row in rows)]
    if style is Format.CSV:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(map(escaping.spreadsheet, line) for line in lines)
        return text.getvalue()
    if style is Format.LATEX:
        head, *body = (" & ".join(map(escaping.latex, line)) + r" \\" for line in lines)
        begin = rf"\begin{{longtable}}{{{'l' * len(headings)}}}"
        return "\n".join([begin, r"\toprule", head, r"\midrule", *body, r"\bottomrule", r"\end{longtable}"])
    if style is Format.MARKDOWN:
        head, *body = (f"| {' | '.join(map(escaping.markdown, line))} |" for line in lines)
        return "\n".join([head, "|" + " --- |" * len(headings), *body])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
