"""What every result of a simulation can do."""

import dataclasses
import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Literal, NamedTuple, Self, TypeAlias, TypeVar

from ..common.atomic_write import write_atomically
from ..common.checks import switch
from ..common.messages import brief
from ..records.design import Design
from ..records.items import with_distinct_labels
from ..records.storage import encode, write_document
from ..tables.formats import escaping, html, markdown, text
from ..tables.notes import completed, facts
from ..tables.options import Options
from ..tables.table import Table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Row = TypeVar("Row", bound=NamedTuple)

Destination: TypeAlias = str | os.PathLike[str] | None

KINDS: dict[str, type["Result"]] = {}


def _delivered(content: str, path: Destination) -> str:
    if not isinstance(path, str | os.PathLike | None):
        raise TypeError(f"path must be the name of a file, or None, not {brief(path)}")
    if path is not None:
        write_atomically(path, content)
    return content


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """An immutable result. Its fields are what `save` writes, so they are part of the file format."""

    _kind: ClassVar[str]

    design: Design

    def __init_subclass__(cls, kind: str | None = None) -> None:
        super().__init_subclass__()
        if kind is not None:
            cls._kind = kind
            KINDS[kind] = cls

    @property
    def seed(self) -> int:
        """The seed that reproduces it."""
        return self.design.seed

    @property
    def M(self) -> int:
        """The number of replicates."""
        return self.design.M

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader should know, such as why cells are empty."""
        return self.design.notes

    def to_frame(self) -> "pd.DataFrame":
        """Its numbers, as a new pandas frame."""
        raise NotImplementedError

    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """Draw it, on these axes or on a new Matplotlib figure."""
        raise NotImplementedError

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as JSON, atomically. `gofpower.load` reads it back."""
        write_document(path, self._kind, encode(self))

    def _layout(self, options: Options) -> Table:
        """Its own table, for every format. The user's caption, the design's notes and the seed are added to it."""
        raise NotImplementedError

    def _table(self, options: Options) -> Table:
        return completed(self._layout(options), self.design, options.caption)

    def _to_text(self, width: int | None = None, **options: Any) -> str:
        """What `print` shows, with any of the `Options`. By default it fits the terminal."""
        return text.to_text(self._table(Options(**options)), max(width or shutil.get_terminal_size((100, 24))[0], 40))

    def __repr__(self) -> str:
        return self._to_text()

    def _repr_html_(self) -> str:
        return self.to_html()

    def to_latex(
        self,
        path: Destination = None,
        *,
        digits: int | None = None,
        caption: str | None = None,
        se: bool = False,
        bold_best: bool | Literal["tied"] | None = None,
        summary: bool = True,
        label: str | None = None,
        standalone: bool = False,
        template: str | os.PathLike[str] | None = None,
        width: float = 345,
        escape_caption: bool = True,
    ) -> str:
        """Return it as a booktabs table. A long table breaks across pages, and a wide one is split.

        Parameters
        ----------
        path
            A file to write it to as well.
        digits
            Decimals. By default 1 for percentages, and what suits each statistic for critical values.
        caption
            Plain text, or LaTeX if `escape_caption` is False.
        se
            Show each standard error in parentheses.
        bold_best
            True bolds the best test of each row, and "tied" also those that cannot be told from it. On a table
            from `compare` or `paired=True`, True means "tied" and is the default.
        summary
            Show average power, average gap and worst gap below a table of power.
        label
            The key by which LaTeX refers to the table.
        standalone
            Make a whole document.
        template
            A Jinja2 file, or its text, to use in place of the built-in one. The manual lists its variables.
        width
            The text width to fit, in points. The default is that of a plain 10-point `article`.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast("cauchy", [42, 43], n=20, M=1000, seed=1)
        >>> "Average power" in power.to_latex(label="tab:power")
        True
        """
        from ..tables.formats.latex import to_latex  # Jinja2 is slow to import

        table = self._table(Options(digits, caption, se, bold_best, summary))
        switch("escape_caption", escape_caption)
        escape = escape_caption or caption is None  # only what the caller wrote can be LaTeX
        layout = {"label": label, "standalone": standalone, "template": template, "width": width}
        return _delivered(to_latex(table, facts(self.design), escape_caption=escape, **layout), path)

    def to_markdown(
        self,
        path: Destination = None,
        *,
        digits: int | None = None,
        caption: str | None = None,
        se: bool = False,
        bold_best: bool | Literal["tied"] | None = None,
        summary: bool = True,
    ) -> str:
        """Return it as a Markdown table. The arguments are those of `to_latex`."""
        return _delivered(markdown.to_markdown(self._table(Options(digits, caption, se, bold_best, summary))), path)

    def to_html(
        self,
        path: Destination = None,
        *,
        digits: int | None = None,
        caption: str | None = None,
        se: bool = False,
        bold_best: bool | Literal["tied"] | None = None,
        summary: bool = True,
        standalone: bool = False,
    ) -> str:
        """Return it as an HTML table, as a notebook shows it. The arguments are those of `to_latex`."""
        switch("standalone", standalone)
        table = self._table(Options(digits, caption, se, bold_best, summary))
        return _delivered(html.to_html(table, standalone), path)

    def to_csv(self, path: Destination = None) -> str:
        """Return `to_frame()` as CSV, and write it to `path` if one is given.

        Text that a spreadsheet would run as a formula, such as a law named "=1+1", gets a leading apostrophe.
        """
        frame = self.to_frame().rename(columns=escaping.spreadsheet)
        for position, dtype in enumerate(frame.dtypes):
            if dtype.kind == "O":
                frame.isetitem(position, frame.iloc[:, position].map(escaping.spreadsheet))
        content = frame.to_csv(index=False, lineterminator="\n")
        if "\r" in content:  # a name with a carriage return is quoted only if lines end with one
            content = frame.to_csv(index=False, lineterminator="\r\n")
        return _delivered(content, path)

    def _with_design(self, **changes: Any) -> Self:
        return dataclasses.replace(self, design=dataclasses.replace(self.design, **changes))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and encode(self, versions=False) == encode(other, versions=False)

    def __hash__(self) -> int:
        return hash((self._kind, self.design))


