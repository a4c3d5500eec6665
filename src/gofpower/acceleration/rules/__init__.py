"""What library functions do on stand-ins. A function without a rule is called once a sample."""

from . import numpy_functions, python_functions
from .table import ALWAYS, RULES

__all__ = ["ALWAYS", "RULES", "numpy_functions", "python_functions"]
