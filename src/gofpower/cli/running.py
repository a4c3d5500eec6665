"""What the commands that simulate have in common: flags, plug-ins, the cluster and the output."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import gofpower as gp

from . import cluster, flags, output, plugins
from .exits import say, show
from .flags import Format
from .table_flags import table_options

Call = Callable[..., Any]
"""A call of the library that still lacks M, the seed, and the keywords that say how to run."""


_OF_THE_PAGE = ("digits", "width", "font_size")
"""The table options that also suit the tables that follow a result's own."""


@dataclass(frozen=True)
class StudyCall:
    """The `Call` of a study file, which may also say how its table is laid out."""

    study: "gp.Study"
    overrides: Mapping[str, Any]

    def __call__(self, **options: Any) -> Any:
        return self.study.run(**self.overrides, **options)


def _ranking(result: Any, include_size: bool) -> Any:
    """The ranking of a table whose tests are paired, or None."""
    if not (isinstance(result, gp.PowerTable) and result._correlations and len(result.design.stats) > 1):
        return None
    from .ranking import Ranking

    return Ranking.of(result, include_size)


def _deliver(outcome: Any, style: Format, table: Mapping[str, Any], out: Path | None) -> None:
    """Table options that do not suit the result are an error, but only once it has been delivered without them."""
    from ..results.table_options import EVERY_FORMAT

    result = outcome.result if isinstance(outcome, gp.Reproduction) else outcome
    options = {name: value for name, value in table.items() if name != "names"}
    try:
        result = result.relabel(table["names"]) if "names" in table else result
        if set(options).difference(_OF_THE_PAGE):
            result.to_html(**{name: value for name, value in options.items() if name in (*EVERY_FORMAT, "shade")})
    except ValueError:
        _show(outcome, result, style, {name: options[name] for name in _OF_THE_PAGE if name in options}, out)
        raise
    _show(outcome, result, style, options, out)


def _show(outcome: Any, result: Any, style: Format, table: Mapping[str, Any], out: Path | None) -> None:
    reproduced, ranking = isinstance(outcome, gp.Reproduction), _ranking(result, table.get("include_size", False))
    page = {name: table[name] for name in _OF_THE_PAGE if name in table}
    may_follow = style is not Format.CSV and not (style is Format.LATEX and table.get("standalone"))
    more: dict[str, output.Writer] = {} if ranking is None else {"ranking.csv": ranking.to_csv}
    if reproduced and outcome.compared:
        more["comparison.csv"] = functools.partial(output.write_comparison, outcome)
    try:  # the files come first, since the reader of standard output may have gone
        if out is not None:
            output.write(result, out, table, more)
    finally:
        output.present(output.render(result, style, table), style)
    if ranking is not None and may_follow and not result.design.proposed:  # a comparison shows its own
        output.present("\n" + output.render(ranking, style, page), style)
    if reproduced and outcome.compared and may_follow:
        output.present("\n" + output.render(outcome._side_by_side, style, page), style)
    elif reproduced and style is Format.TEXT:
        show("\n" + outcome.verdict)
    elif reproduced:
        say(outcome.verdict)


def _simulate(
    prepare: Callable[..., Call],
    /,
    *,
    replicates: flags.Replicates = None,
    seed: flags.Seed = None,
    jobs: flags.Jobs = None,
    checkpoint: flags.Checkpoint = None,
    scheduler: flags.Scheduler = None,
    plugin: flags.Plugins = None,
    progress: flags.Progress = None,
    style: flags.FormatChoice = Format.TEXT,
    out: flags.Out = None,
    **own: Any,
) -> None:
    from ..results.table_options import check_table_options

    options = flags.arguments({"replicates": replicates, "seed": seed, "jobs": jobs, "checkpoint": checkpoint})
    plugins.load(plugin)
    table = table_options(**{name: own.pop(name) for name in inspect.signature(table_options).parameters})
    check_table_options(table)
    call = prepare(**own)
    if isinstance(call, StudyCall):
        table = {**call.study.table, **table}
    if out is not None:
        output.prepare(out)
    with plugins.stdout_to_stderr(), cluster.connected(scheduler):
        outcome = call(**options, progress=progress)
    _deliver(outcome, style, table, out)
    if style is Format.CSV and seed is None:  # the other formats state it
        say(f"seed = {(outcome.result if isinstance(outcome, gp.Reproduction) else outcome).seed}")


def simulation(prepare: Callable[..., Call]) -> Callable[..., None]:
    """Make a command, with the shared flags, from a function that turns its own flags into a `Call`."""

    @functools.wraps(prepare)
    def command(**given: Any) -> None:
        _simulate(prepare, **given)

    listed = [
        p for function in (prepare, _simulate, table_options) for p in inspect.signature(function).parameters.values()
    ]
    named = [p for p in listed if p.kind is p.KEYWORD_ONLY]
    command.__signature__ = inspect.Signature(named)  # type: ignore[attr-defined]
    command.__annotations__ = {p.name: p.annotation for p in named}
    return command
