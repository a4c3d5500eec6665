"""A study: the design of a simulation, as data."""

import copy
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

import tomli_w

from ..common.docstrings import SharedParameters
from ..common.errors import warn
from ..common.messages import brief, nearest
from . import schema, text
from .parts import Part, joined, located, overridden, refuse_rivals, share_of
from .table_files import with_tables

DESIGNS = Path(__file__).with_name("designs")

_shared = SharedParameters("""
    **overrides
        Keys to use in place of the study's, in every part, and `n_jobs`, `progress` and `checkpoint`. They may be
        anything that the call takes, such as a function in `stats`; None leaves the study's value. A smaller `M`
        shrinks the study's `M_null` in proportion.
""")


def published_names() -> list[str]:
    """The names of the studies in the package."""
    return sorted(path.stem for path in DESIGNS.glob("*.toml"))


def published_path(name: str) -> Path:
    """The file of a published study."""
    if not isinstance(name, str):
        raise TypeError(f"a published study is given by its name, not by {brief(name)}")
    if name.lower() not in (names := published_names()):
        raise ValueError(f"there is no published study named {brief(name)}. {nearest(name, names)}")
    return DESIGNS / f"{name.lower()}.toml"


def _relabelled(result: Any, names: Mapping[str, str], source: str) -> Any:
    """A name that fits nothing must not cost the numbers, and an override may have left its test out."""
    for key, name in names.items():
        try:
            result = result.relabel({key: name})
        except ValueError as error:
            warn(f"{source}: a name under [table.names] was not used: {error}")
    return result


