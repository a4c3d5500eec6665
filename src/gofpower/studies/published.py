"""The published studies, and how our numbers compare with the printed ones."""

import csv
import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..catalog.law import law
from ..catalog.statistic import stat
from ..common.checks import probability
from ..results.power_table import PowerTable
from .side_by_side import PrintedCell, SideBySide
from .study import Study, published_names, published_path

if TYPE_CHECKING:
    import pandas as pd

PRINTED = Path(__file__).with_name("printed")
STANDARD_ERRORS = 4


@dataclass(frozen=True, repr=False)
class Reproduction:
    """A published study run again, from `reproduce`.

    Attributes
    ----------
    result
        What `run_study` returns for it.
    """

    result: Any
    _cells: tuple[PrintedCell, ...]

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
        )

    def to_frame(self) -> "pd.DataFrame":
        """A row for each printed value: `law, n, level, stat, printed, ours, tolerance, agrees`."""
        import pandas as pd

        return pd.DataFrame(self._cells, columns=PrintedCell._fields).astype({"printed": float})

    @property
    def _side_by_side(self) -> SideBySide:
        design = dataclasses.replace(self.result.design, title=None, notes=())
        return SideBySide(design, self._cells, isinstance(self.result, PowerTable), self.verdict)

    def __repr__(self) -> str:
        return f"{self.result}\n\n{self._side_by_side if self._cells else self.verdict}"


def _printed_values(name: str) -> list[dict[str, str]]:
    path = PRINTED / f"{name}.csv"
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def _around(level: float, kind: str) -> tuple[float, float]:
    """The two levels between which a slope is measured."""
    step = level / 5 if kind == "power" else min(level, 1 - level) / 4
    return probability("level", level - step), probability("level", level + step)


def _value(row: Any) -> float:
    """The power in a row, or the critical value of a one-sided test."""
    return row.power if hasattr(row, "power") else row.crit_left if math.isnan(row.crit_right) else row.crit_right


def _variance(row: Any, printed: float, printed_M: int, slope: float) -> float:
    """Of the printed value less ours. The paper is taken to have used as many null samples as replicates."""
    of_quantile = slope**2 * row.level * (1 - row.level)
    if not hasattr(row, "power"):
        return of_quantile * (1 / printed_M + 1 / row.replicates)
    pooled = (printed * printed_M + row.power * row.replicates + 2) / (printed_M + row.replicates + 4)
    of_samples = pooled * (1 - pooled) * (1 / printed_M + 1 / row.replicates)
    return of_samples + (of_quantile * (1 / printed_M + 1 / row.null_replicates) if row.null_replicates else 0)


def _compared(line: Mapping[str, str], rows: Mapping[Any, Any], kind: str, printed_M: int) -> PrintedCell:
    sampled, n, level, statistic = str(law(line["law"])), int(line["n"]), float(line["level"]), str(stat(line["stat"]))
    low, high = _around(level, kind)
    row, below, above = (rows[sampled, n, each, statistic] for each in (level, low, high))
    printed, ours = float(line["value"]), _value(row)
    variance = _variance(row, printed, printed_M, (_value(above) - _value(below)) / (high - low))
    last_digit = 10.0 ** int(Decimal(line["value"]).as_tuple().exponent)
    tolerance = STANDARD_ERRORS * math.sqrt(variance) + last_digit / 2
    return PrintedCell(sampled, n, level, statistic, line["value"], ours, tolerance, abs(printed - ours) <= tolerance)


def reproduce(
    name: str,
    *,
    M: int | None = None,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: Any = None,
    checkpoint: Any = None,
) -> Reproduction:
    """Run a published study, and set its printed values, if the package has them, beside ours.

    A cell agrees if the two differ by at most 4 standard errors plus half a unit of the last printed digit. The
    error counts the replicates of both runs, and the simulated critical values of both.

    Examples
    --------
    >>> found = reproduce("power_jss_table2", M=10_000)
    >>> found.agreeing, found.compared
    (48, 48)
    """
    path = published_path(name)
    study, lines = Study.from_toml(path.read_bytes(), path.stem), _printed_values(path.stem)
    options = {"M": M, "seed": seed, "n_jobs": n_jobs, "progress": progress, "checkpoint": checkpoint}
    if not lines:
        return Reproduction(study.run(**options), ())
    keys = study.to_dict()
    # More levels cost no more samples, and leave the study's own cells as they are.
    wider = study.run(levels=[x for level in keys["levels"] for x in (level, *_around(level, study.kind))], **options)
    null = wider.design.laws[0].key
    rows = {(getattr(row, "law", null), row.n, row.level, row.stat): row for row in wider._rows}
    result = dataclasses.replace(wider, _rows=tuple(row for row in wider._rows if row.level in keys["levels"]))
    return Reproduction(result, tuple(_compared(line, rows, study.kind, keys["M"]) for line in lines))


def published_studies() -> "pd.DataFrame":
    """The studies in the package, by name: `kind`, `title`, `citation`, `caveats`, and the count of `printed` values.

    Examples
    --------
    >>> published_studies().loc["gel2008_table1", "kind"]
    'power'
    """
    import pandas as pd

    studies = {name: Study.read(published_path(name)) for name in published_names()}
    rows = [
        (name, study.kind, study.title, study.citation, study.caveats, len(_printed_values(name)))
        for name, study in studies.items()
    ]
    return pd.DataFrame(rows, columns=["name", "kind", "title", "citation", "caveats", "printed"]).set_index("name")
