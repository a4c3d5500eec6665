"""The published studies, and how our numbers compare with the printed ones."""

import dataclasses
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ..catalog.law import law
from ..catalog.statistic import stat
from ..common.checks import probability
from ..engine.options import Folder, Seed, replicates
from ..engine.progress import ProgressChoice
from ..results.power_table import PowerTable
from ..simulation.parameters import shared
from .printed_values import PrintedTable, PrintedValue, read_printed
from .side_by_side import PrintedCell, SideBySide
from .study import Study, published_names, published_path

if TYPE_CHECKING:
    import pandas as pd

PRINTED = Path(__file__).with_name("printed")
STANDARD_ERRORS = 4
_FEWEST_BEYOND = 30
"""With fewer null values beyond a critical value, its slope is measured in a larger run."""

_Rows: TypeAlias = Mapping[tuple[str | None, int, float, str], Any]


@dataclass(frozen=True, repr=False)
class Reproduction:
    """A published study run again, from `reproduce`.

    Attributes
    ----------
    result
        What `run_study` returns for it.

    See Also
    --------
    reproduce : The call that returns one.

    Examples
    --------
    >>> import gofpower as gp
    >>> found = gp.reproduce("power_jss_table2", M=10_000)
    >>> found.verdict[:20]
    '48 of 48 cells agree'
    """

    result: Any
    _cells: tuple[PrintedCell, ...]
    _credit: str | None = None

    @property
    def compared(self) -> int:
        """The number of printed values. It is 0 if the package has none for this study."""
        return len(self._cells)

    @property
    def agreeing(self) -> int:
        """How many of them are within the tolerance of ours."""
        return sum(cell.agrees for cell in self._cells)

    @property
    def verdict(self) -> str:
        """The count, as a sentence."""
        if not self._cells:
            return "The package has no printed values for this study, so nothing was compared with the paper."
        return (
            f"{self.agreeing} of {self.compared} cells agree with the printed values, to within {STANDARD_ERRORS} "
            "standard errors of the difference plus half a unit of the last printed digit."
        ) + " Those are second-hand, and have not been checked against the paper." * bool(self._credit)

    @property
    def notes(self) -> tuple[str, ...]:
        """Where second-hand values were copied from, and why cells differ, as far as that is known."""
        reasons = Counter(cell.remark for cell in self._cells if cell.remark)
        explained = (f"{remark} Cells that differ so: {count}." for remark, count in reasons.items())
        return (*filter(None, [self._credit]), *explained)

    def to_frame(self) -> "pd.DataFrame":
        """The printed values beside ours, with a row for each.

        Returns
        -------
        pandas.DataFrame
            `law`, `n`, `level` and `stat`; the `printed` value and `ours`; the `tolerance`, and whether the cell
            `agrees`. For a second-hand table, `remark` says why a cell differs, if that is known.

        See Also
        --------
        verdict : The count of cells that agree.

        Examples
        --------
        >>> import gofpower as gp
        >>> found = gp.reproduce("power_jss_table2", M=10_000)
        >>> bool(found.to_frame().agrees.all())
        True
        """
        import pandas as pd

        frame = pd.DataFrame(self._cells, columns=PrintedCell._fields).astype({"printed": float})
        return frame if self._credit else frame.drop(columns="remark")

    @property
    def _side_by_side(self) -> SideBySide:
        design = dataclasses.replace(self.result.design, title=None, notes=())
        return SideBySide(design, self._cells, isinstance(self.result, PowerTable), (self.verdict, *self.notes))

    def __repr__(self) -> str:
        return f"{self.result}\n\n{self._side_by_side if self._cells else self.verdict}"


def _printed(name: str) -> PrintedTable:
    return read_printed(PRINTED / f"{name}.csv")


def _around(level: float, kind: str) -> tuple[float, float]:
    """The two levels between which a slope is measured."""
    step = level / 5 if kind == "power" else min(level, 1 - level) / 4
    return probability("level", level - step), probability("level", level + step)


def _value(row: Any) -> float:
    """The power in a row, or the critical value of a one-sided test."""
    return row.power if hasattr(row, "power") else row.crit_left if math.isnan(row.crit_right) else row.crit_right


def _variance(row: Any, printed: float, printed_M: float, slope: float) -> float:
    """Of the printed value less ours. The paper is taken to have used as many null samples as replicates."""
    of_quantile = slope**2 * row.level * (1 - row.level)
    if not hasattr(row, "power"):
        return of_quantile * (1 / printed_M + 1 / row.replicates)
    pooled = (printed * printed_M + row.power * row.replicates + 2) / (printed_M + row.replicates + 4)
    of_samples = pooled * (1 - pooled) * (1 / printed_M + 1 / row.replicates)
    return of_samples + (of_quantile * (1 / printed_M + 1 / row.null_replicates) if row.null_replicates else 0)


