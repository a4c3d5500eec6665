"""Let threads that return from kernels queue for the GIL without going to sleep. It changes speed, never results.

A kernel runs for about 100 µs, and the Python between two kernels for a few. A thread that finds the GIL taken
sleeps, and waking it takes far longer than the wait. So a kernel first spins, briefly, on a flag that says whether
another thread is between kernels. The flag is only advice: the GIL is still taken in the usual way.
"""

import ctypes
from typing import Any

from llvmlite import binding, ir
from numba.core import cgutils

from .array_boxing import DirectArrayAPI

_WORD = ir.IntType(32)
_SYMBOL = "gofpower_gate"
_X86 = binding.get_process_triple().startswith("x86_64")
_SPINS = 2000 if _X86 else 100_000  # some tens of microseconds

_flag = ctypes.c_int32(0)
binding.add_symbol(_SYMBOL, ctypes.addressof(_flag))


class GatedAPI(DirectArrayAPI):
    """Writes the code around a kernel's call."""

    def _gate(self) -> Any:
        return self.module.globals.get(_SYMBOL) or ir.GlobalVariable(self.module, _WORD, _SYMBOL)

    def save_thread(self) -> Any:
        state = super().save_thread()
        self.builder.store_atomic(_WORD(0), self._gate(), "release", 4)
        return state

    def restore_thread(self, state: Any) -> None:
        builder = self.builder
        with cgutils.for_range(builder, _WORD(_SPINS)) as loop:
            with builder.if_then(
                builder.icmp_signed("==", builder.load_atomic(self._gate(), "monotonic", 4), _WORD(0))
            ):
                taken = builder.atomic_rmw("xchg", self._gate(), _WORD(1), "acquire")
                with builder.if_then(builder.icmp_signed("==", taken, _WORD(0))):
                    loop.do_break()
            if _X86:
                pause = cgutils.get_or_insert_function(
                    self.module, ir.FunctionType(ir.VoidType(), []), "llvm.x86.sse2.pause"
                )
                builder.call(pause, [])
        super().restore_thread(state)
