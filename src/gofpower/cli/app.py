"""The list of commands."""

from typing import Annotated

import typer

from ..common.version import __version__
from . import catalogue, compiling, data, gui, simulations, studies
from .exits import show
from .lists import CommandWithLists

COMMANDS = (
    catalogue.laws,
    catalogue.stats,
    catalogue.sample,
    simulations.crit,
    simulations.power,
    simulations.pvalues,
    simulations.compare,
    simulations.curve,
    simulations.sample_size,
    studies.run,
    studies.reproduce,
    data.test,
    gui.gui,
)

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


@app.callback(invoke_without_command=True)
def gofpower(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Monte Carlo power studies of goodness-of-fit tests.

    \b
    Examples:
      gofpower stats normality
      gofpower crit --null laplace --stats 43 44 --n 20 50
      gofpower power --laws cauchy "student_t(5)" --stats shapiro_wilk 7 --n 20 50
      gofpower reproduce power_jss_table3
      gofpower run study.toml --out results
      gofpower test data.csv --column weight
    """
    if version or context.invoked_subcommand is None:
        show(f"gofpower {__version__}" if version else context.get_help())
        raise typer.Exit


for command in COMMANDS:
    app.command(cls=CommandWithLists)(command)
app.command("compile")(compiling.compile_kernels)
