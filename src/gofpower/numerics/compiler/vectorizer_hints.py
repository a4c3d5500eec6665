"""Hints to LLVM that numba has no option for. They change speed, never results.

A polynomial is one long chain of dependent instructions, and LLVM does not interleave large loops by itself, so
the processor would idle between steps. And on Intel processors it leaves half of each AVX-512 register unused.
"""

from typing import Any

from llvmlite import ir
from numba.core import lowering

from .gil_spinlock import GatedAPI

_VECTORS_AT_A_TIME = 4


class HintedLowering(lowering.Lower):
    """Adds the hints, and the spinlock, as a kernel is lowered to LLVM."""

    def post_lower(self) -> None:
        super().post_lower()
        set.add(self.function.attributes, '"prefer-vector-width"="512"')  # llvmlite knows no string attributes
        self.function.attributes.alignstack = 64  # or a vector that is set aside may straddle two cache lines or pages
        count = self.module.add_metadata(["llvm.loop.interleave.count", ir.IntType(32)(_VECTORS_AT_A_TIME)])
        for label, block in self.blocks.items():
            if getattr(block.terminator, "target", label + 1) <= label:
                loop = ir.MDValue(self.module, [], name=str(len(self.module.metadata)))
                loop.operands = (loop, count)  # LLVM identifies a loop by a node that refers to itself
                self._ends[label].terminator.set_metadata("llvm.loop", loop)

    def create_cpython_wrapper(self, release_gil: bool = False) -> None:
        context = self.context.subtarget()
        context.get_python_api = lambda builder: GatedAPI(context, builder)
        context.create_cpython_wrapper(self.library, self.fndesc, self.env, self.call_helper, release_gil=release_gil)

    def pre_lower(self) -> None:
        super().pre_lower()
        self._ends: dict[int, Any] = {}

    def post_block(self, block: Any) -> None:
        super().post_block(block)
        label = next(label for label, candidate in self.blocks.items() if candidate is block)
        self._ends[label] = self.builder.basic_block
