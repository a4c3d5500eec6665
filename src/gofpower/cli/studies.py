"""Run a study file, or a published study."""

from functools import partial
from typing import Annotated

from typer import Argument, Context, Exit, Option

import gofpower as gp

from . import flags, output
from .exits import show
from .flags import Format
from .running import Call, StudyCall, simulation


@simulation
def run(
    *,
    study: Annotated[str, Argument(metavar="STUDY.toml", help="A study file, or a published study's name.")],
    n: flags.Sizes = None,
    levels: flags.Levels = None,
    method: flags.Method = None,
    null_replicates: flags.NullReplicates = None,
    pvalue_count: flags.PValueCount = None,
    precision: flags.Precision = None,
) -> Call:
    """Run a study file.

    A flag takes the place of the file's key.

    \b
    Examples:
      gofpower run study.toml --M 1000
      gofpower run study.toml --checkpoint work --out results
    """
    overrides = flags.arguments(locals())
    return StudyCall(gp.Study.read(overrides.pop("study")), overrides)


def _listing(style: Format) -> str:
    studies = gp.published_studies()
    headings = ["name", "kind", "printed", "title", "citation"]
    if style is not Format.TEXT:
        return output.render_list(headings, studies.reset_index()[headings].itertuples(index=False), style)
    return "\n".join(
        f"{name:<26}{study.title}{f' ({study.printed} printed values)' * bool(study.printed)}\n{'':<26}{study.citation}"
        for name, study in studies.iterrows()
    )


@simulation
def reproduce(
    *,
    context: Context,
    name: Annotated[str | None, Argument(metavar="NAME", help="A published study.")] = None,
    listing: Annotated[bool, Option("--list", help="List the published studies and exit.")] = False,
    design: Annotated[bool, Option("--show", help="Print the study file and exit.")] = False,
) -> Call:
    """Run a published study.

    If the package has the paper's printed values, they are shown beside ours, with a count of
    the cells that agree.

    \b
    Examples:
      gofpower reproduce --list
      gofpower reproduce power_jss_table3
      gofpower reproduce gel2008_table1 --show > study.toml
    """
    if listing:
        style = Format(context.params["style"])
        output.present(_listing(style), style)
        raise Exit
    if name is None:
        raise ValueError("name a published study. 'gofpower reproduce --list' shows them")
    from ..studies.study import published_path

    path = published_path(name)
    if design:
        show(path.read_text("utf-8"), is_file=True)
        raise Exit
    return partial(gp.reproduce, name)
