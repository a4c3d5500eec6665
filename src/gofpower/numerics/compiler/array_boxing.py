"""Hand arrays back to Python without running any Python code.

numba unpickles the class `ndarray` for each array that a kernel returns. That is slow, and it is the first Python
code after the kernel, so Ctrl-C is raised there, where the wrapper does not expect it.
"""

from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba.core import pythonapi

_SYMBOL = "gofpower_ndarray"
binding.add_symbol(_SYMBOL, id(np.ndarray))


class DirectArrayAPI(pythonapi.PythonAPI):
    """Finds the class by its address, which the linker fills in."""

    def serialize_object(self, obj: Any) -> Any:
        return obj if obj is np.ndarray else super().serialize_object(obj)

    def unserialize(self, structptr: Any) -> Any:
        if structptr is not np.ndarray:
            return super().unserialize(structptr)
        symbol = self.module.globals.get(_SYMBOL) or ir.GlobalVariable(self.module, ir.IntType(8), _SYMBOL)
        array_class = self.builder.bitcast(symbol, self.pyobj)
        self.incref(array_class)
        return array_class
