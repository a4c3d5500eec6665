"""The types and the help text of the parameters that the simulations share."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, TypeVar

from ..catalog.keys import NullKey
from ..common.docstrings import SharedParameters
from ..engine.options import Folder, Seed
from ..engine.progress import ProgressChoice
from ..engine.regression import Regression
from ..results.critical_values import CriticalValues
from .data_parameters import data_parameters

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")

Method: TypeAlias = Literal["mc", "direct"]

Frame: TypeAlias = "pd.DataFrame | Sequence[Mapping[str, Any]] | Mapping[str, Any]"
"""A frame, a list of its rows, or a mapping of its columns."""


class PowerOptions(TypedDict, total=False):
    """The arguments that `compare` and `power_curve` hand to `powcomp_fast`."""

    M_null: int | None
    critval: "CriticalValues | Frame | None"
    null: NullKey | None
    method: Method
    bootstrap: int | None
    precision: float | None
    paired: bool
    envelope: bool
    center_sample: bool
    scale_sample: bool
    model: Regression | None
    lower_share: float
    randomize: bool
    skip_invalid: bool
    seed: Seed
    n_jobs: int | None
    progress: ProgressChoice
    checkpoint: Folder


_ENTRIES: SharedParameters = SharedParameters(
    """
    law : law
        A name, a number, a call as text such as "gamma(2)", a `Law`, a SciPy distribution, or a function
        `draw(rng, size)`.
    laws : law, list of laws, or dict
        The laws to draw from, each in any form that `law` takes. A dict groups lists of them under headings.
    stat : statistic
        A name, a number, a call as text such as "epps_pulley(alpha=0.7)", a `Statistic`, or a function of one sample.
    stats : statistic or list of statistics
        The tests, each in any form that `stat` takes. A family of tests, such as "normality", "exponentiality" or
        "weibull", stands for its members.
    n : int or list of int
        The sample sizes.
    levels : float or list of float, default 0.05
        The significance levels, each between 0 and 1.
    null : law or FittedFamily, optional
        The law under which critical values are simulated, or a result of `fitted`. By default, each statistic's own.
    method : {"mc", "direct"}, default "mc"
        "mc" decides by critical values. "direct" rejects when a test's own p-value is at most the level.
    bootstrap : int, optional
        Under a fitted null, the number B of bootstrap samples for each sample, which is then rejected by its own
        Monte Carlo p-value. By default one is drawn for each, and they are pooled (warp speed).
    center_sample : bool, default False
        Subtract each sample's own mean.
    scale_sample : bool, default False
        Divide each sample by its own standard deviation.
    model : Regression, optional
        A result of `regression`. The law then gives the errors, and the tests see their least-squares residuals.
    lower_share : float, default 0.5
        The part of the level that a two-sided test puts in its lower tail.
    randomize : bool, default False
        Let a value equal to the critical value reject with the chance that makes the level exact.
    skip_invalid : bool, default False
        Leave a statistic's cells empty where n is out of its range, instead of raising an error.
    seed : int or numpy.random.Generator, optional
        Fixes the samples. By default a fresh seed is drawn, and recorded in the result.
    n_jobs : int, optional
        The number of workers, or -1 for all the cores. By default, what is fastest. The numbers do not depend on it.
    progress : bool or callable, optional
        By default a bar appears on a terminal or in a notebook once the job is slow. True and False force that.
        A function is called with the share done, and stops the run if it raises.
    checkpoint : str or path-like, optional
        A folder in which finished work is kept, so that running the call again resumes it.
    """,
    data_parameters,
)


def shared(documented: T) -> T:
    """Fill a docstring from the entries. It is a function so that mypy knows the calls' types in any order."""
    return _ENTRIES(documented)
