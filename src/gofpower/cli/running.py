"""What the commands that simulate have in common: flags, plug-ins, the cluster and the output."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import gofpower as gp

from . import cluster, flags, output, plugins
from .exits import say, show
from .flags import Format

Call = Callable[..., Any]
"""A call of the library that still lacks M, the seed, and the keywords that say how to run."""


def _ranking(result: Any) -> Any:
    """The ranking of a table whose tests are paired, or None."""
    if not (isinstance(result, gp.PowerTable) and result._correlations and len(result.design.stats) > 1):
        return None
    from .ranking import Ranking

    return Ranking.of(result)


def _deliver(outcome: Any, style: Format, digits: int | None, out: Path | None) -> None:
    reproduced = isinstance(outcome, gp.Reproduction)
    result = outcome.result if reproduced else outcome
    ranking = _ranking(result)
    more: dict[str, output.Writer] = {} if ranking is None else {"ranking.csv": ranking.to_csv}
    if reproduced and outcome.compared:
        more["comparison.csv"] = functools.partial(output.write_comparison, outcome)
    try:  # the files come first, since the reader of standard output may have gone
        if out is not None:
            output.write(result, out, digits, more)
    finally:
        output.present(output.render(result, style, digits), style)
    if ranking is not None and style is not Format.CSV:
        output.present("\n" + output.render(ranking, style, digits), style)
    if reproduced and outcome.compared and style is not Format.CSV:
        output.present("\n" + output.render(outcome._side_by_side, style, digits), style)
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
    digits: flags.Digits = None,
    out: flags.Out = None,
    **own: Any,
) -> None:
    options = flags.arguments({"replicates": replicates, "seed": seed, "jobs": jobs, "checkpoint": checkpoint})
    plugins.load(plugin)
    call = prepare(**own)
    if out is not None:
        output.prepare(out)
    with plugins.stdout_to_stderr(), cluster.connected(scheduler):
        outcome = call(**options, progress=progress)
    _deliver(outcome, style, digits, out)
    if style is Format.CSV and seed is None:  # the other formats state it
        say(f"seed = {(outcome.result if isinstance(outcome, gp.Reproduction) else outcome).seed}")


def simulation(prepare: Callable[..., Call]) -> Callable[..., None]:
    """Make a command, with the shared flags, from a function that turns its own flags into a `Call`."""

    @functools.wraps(prepare)
    def command(**given: Any) -> None:
        _simulate(prepare, **given)

    listed = [p for function in (prepare, _simulate) for p in inspect.signature(function).parameters.values()]
    named = [p for p in listed if p.kind is p.KEYWORD_ONLY]
    command.__signature__ = inspect.Signature(named)  # type: ignore[attr-defined]
    command.__annotations__ = {p.name: p.annotation for p in named}
    return command
