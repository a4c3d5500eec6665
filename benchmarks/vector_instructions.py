"""Check that the workloads' kernels compile to vector instructions: python benchmarks/vector_instructions.py

For AVX2 alone, set NUMBA_CPU_NAME=haswell and NUMBA_CPU_FEATURES=+avx2,+fma,+bmi,+bmi2. x86 only.
"""

import gc
import re
from unittest import mock

import numba

import gofpower as gp
from gofpower.numerics.compiler.kernel_cache import KernelCache

ARITHMETIC = r"\tv(?:add|sub|mul|div|fn?m(?:add|sub)\d+|min|max|cmp\w*|pxor\w*|padd\w*)"


def vector_shares() -> dict[str, tuple[int, float]]:
    """For each kernel: its widest registers in bits, and the share of its arithmetic instructions that use them.

    The share stays below 1 because each vector loop is followed by a scalar one for the last few replicates.
    """
    # Code read from the cache cannot be inspected.
    with mock.patch.object(KernelCache, "load_overload", lambda self, signature, context: context.refresh()):
        gp.powcomp_fast([2, 3, 4, 28], [43, 44, 42, 45, 46], n=[10, 100], M=100)
        gp.powcomp_fast(["8(5)", "5(2)", "6(2, 2)"], [1, 2, 3, 4, 7, 9, 22, 33], n=10, M=100)
    shares = {}
    for kernel in gc.get_objects():
        if (
            isinstance(kernel, numba.core.dispatcher.Dispatcher)
            and kernel.targetoptions.get("nogil")
            and kernel.signatures
        ):
            lines = re.findall(ARITHMETIC + r".*", kernel.inspect_asm(kernel.signatures[0]))
            register, width = next(((r, w) for r, w in (("zmm", 512), ("ymm", 256)) if r in "".join(lines)), ("?", 64))
            name = f"{kernel.py_func.__module__}.{kernel.py_func.__name__}".removeprefix("gofpower.")
            shares[name] = width, sum(register in line for line in lines) / max(len(lines), 1)
    return shares


if __name__ == "__main__":
    for name, (bits, share) in sorted(vector_shares().items()):
        print(f"{name:60} {bits} bits  {share:.0%}")