class Study:
    """The keys of a study file. Their names and types are checked here, and their values by `check` and `run`.

    Parameters
    ----------
    keys : dict
        What the file holds, as plain numbers, text, lists and dicts.
    source : str, optional
        What to call it in error messages.

    See Also
    --------
    run_study : Read a study file and run it.
    published_studies : Those in the package.

    Examples
    --------
    >>> import gofpower as gp
    >>> study = gp.Study({"format": 1, "kind": "critical_values", "null": "laplace", "stats": 43, "n": 50})
    >>> study.run(seed=1).to_frame().crit_right.round(2).item()
    0.14
    """

    def __init__(self, keys: Mapping[str, Any], source: str = "the study") -> None:
        if not isinstance(keys, Mapping):
            raise TypeError(f"keys must be a mapping, not {brief(keys)}. For a file, use Study.read")
        with located(source):
            schema.check_study(keys)
        for number, part in enumerate(keys.get("part", ()), 1):
            with located(f"{source}, part {number}"):
                schema.check_part(keys["kind"], part)
        self._keys, self._source = copy.deepcopy(dict(keys)), source

    @classmethod
    def from_toml(cls, content: str | bytes, source: str = "the study") -> Self:
        """Read the text of a study file, or its bytes.

        Parameters
        ----------
        content : str or bytes
            TOML. Bytes are read as UTF-8.
        source : str, optional
            What to call it in error messages.

        Returns
        -------
        Study
            It has not been run.

        See Also
        --------
        read, to_toml

        Examples
        --------
        >>> import gofpower as gp
        >>> study = gp.Study({"format": 1, "kind": "critical_values", "null": "laplace", "stats": 43, "n": 50})
        >>> gp.Study.from_toml(study.to_toml()) == study
        True
        """
        with located(source):
            keys = text.parse(content)
        return cls(keys, source)

    @classmethod
    def read(cls, path_or_name: str | os.PathLike[str]) -> Self:
        """Read a study file, or the published study of that name.

        Parameters
        ----------
        path_or_name : str or path-like
            A study file, or the name of a published study.

        Returns
        -------
        Study
            It has not been run.

        See Also
        --------
        from_toml, gofpower.published_studies

        Examples
        --------
        >>> import gofpower as gp
        >>> gp.Study.read("power_jss_table3").kind
        'power'
        """
        if not isinstance(path_or_name, str | os.PathLike):
            raise TypeError(f"a study is the path of a file or a published name, not {brief(path_or_name)}")
        path = Path(os.path.expanduser(path_or_name))
        if isinstance(path_or_name, str) and re.fullmatch(r"[\w -]*", path_or_name) and not os.path.isfile(path):
            path = published_path(path_or_name)
        with path.open("rb") as file:
            content, source = file.read(text.LARGEST_FILE + 1), os.fspath(path_or_name)
        with located(source):
            keys = with_tables(text.parse(content), path.parent)
        return cls(keys, source)

    def to_dict(self) -> dict[str, Any]:
        """Its keys, to change and make another study from.

        Returns
        -------
        dict
            A copy, which shares nothing with the study.

        See Also
        --------
        to_toml

        Examples
        --------
        >>> import gofpower as gp
        >>> keys = gp.Study.read("power_jss_table3").to_dict()
        >>> gp.Study(keys | {"n": [30]}).to_dict()["n"]
        [30]
        """
        return copy.deepcopy(self._keys)

    def to_toml(self) -> str:
        """The text of its study file.

        Returns
        -------
        str
            TOML, to be written to a file as UTF-8.

        See Also
        --------
        from_toml, to_dict

        Examples
        --------
        >>> import gofpower as gp
        >>> study = gp.Study({"format": 1, "kind": "critical_values", "null": "laplace", "stats": 43, "n": 50})
        >>> study.to_toml().splitlines()[:2]
        ['format = 1', 'kind = "critical_values"']
        """
        return tomli_w.dumps({"format": schema.FORMAT, "kind": self.kind} | self._keys)

    @property
    def kind(self) -> str:
        """What it computes, such as "power" or "critical_values"."""
        return self._keys["kind"]

    @property
    def title(self) -> str | None:
        """The title of its table, if it has one."""
        return self._keys.get("title")

    @property
    def citation(self) -> str | None:
        """The paper that it comes from, if any."""
        return self._keys.get("citation")

    @property
    def caveats(self) -> tuple[str, ...]:
        """Where it departs from that paper. They become notes of the result."""
        caveats = self._keys.get("caveats", ())
        return (caveats,) if isinstance(caveats, str) else tuple(caveats)

    @property
    def table(self) -> dict[str, Any]:
        """The options under `[table]`, for `result.to_latex(**study.table)`. Its `names` are applied by `run`."""
        return {key: value for key, value in self._keys.get("table", {}).items() if key != "names"}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Study) and self._keys == other._keys

    def __repr__(self) -> str:
        return f"Study({self._keys!r})"

    def _parts(self, overrides: Mapping[str, Any]) -> list[Part]:
        given = {key: value for key, value in overrides.items() if value is not None}
        with located(f"the overrides of {self._source}"):
            known = (*schema.KINDS[self.kind].keys, *schema.MACHINE)
            schema.check_names(given, known, f" for a study of kind {self.kind!r}")
        shared = {key: value for key, value in self._keys.items() if key not in schema.HEADER}
        tables, parts = self._keys.get("part") or [{}], []
        for number, table in enumerate(tables, 1):
            place = f"{self._source}, part {number}" if self._keys.get("part") else self._source
            keys = dict(shared)
            for layer in (table, given):
                if self.kind == "critical_values" and {"law", "null"} & set(layer):  # two names for one argument
                    keys = {key: value for key, value in keys.items() if key not in ("law", "null")}
                with located(place):
                    keys = overridden(keys, layer, scale=layer is given)
            parts.append(Part(self.kind, keys, place))
        refuse_rivals(parts)
        return parts

    @_shared
    def check(self, **overrides: Any) -> None:
        """Raise the ValueError or TypeError that `run` would, without the wait.

        Parameters
        ----------
        {overrides}

        See Also
        --------
        run

        Examples
        --------
        >>> import gofpower as gp
        >>> study = gp.Study({"format": 1, "kind": "critical_values", "null": "laplace", "stats": 43, "n": 50})
        >>> study.check(M=0)
        Traceback (most recent call last):
        ValueError: ...M must be a whole number >= 1, not 0
        """
        for part in self._parts(overrides):
            part.check()

    @_shared
    def run(self, **overrides: Any) -> Any:
        """Run it.

        Parameters
        ----------
        {overrides}

        Returns
        -------
        PowerTable, CriticalValues or another result
            What the call of the study's `kind` returns, with the study's title, caveats and citation.

        See Also
        --------
        check, gofpower.run_study

        Examples
        --------
        >>> import gofpower as gp
        >>> study = gp.Study({"format": 1, "kind": "critical_values", "null": "laplace", "stats": 43, "n": 50})
        >>> study.run(n=[20, 30], M=1000, seed=1).to_frame().n.tolist()
        [20, 30]
        """
        parts = self._parts(overrides)
        for part in parts if len(parts) > 1 else ():
            part.check()
        results: list[Any] = []
        for position, part in enumerate(parts):
            # The first part settles the seed, which may be fresh or come from a checkpoint.
            seed = results[0].seed if results else part.keys.get("seed")
            results.append(part.run(seed=seed, progress=share_of(overrides.get("progress"), position, len(parts))))
        result = joined(parts, results)
        if names := self._keys.get("table", {}).get("names"):
            result = _relabelled(result, names, self._source)
        credit = [f"Reference: {self.citation}"] if self.citation else []
        return result._with_design(title=self.title, notes=(*result.notes, *self.caveats, *credit))


@_shared
def run_study(path_or_name: str | os.PathLike[str] | Study, /, **overrides: Any) -> Any:
    """Run a study file, or the published study of that name, and return its result.

    Parameters
    ----------
    path_or_name : str, path-like or Study
        A study file, the name of a published study, or a `Study`.
    {overrides}

    Returns
    -------
    PowerTable, CriticalValues or another result
        What the call of the study's `kind` returns, with the study's title, caveats and citation.

    See Also
    --------
    reproduce : Set a published study beside its printed values.
    Study : A design as data.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.run_study("yen1988_table1", M=1000).to_frame().shape
    (100, 9)
    """
    return (path_or_name if isinstance(path_or_name, Study) else Study.read(path_or_name)).run(**overrides)
