"""What library functions do on stand-ins. A function without a rule is called once a sample."""

from . import (  # noqa: F401 (they fill the tables)
    numpy_arrays,
    numpy_counts,
    numpy_elementwise,
    numpy_products,
    numpy_summaries,
    python_iterables,
    python_numbers,
)
from .table import ALWAYS, RULES

__all__ = ["ALWAYS", "RULES"]
