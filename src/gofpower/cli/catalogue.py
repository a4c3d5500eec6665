"""List and describe the laws and statistics, and draw samples."""

from typing import Annotated, Any

from typer import Argument, Option

import gofpower as gp

from . import flags, output, plugins
from .exits import say, show
from .flags import Format

Key = Annotated[str | None, Argument(metavar="KEY", help="The name or number of an entry to describe.")]


def _list(rows: list[dict[str, Any]], columns: tuple[str, ...], style: Format) -> None:
    output.present(output.render_list(columns, ([row.get(column) for column in columns] for row in rows), style), style)


def _describe(entry: Any, style: Format) -> None:
    if style not in (Format.TEXT, Format.MARKDOWN):
        raise ValueError(f"--format must be text or markdown to describe one entry, not {style.value}")
    output.present(str(entry) if style is Format.TEXT else entry._to_markdown(), style)


def laws(key: Key = None, plugin: flags.Plugins = None, style: flags.FormatChoice = Format.TEXT) -> None:
    """List the laws, or describe one.

    \b
    Examples:
      gofpower laws
      gofpower laws gamma
    """
    from ..catalog.index import law_rows

    plugins.load(plugin)
    if key is None:
        _list(law_rows(), ("index", "name", "params", "title"), style)
    else:
        _describe(gp.help_law(key), style)


def stats(key: Key = None, plugin: flags.Plugins = None, style: flags.FormatChoice = Format.TEXT) -> None:
    """List the statistics or a family, or describe one.

    \b
    Examples:
      gofpower stats
      gofpower stats uniformity
      gofpower stats shapiro_wilk
    """
    from ..catalog.definition import is_family
    from ..catalog.index import family_rows, stat_rows

    plugins.load(plugin)
    if key is None or is_family(key):
        rows = stat_rows() if key is None else family_rows(key)
        _list(rows, ("index", "name", "family", "params", "title"), style)
    else:
        _describe(gp.help_stat(key), style)


def sample(
    law: flags.Law,
    n: flags.Size,
    replicates: Annotated[str | None, Option("--M", metavar="COUNT", help="Draw this many samples.")] = None,
    seed: flags.Seed = None,
    center_sample: flags.Center = False,
    scale_sample: flags.Scale = False,
    plugin: flags.Plugins = None,
    style: flags.FormatChoice = Format.TEXT,
) -> None:
    """Draw samples from a law.

    One sample has a value on each line. With --M, each line is a sample. Every format but text
    has a row of headings.

    \b
    Examples:
      gofpower sample --law "gamma(2, rate=0.5)" --n 10 --seed 1
      gofpower sample --law cauchy --n 20 --M 1000 --format csv > samples.csv
    """
    keywords = flags.arguments(locals() | {"plugin": None, "style": None})
    from ..engine.options import fresh_seed

    plugins.load(plugin)
    keywords.setdefault("seed", fresh_seed())
    with plugins.stdout_to_stderr():
        drawn = gp.gensample(**keywords)
    rows = drawn.reshape(len(drawn), -1)
    headings = ["x"] if replicates is None else [f"x{k + 1}" for k in range(rows.shape[1])]
    if style in (Format.MARKDOWN, Format.LATEX):
        output.present(output.render_list(headings, rows.tolist(), style), style)
    else:
        separator, step = "," if style is Format.CSV else " ", max(1, 100_000 // rows.shape[1])
        if style is Format.CSV:
            show(",".join(headings))
        for start in range(0, len(rows), step):  # in pieces, since text takes several times the memory of numbers
            show("\n".join(separator.join(map(repr, row)) for row in rows[start : start + step].tolist()))
    if seed is None:
        say(f"seed = {keywords['seed']}")
