"""Spare LLVM the work whose result never runs, or does not matter."""

import inspect
from typing import Any

from numba.core import codegen


class _Library(codegen.JITCodeLibrary):
    def _optimize_functions(self, ll_module: Any) -> None:
        """numba builds a pipeline even for a function that is only declared."""
        if "llvm_module" in inspect.signature(self._codegen._function_pass_manager).parameters:
            super()._optimize_functions(ll_module)  # numba 0.61 builds one for the whole module
            return
        ll_module.data_layout = self._codegen._data_layout
        for function in ll_module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class KernelLibrary(_Library):
    """The wrapper for Python is left as it is written. It only calls other functions, once a block."""

    def add_ir_module(self, ir_module: Any) -> None:
        if ir_module.name == "wrapper":
            for function in ir_module.functions:
                if not function.is_declaration:
                    function.attributes.add("noinline")
                    function.attributes.add("optnone")
        super().add_ir_module(ir_module)


class InlinedLibrary(_Library):
    """It is optimised, and turned into machine code, only as a part of the kernels that call it."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True
