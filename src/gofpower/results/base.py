"""What every result of a simulation can do."""

import dataclasses
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from .design import Design, with_distinct_labels
from .storage import encode, write_document

if TYPE_CHECKING:
    import pandas as pd

Row = TypeVar("Row", bound=NamedTuple)

KINDS: dict[str, type["Result"]] = {}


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

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as JSON, atomically. `gofpower.load` reads it back."""
        write_document(path, self._kind, encode(self))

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
        return dataclasses.replace(parts[0], _rows=tuple(rows.values()))._with_design(
            laws=tuple({item.key: item for design in designs for item in design.laws}.values()),
            stats=with_distinct_labels({item.key: item for design in designs for item in design.stats}.values()),
            M=max(design.M for design in designs),
            M_null=max(design.M_null or 0 for design in designs) or None,
            notes=tuple(dict.fromkeys(note for design in designs for note in design.notes)),
        )
