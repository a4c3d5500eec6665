"""Results on standard output, and in the folder of `--out`."""

import csv
import errno
import io
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import gofpower as gp

from ..common.atomic_write import check_writable, write_atomically
from ..common.printable import printable
from ..tables.formats import escaping
from .exits import say, show
from .flags import Format

Writer = Callable[[Path], object]

FILES = ("result.json", "table.csv", "table.tex", "figure.pdf", "figure.png", "discrepancy.pdf", "discrepancy.png")


def prepare(folder: Path) -> None:
    """Make the folder, and find out now, not after a long run, whether results can be written to it."""
    try:
        if folder.exists() and not folder.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, "it is a file")
        folder.mkdir(parents=True, exist_ok=True)
        check_writable(folder)
    except OSError as error:
        raise ValueError(f"--out cannot use {folder} as a folder: {os.strerror(error.errno or 0)}") from None
    for name in FILES:
        if (folder / name).is_dir():
            raise ValueError(f"--out cannot write {folder / name}: it is a folder")


def _write_figure(figure: Any, path: Path, **options: Any) -> None:
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix[1:], **options)
    write_atomically(path, content.getvalue())


def _files(result: Any, table: Mapping[str, Any]) -> Iterator[tuple[str, Writer]]:
    yield "result.json", result.save
    yield "table.csv", result.to_csv
    yield "table.tex", partial(result.to_latex, **table)
    try:
        figures = {"figure": result.plot()}
        if isinstance(result, gp.PValues) and not isinstance(result, gp.SizePower):
            figures["discrepancy"] = result.plot(kind="discrepancy")
    except ValueError as error:  # the numbers are safe, so a result that cannot be drawn is no failure
        say(f"Warning: no figure was written: {error}")
        return
    for name, figure in figures.items():
        yield f"{name}.pdf", partial(_write_figure, figure, metadata={"CreationDate": None})  # one seed, one file
        yield f"{name}.png", partial(_write_figure, figure, dpi=150)


def write(result: Any, folder: Path, table: Mapping[str, Any], more: Mapping[str, Writer]) -> None:
    """Write a result's files, and `more`. Each appears whole or not at all, and one that is in use stops no other."""
    refused = []
    for name, writer in chain(_files(result, table), more.items()):
        try:
            writer(folder / name)
        except PermissionError as error:
            refused.append(f"{folder / name}: {error.strerror}")
    if refused:
        raise ValueError("\n".join(refused))


def write_comparison(reproduction: Any, path: Path) -> None:
    """Write the printed values of a published study beside ours."""
    write_atomically(path, reproduction.to_frame().to_csv(index=False, lineterminator="\n"))


def present(text: str, style: Format) -> None:
    """Print what was rendered. All formats but text are files, and so UTF-8."""
    show(text, is_file=style is not Format.TEXT)


def render(result: Any, style: Format, table: Mapping[str, Any]) -> str:
    """A result in one of the formats, with those options of `table` that the format has."""
    from ..results.table_options import EVERY_FORMAT

    if style is Format.CSV:
        return result.to_csv()
    if style is Format.LATEX:
        return result.to_latex(**table)
    writer = result._to_text if style is Format.TEXT else result.to_markdown
    return writer(**{name: value for name, value in table.items() if name in EVERY_FORMAT})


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
    lines = [list(map(printable, line)) for line in lines]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
