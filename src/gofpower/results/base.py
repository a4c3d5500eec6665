"""What every result of a simulation can do."""

import dataclasses
import os
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Literal, NamedTuple, Self, TypeAlias, TypeVar

from ..catalog.keys import LawKey, StatKey
from ..common.atomic_write import write_atomically
from ..common.checks import switch
from ..common.messages import brief
from ..records.design import Design
from ..records.items import with_distinct_labels
from ..records.relabelling import relabelled, without_short_names
from ..records.storage import encode, write_document
from ..tables.bibtex import bibliography
from ..tables.formats import escaping, html, markdown, text
from ..tables.notes import completed, facts, referring_back, without_repeats
from ..tables.options import Bold, Layout, Options, Rivals
from ..tables.table import Judge, Table
from .parameters import shared

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Row = TypeVar("Row", bound=NamedTuple)

Destination: TypeAlias = str | os.PathLike[str] | None

KINDS: dict[str, type["Result"]] = {}


def delivered(content: str, path: Destination) -> str:
    """The content, which is also written to `path` if there is one."""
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
        """Write it as JSON, which every later version of gofpower can read.

        Parameters
        ----------
        path : str or path-like
            The file. It appears whole or not at all.

        See Also
        --------
        gofpower.load : Read it back.
        to_csv : Only its numbers.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast("cauchy", [42, 43], n=20, M=1000, seed=1)
        >>> power.save("power.json")
        >>> gp.load("power.json") == power
        True
        """
        write_document(path, self._kind, encode(self))

    def relabel(self, names: Mapping[LawKey | StatKey, str]) -> Self:
        r"""Give laws, tests and groups of laws other names in tables and figures.

        Parameters
        ----------
        names : mapping
            From a law, a test or the heading of a group to its new name. A name between dollar signs is LaTeX
            mathematics, and any other is plain text. The bare name of a test stands for all its settings.

        Returns
        -------
        Result
            A copy of the same kind. The `law` and `stat` columns of its frame are unchanged.

        See Also
        --------
        gofpower.stat, gofpower.law : Their `name` and `label` do the same before a study is run.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast("cauchy", [42, 43], n=20, M=1000, seed=1)
        >>> "$t_1$ &" in power.relabel({"cauchy": "$t_1$", "laplace_anderson_darling": "AD"}).to_latex()
        True
        """
        return dataclasses.replace(self, design=relabelled(self.design, names))

    def _layout(self, options: Options) -> Table:
        """All of it as one table, in the order of its frame. The caption, the notes and the seed are added to that."""
        raise NotImplementedError

    def _layouts(self, options: Options, judge: Judge | None) -> list[Table]:
        """The tables to show. A format with pages gives a `judge`, by which to choose among layouts."""
        options.refuse("this kind of result", "layout", "rivals", "shade")
        return [self._layout(options)]

    def _tables(self, options: Options, judge: Judge | None = None) -> list[Table]:
        def complete(tables: Sequence[Table]) -> list[Table]:
            return [completed(table, self.design, options) for table in tables]

        return complete(self._layouts(options, None if judge is None else lambda tables: judge(complete(tables))))

    def _whole_table(self, options: Options) -> Table:
        """What a user's template gets, whatever the layout."""
        plain = dataclasses.replace(options, layout=None, rivals=None, shade=False, key=False)
        stored = dataclasses.replace(self, design=without_short_names(self.design))
        return completed(stored._layout(plain), stored.design, plain)

    def _to_text(self, width: int | None = None, **options: Any) -> str:
        """What `print` shows, with any of the `Options`. By default it fits the terminal."""
        width = max(width or shutil.get_terminal_size((100, 24))[0], 40)
        return "\n\n".join(text.to_text(table, width) for table in without_repeats(self._tables(Options(**options))))

    def __repr__(self) -> str:
        return self._to_text()

    def _repr_html_(self) -> str:
        return self.to_html()

    @shared
    def to_latex(
        self,
        path: Destination = None,
        *,
        digits: int | None = None,
        caption: str | None = None,
        se: bool = False,
        bold_best: Bold = None,
        summary: bool = True,
        layout: Layout | None = None,
        rivals: Rivals = None,
        include_size: bool = False,
        key: bool = True,
        shade: bool = False,
        label: str | None = None,
        standalone: bool = False,
        template: str | os.PathLike[str] | None = None,
        width: float | Literal["column", "page"] = 345,
        font_size: int | None = None,
        landscape: bool = False,
        escape_caption: bool = True,
    ) -> str:
        r"""Write it as booktabs tables that fit the page, in one column or two.

        Parameters
        ----------
        {path}
        {digits}
        {caption}
        {se}
        {bold_best}
        {summary}
        {layout}
        {rivals}
        {include_size}
        {key}
        {shade}
        label : str, optional
            The key for `\ref`. Any further table has an ending, as in "tab:power-n50" or "tab:power-ranking".
        standalone : bool, default False
            Make a whole document.
        template : str or path-like, optional
            A Jinja2 file, or its text, to use in place of the built-in one. The manual lists its variables.
        width : float, "column" or "page", default 345
            The width to fit, in points. "column" is one column of a two-column journal, and "page" is both. The
            default is that of `article` and of elsarticle's preprints.
        font_size : {10, 11, 12}, optional
            The size of the document's text, in points. By default 10, and with the default width the table is made
            to fit the other two as well where it can.
        landscape : bool, default False
            Turn the table on its side, on a page of its own.
        escape_caption : bool, default True
            False takes the caption as LaTeX.

        Returns
        -------
        str
            ASCII to `\input`. A comment at the top names the packages that it needs.

        Warns
        -----
        GofpowerWarning
            If a name holds a character that pdflatex cannot set. It is shown as its code point.

        See Also
        --------
        to_html, to_markdown, to_csv : The other formats.
        relabel : Other names for laws and tests.
        bibtex : The references of the tests.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast("cauchy", [42, 43], n=[20, 50], M=1000, seed=1)
        >>> "20 & 50 & 20 & 50" in power.to_latex(layout="n_across", digits=0, label="tab:power")
        True
        """
        from ..tables.formats.latex import to_latex  # Jinja2 is slow to import
        from ..tables.formats.latex_floats import misfit
        from ..tables.formats.latex_page import Paper

        options = Options(digits, caption, se, bold_best, summary, layout, rivals, include_size, key, shade, True)
        paper = Paper.checked(width, font_size, landscape)
        content = to_latex(
            referring_back(self._tables(options, lambda tables: misfit(referring_back(tables), paper))),
            lambda: self._whole_table(options),
            facts(self.design),
            paper,
            label=label,
            raw_caption=None if switch("escape_caption", escape_caption) else caption,
            standalone=standalone,
            template=template,
        )
        return delivered(content, path)

    @shared
    def to_markdown(
        self,
        path: Destination = None,
        *,
        digits: int | None = None,
        caption: str | None = None,
        se: bool = False,
        bold_best: Bold = None,
        summary: bool = True,
        layout: Layout | None = None,
        rivals: Rivals = None,
        include_size: bool = False,
        key: bool = True,
    ) -> str:
        """Write it as Markdown, in the pipe syntax that GitHub, Jupyter and Pandoc read.

        Parameters
        ----------
        {path}
        {digits}
        {caption}
        {se}
        {bold_best}
        {summary}
        {layout}
        {rivals}
        {include_size}
        {key}

        Returns
        -------
        str
            Each table with its caption and notes. Laws and tests go by their plain names.

        See Also
        --------
        to_latex, to_html, to_csv : The other formats.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast("cauchy", [42, 43], n=20, M=1000, seed=1)
        >>> power.to_markdown().splitlines()[0]
        'Power (%) for n = 20 at level 0.05'
        """
        tables = self._tables(Options(digits, caption, se, bold_best, summary, layout, rivals, include_size, key))
        return delivered("\n".join(map(markdown.to_markdown, without_repeats(tables))), path)

    @shared
    def to_html(
        self,
        path: Destination = None,
        *,
        digits: int | None = None,
        caption: str | None = None,
        se: bool = False,
        bold_best: Bold = None,
        summary: bool = True,
        layout: Layout | None = None,
        rivals: Rivals = None,
        include_size: bool = False,
        key: bool = True,
        shade: bool = False,
        standalone: bool = False,
    ) -> str:
        """Write it as HTML, as a notebook shows it.

        Parameters
        ----------
        {path}
        {digits}
        {caption}
        {se}
        {bold_best}
        {summary}
        {layout}
        {rivals}
        {include_size}
        {key}
        {shade}
        standalone : bool, default False
            Make a whole page.

        Returns
        -------
        str
            An element for each table, which needs no script and no style sheet.

        See Also
        --------
        to_latex, to_markdown, to_csv : The other formats.

        Examples
        --------
        >>> import gofpower as gp
        >>> power = gp.powcomp_fast("cauchy", [42, 43], n=[20, 50], M=1000, seed=1)
        >>> power.to_html(layout="by_n").count("<table>")
        2
        """
        switch("standalone", standalone)
        options = Options(digits, caption, se, bold_best, summary, layout, rivals, include_size, key, shade, True)
        return delivered(html.to_html(*without_repeats(self._tables(options)), standalone=standalone), path)

    @shared
    def to_csv(self, path: Destination = None) -> str:
        """Write `to_frame()` as CSV, in full precision.

        Parameters
        ----------
        {path}

        Returns
        -------
        str
            The rows and columns of the frame. Text that a spreadsheet would run as a formula, such as a law named
            "=1+1", gets a leading apostrophe.

        See Also
        --------
        to_frame : The same as a pandas frame.
        save : The whole result, to be read back.

        Examples
        --------
        >>> import gofpower as gp
        >>> gp.powcomp_fast("cauchy", 42, n=20, M=1000, seed=1).to_csv().splitlines()[0]
        'law,n,level,stat,power,se,ci_low,ci_high,failed'
        """
        frame = self.to_frame().rename(columns=escaping.spreadsheet)
        for position, dtype in enumerate(frame.dtypes):
            if dtype.kind == "O":
                frame.isetitem(position, frame.iloc[:, position].map(escaping.spreadsheet).to_numpy(object))
        content = frame.to_csv(index=False, lineterminator="\n")
        if "\r" in content:  # a name with a carriage return is quoted only if lines end with one
            content = frame.to_csv(index=False, lineterminator="\r\n")
        return delivered(content, path)

    @shared
    def bibtex(self, path: Destination = None) -> str:
        """The BibTeX entries for its tests and for gofpower.

        Parameters
        ----------
        {path}

        Returns
        -------
        str
            An entry for each work that defines one of the tests, with only the fields that the catalogue has:
            surnames, the year, and mostly the journal, volume and pages. Few have a title.

        See Also
        --------
        PowerTable.methods : With `cite=True`, a paragraph that cites these entries.

        Examples
        --------
        >>> import gofpower as gp
        >>> "@article{shapirowilk1965," in gp.many_crit("normal", 21, n=20, M=1000, seed=1).bibtex()
        True
        """
        return delivered(bibliography(self.design), path)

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