def _by_cell(result: Any) -> _Rows:
    return {(getattr(row, "law", None), row.n, row.level, row.stat): row for row in result._rows}


def _compared(line: PrintedValue, rows: _Rows, neighbours: _Rows, kind: str, printed_M: float) -> PrintedCell:
    sampled, statistic = str(law(line.law)), str(stat(line.stat))
    low, high = _around(line.level, kind)
    place = sampled if kind == "power" else None
    row = rows[place, line.n, line.level, statistic]
    below, above = (neighbours[place, line.n, each, statistic] for each in (low, high))
    printed, ours = float(line.value), (_value(row) - line.shift) * line.scale
    variance = _variance(row, printed, printed_M, line.scale * (_value(above) - _value(below)) / (high - low))
    last_digit = 10.0 ** int(Decimal(line.value).as_tuple().exponent)
    tolerance = STANDARD_ERRORS * math.sqrt(variance) + last_digit / 2
    agrees = abs(printed - ours) <= tolerance
    remark = "" if agrees else line.remark
    return PrintedCell(sampled, line.n, line.level, statistic, line.value, ours, tolerance, agrees, remark)


@shared
def reproduce(
    name: str,
    *,
    M: int | None = None,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> Reproduction:
    """Run a published study, and set its printed values, if the package has them, beside ours.

    A cell agrees if the two differ by at most 4 standard errors plus half a unit of the last printed digit. The
    error counts the replicates of both runs, and the simulated critical values of both.

    Parameters
    ----------
    name : str
        One of the names in `published_studies`.
    M : int, optional
        The number of samples. By default, the study's own.
    seed : int or numpy.random.Generator, optional
        By default, the study's own.
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    Reproduction
        It holds the `result` and a `verdict`. Its frame has the columns `law`, `n`, `level`, `stat`, `printed`, `ours`,
        `tolerance` and `agrees`.

    See Also
    --------
    run_study : Run it with other laws, tests or sample sizes.
    published_studies : The list of names.

    Examples
    --------
    >>> import gofpower as gp
    >>> found = gp.reproduce("power_jss_table2", M=10_000)
    >>> found.agreeing, found.compared
    (48, 48)
    """
    path = published_path(name)
    study, printed = Study.from_toml(path.read_bytes(), path.stem), _printed(path.stem)
    options = {"M": M, "seed": seed, "n_jobs": n_jobs, "progress": progress, "checkpoint": checkpoint}
    if not printed.values:
        return Reproduction(study.run(**options), ())
    keys = study.to_dict()
    levels = [x for level in keys["levels"] for x in (level, *_around(level, study.kind))]
    enough = math.ceil(_FEWEST_BEYOND / min(min(level, 1 - level) for level in keys["levels"]))
    if study.kind == "critical_values" and replicates("M", keys["M"] if M is None else M) < enough:
        result = study.run(**options)
        wider = study.run(levels=levels, M=enough, seed=result.seed, n_jobs=n_jobs, progress=False)
    else:
        # More levels cost no more samples, and leave the study's own cells as they are.
        wider = study.run(levels=levels, **options)
        result = dataclasses.replace(wider, _rows=tuple(row for row in wider._rows if row.level in keys["levels"]))
    rows, neighbours, printed_M = _by_cell(result), _by_cell(wider), printed.replicates or keys["M"]
    cells = tuple(_compared(line, rows, neighbours, study.kind, printed_M) for line in printed.values)
    return Reproduction(result, cells, printed.credit)


def published_studies() -> "pd.DataFrame":
    """List the published studies in the package.

    Returns
    -------
    pandas.DataFrame
        Indexed by name, with the columns `kind`, `title`, `citation`, `caveats`, and the count of `printed` values.

    See Also
    --------
    reproduce, run_study : Run one.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.published_studies().loc["gel2008_table1", "kind"]
    'power'
    """
    import pandas as pd

    studies = {name: Study.read(published_path(name)) for name in published_names()}
    rows = [
        (name, study.kind, study.title, study.citation, study.caveats, len(_printed(name).values))
        for name, study in studies.items()
    ]
    return pd.DataFrame(rows, columns=["name", "kind", "title", "citation", "caveats", "printed"]).set_index("name")
