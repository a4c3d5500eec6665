"""Test the data in a file."""

import dataclasses
import sys
from typing import Annotated, Any

from typer import Argument, Context, Option

import gofpower as gp

from . import flags
from .exits import say
from .flags import Format
from .running import Call, simulation

_MANY_VALUES = 50_000


def _read(file: str, column: str | None, **options: Any) -> "gp.Column":
    if file == "-" and sys.stdin is None:
        raise ValueError("standard input is closed")
    try:
        return gp.read_column(sys.stdin.buffer if file == "-" else file, column, **options)
    except ValueError as error:
        message = str(error)
        for option in ("column", *options):
            message = message.replace(f"et {option} to ", f"et --{option} to ")
        raise ValueError(f"{'standard input' if file == '-' else file}: {message}") from None


def _account(data: "gp.Column") -> str:
    origin = "" if data.name is None else f" from column {data.name!r}"
    values = f"{data.values.size} value{'s' * (data.values.size != 1)}"
    return f"Read {values}{origin}; {data.empty} {'cell was' if data.empty == 1 else 'cells were'} empty or NA."


@simulation
def test(
    *,
    context: Context,
    file: Annotated[str, Argument(metavar="FILE", help="CSV, TSV, plain text or xlsx; - is standard input.")],
    column: Annotated[
        str | None, Option("--column", metavar="NAME", help="A name, or a number from 1.  [default: the numeric one]")
    ] = None,
    stats: flags.Stats = None,
    null: flags.Null = None,
    skip_invalid: flags.SkipInvalid = False,
    sheet: Annotated[str | None, Option("--sheet", metavar="NAME", help="A workbook's sheet, or its number.")] = None,
    header: Annotated[
        int | None, Option("--header", min=0, metavar="ROW", help="The row of column names; 0 if there is none.")
    ] = None,
    delimiter: Annotated[
        str | None, Option("--delimiter", metavar="MARK", help="What separates cells: a character, tab or space.")
    ] = None,
    decimal: Annotated[str | None, Option("--decimal", metavar="MARK", help="The decimal mark, . or ,")] = None,
    encoding: Annotated[str | None, Option("--encoding", metavar="NAME", help="Such as cp1251.")] = None,
) -> Call:
    """Test a column of a data file.

    Prints each test's statistic and p-value, and one overall p-value that allows for having
    tried them all. By default the tests are the normality family, and M is 10,000. The file's
    layout is found from its content: the flags for it are needed only where a message asks.

    \b
    Examples:
      gofpower test data.csv --column weight
      gofpower test data.xlsx --sheet 2 --stats laplace --out results
      echo 1 2 2 3 5 8 9 14 15 27 28 44 | gofpower test - --stats shapiro_wilk 7
    """
    chosen = flags.arguments({"stats": stats, "null": null, "skip_invalid": skip_invalid})
    data = _read(file, column, sheet=sheet, header=header, delimiter=delimiter, decimal=decimal, encoding=encoding)
    notes = (_account(data), *data.notes)

    def call(**options: Any) -> "gp.Battery":
        if data.values.size > _MANY_VALUES and "M" not in options:
            say(f"Simulating 10,000 samples of {data.values.size:,} values takes long. A smaller --M is quicker.")
        result = gp.battery(data.values, **chosen, **options)
        if Format(context.params["style"]) is Format.CSV:  # the other formats print the notes
            say("\n".join(notes))
        return dataclasses.replace(result, design=dataclasses.replace(result.design, notes=notes + result.design.notes))

    return call
