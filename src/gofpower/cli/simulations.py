"""The simulation calls, from flags. A parameter's name says which argument of the call it is."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

import gofpower as gp

from . import flags
from .running import Call, simulation


@simulation
def crit(
    *,
    law: Annotated[str, Option("--null", "--law", metavar="KEY", help="The null law.")],
    stats: flags.Stats,
    n: flags.Sizes,
    levels: flags.Levels = None,
    center_sample: flags.Center = False,
    scale_sample: flags.Scale = False,
    model: flags.Model = None,
    lower_share: flags.LowerShare = None,
    randomize: flags.Randomize = False,
    skip_invalid: flags.SkipInvalid = False,
) -> Call:
    """Simulate critical values.

    \b
    Examples:
      gofpower crit --null laplace --stats 43 44 42 --n 10 20 50 --levels 0.1 0.05
      gofpower crit --null normal --stats normality --n 30 --seed 1 --out crit
    """
    return partial(gp.many_crit, **flags.arguments(locals()))


@simulation
def power(
    *,
    laws: flags.Laws,
    stats: flags.Stats = None,
    n: flags.Sizes = None,
    levels: flags.Levels = None,
    null: flags.Null = None,
    method: flags.Method = None,
    bootstrap: flags.Bootstrap = None,
    critval: Annotated[
        Path | None,
        Option("--critval", metavar="FILE", help="Critical values: the result.json of `crit`, or a CSV file."),
    ] = None,
    null_replicates: flags.NullReplicates = None,
    precision: flags.Precision = None,
    envelope: flags.Envelope = False,
    paired: Annotated[bool, Option("--paired", help="Rank the tests, and mark ties with the best.")] = False,
    center_sample: flags.Center = False,
    scale_sample: flags.Scale = False,
    model: flags.Model = None,
    lower_share: flags.LowerShare = None,
    randomize: flags.Randomize = False,
    skip_invalid: flags.SkipInvalid = False,
) -> Call:
    """Simulate the power of tests against laws.

    --stats and --n are needed, unless --critval supplies them.

    \b
    Examples:
      gofpower power --laws cauchy "student_t(5)" --stats shapiro_wilk 7 --n 20 50
      gofpower power --laws normal --stats 21,7 --n 20 --method direct --format csv
    """
    return partial(gp.powcomp_fast, **flags.arguments(locals()))


@simulation
def pvalues(
    *,
    law: flags.Law,
    stats: flags.Stats,
    n: flags.Size,
    pvalue_count: flags.PValueCount = None,
    method: flags.Method = None,
    bootstrap: flags.Bootstrap = None,
    null: flags.Null = None,
    model: flags.Model = None,
    skip_invalid: flags.SkipInvalid = False,
) -> Call:
    """Simulate p-values on samples from a law.

    By default there are 10,000, each from the test's own formula. With --method mc they are
    looked up among M null samples.

    \b
    Examples:
      gofpower pvalues --law normal --stats 21 7 --n 30 --out null_pvalues
      gofpower pvalues --law logistic --stats 43 --n 100 --N 500 --method mc --format csv
    """
    return partial(gp.many_pval, **flags.arguments(locals()))


@simulation
def compare(
    *,
    stat: Annotated[list[str], Option("--stat", "--stats", metavar="KEY...", help="The new test, or several.")],
    against: Annotated[
        list[str] | None, Option("--against", metavar="KEY...", help="A family or tests.  [default: normality]")
    ] = None,
    laws: flags.Laws = None,
    n: flags.Sizes = None,
    levels: flags.Levels = None,
    null: flags.Null = None,
    null_replicates: flags.NullReplicates = None,
    precision: flags.Precision = None,
    envelope: flags.Envelope = False,
    method: flags.Method = None,
    bootstrap: flags.Bootstrap = None,
    model: flags.Model = None,
    lower_share: flags.LowerShare = None,
    randomize: flags.Randomize = False,
    skip_invalid: flags.SkipInvalid = False,
) -> Call:
    """Set a test beside its rivals, and rank them.

    By default the laws are a standard set for the rivals' family, n is 20, 50 and 100, and M is 10,000.

    \b
    Examples:
      gofpower compare --stat jarque_bera --against shapiro_wilk anderson_darling --n 50
      gofpower compare --plugin mine.py --stat my_test --against normality --out ranking
    """
    return partial(gp.compare, **flags.arguments(locals()))


@simulation
def curve(
    *,
    law: flags.Law,
    stats: flags.Stats,
    over: Annotated[
        list[str], Option("--over", metavar="NAME=VALUE...", help="A parameter of the law, and its values.")
    ],
    n: flags.Sizes,
    levels: flags.Levels = None,
    null: flags.Null = None,
    method: flags.Method = None,
    bootstrap: flags.Bootstrap = None,
    null_replicates: flags.NullReplicates = None,
    precision: flags.Precision = None,
    envelope: flags.Envelope = False,
    model: flags.Model = None,
    lower_share: flags.LowerShare = None,
    randomize: flags.Randomize = False,
    skip_invalid: flags.SkipInvalid = False,
) -> Call:
    """Simulate power as a parameter of a law varies.

    \b
    Example:
      gofpower curve --law student_t --over df=2,4,8,16 --stats 21 7 --n 50 --out curve
    """
    return partial(gp.power_curve, **flags.arguments(locals()))


@simulation
def sample_size(
    *,
    laws: flags.Laws,
    stats: flags.Stats,
    power: Annotated[str | None, Option("--power", metavar="POWER", help="The power to reach.  [default: 0.8]")] = None,
    level: Annotated[str | None, Option("--level", metavar="LEVEL", help="The level.  [default: 0.05]")] = None,
    n_max: Annotated[str | None, Option("--n-max", metavar="N", help="The largest n to try.  [default: 10000]")] = None,
    null: flags.Null = None,
    method: flags.Method = None,
    bootstrap: flags.Bootstrap = None,
    lower_share: flags.LowerShare = None,
    randomize: flags.Randomize = False,
) -> Call:
    """Find the smallest n that reaches a power.

    \b
    Example:
      gofpower sample-size --laws "gamma(2)" cauchy --stats shapiro_wilk --power 0.9
    """
    return partial(gp.sample_size, **flags.arguments(locals()))
