"""What is hooked into numba's internals changes speed only, and may go missing."""

import json

import numpy as np
import pytest

from gofpower.numerics.generator import next_uniform, seed_states
from gofpower.numerics.jit import inline, kernel

DRAW = """
import json, warnings, numba, numpy as np
from numba.core import caching, cpu, lowering, typed_passes
{removal}
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    from gofpower.numerics.generator import next_uniform, seed_states
    state = seed_states(np.arange(4), 0, 3)
    draws = [next_uniform(state, r) for r in range(3)]
print(json.dumps([draws, [f"{{each.category.__name__}}: {{each.message}}" for each in caught]]))
"""
REMOVALS = {
    "at import": "numba.njit(lambda: 0)(); del caching.NullCache",
    "in the cache": "del numba.core.compiler.CompileResult._reduce",
    "in the pipeline": "typed_passes.NativeLowering = typed_passes.NativeParforLowering",
}


@pytest.mark.parametrize("where", REMOVALS)
def test_without_a_hook_the_numbers_are_the_same_with_one_warning(run_python, tmp_path, where):
    draws, warned = json.loads(run_python(DRAW.format(removal=REMOVALS[where]), NUMBA_CACHE_DIR=tmp_path))
    state = seed_states(np.arange(4), 0, 3)
    assert draws == [next_uniform(state, r) for r in range(3)]
    assert [message.startswith("GofpowerWarning: numba") for message in warned] == [True]


def test_an_inlined_function_has_no_wrapper_and_python_can_still_call_it():
    def scaled(x, by=3.0):
        return x * by

    def outer(x):
        return inner(x, 2.0)

    for function in (scaled, outer):  # code from the cache cannot be inspected
        function.__code__ = function.__code__.replace(co_filename="<not cached>")
    inner = inline(scaled)
    assert kernel(outer)(1.5) == 3.0
    assert "cpython" not in inner.inspect_llvm(inner.signatures[0])
    assert (inner(1.5, 2.0), inner(1.5), inner(x=1.0, by=5.0)) == (3.0, 4.5, 5.0)


def test_blas_still_serves_once_its_probe_is_skipped(run_python):
    code = """
import sys, numba, numpy as np
from gofpower.numerics.compiler.blas_probe import skip_blas_probe
skip_blas_probe()
print("scipy.linalg" in sys.modules, numba.njit(lambda x: np.dot(x, x))(np.arange(3.0)))
"""
    assert run_python(code).split() == ["False", "5.0"]