@dataclass(frozen=True, eq=False, repr=False)
class RowResult(Result, Generic[Row]):
    """A result that is a list of rows. `_columns` are the fields of a row that its frame shows."""

    _columns: ClassVar[tuple[str, ...]]

    _rows: tuple[Row, ...]

    def __post_init__(self) -> None:
        for column, items in (("law", self.design.laws), ("stat", self.design.stats)):
            keys = {item.key for item in items}
            if not keys or (column in self._columns and keys != {getattr(row, column) for row in self._rows}):
                raise ValueError(f"the {column} column does not match the design")

    def to_frame(self) -> "pd.DataFrame":
        """Its numbers, as a new pandas frame."""
        import pandas as pd

        return pd.DataFrame({name: [getattr(row, name) for row in self._rows] for name in self._columns})

    @classmethod
    def _joined(cls, parts: Sequence[Self]) -> Self:
        """One result from several of the same seed. A cell that is in two of them is taken from the first."""
        designs = [part.design for part in parts]
        cells = [name for name in ("law", "n", "level", "stat") if name in cls._columns]
        rows: dict[tuple[Any, ...], Row] = {}
        for row in (row for part in parts for row in part._rows):
            rows.setdefault(tuple(getattr(row, name) for name in cells), row)
        design = dataclasses.replace(
            designs[0],
            laws=tuple({item.key: item for design in designs for item in design.laws}.values()),
            stats=with_distinct_labels({item.key: item for design in designs for item in design.stats}.values()),
            M=max(design.M for design in designs),
            M_null=max(design.M_null or 0 for design in designs) or None,
            notes=tuple(dict.fromkeys(note for design in designs for note in design.notes)),
        )
        return dataclasses.replace(parts[0], design=design, _rows=tuple(rows.values()))
