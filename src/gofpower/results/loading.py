"""Read a saved result."""

import dataclasses
import importlib
import os
import pkgutil
from pathlib import Path
from typing import Any

from ..common.messages import brief
from ..records.first_format import with_names, with_size_cells
from ..records.storage import decode, read_document
from .base import KINDS, Result
from .power_table import PowerTable


def _completed(result: Result) -> Result:
    if any(item.naming for item in result.design.stats):  # format 1 has none
        return result
    design = with_names(result.design)
    return dataclasses.replace(result, design=with_size_cells(design) if isinstance(result, PowerTable) else design)


def load(path: str | os.PathLike[str]) -> Any:
    """Read a result that `save` wrote. The file is data only: nothing in it is run.

    Parameters
    ----------
    path : str or path-like
        The JSON file, from this version or an earlier one.

    Returns
    -------
    PowerTable, CriticalValues or another result
        Of the kind that was saved. It prints, plots and serves as `critval` even where a user's function behind it is
        absent.

    See Also
    --------
    PowerTable.save : Write one.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.many_crit("laplace", 42, n=20, M=1000, seed=1).save("critical.json")
    >>> gp.load("critical.json").M
    1000
    """
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):  # each kind registers itself
        importlib.import_module(f"{__package__}.{module.name}")
    try:
        kind, result = read_document(path)
        if not isinstance(kind, str) or kind not in KINDS:
            raise ValueError(f"its kind is {brief(kind)}, and the known kinds are {', '.join(KINDS)}")
        return _completed(decode(KINDS[kind], result, "result"))
    except ValueError as error:
        raise ValueError(f"cannot load {os.fspath(path)}: {error}") from None
