"""numba's own pipeline, with the project's step from typed code to LLVM."""

from typing import Any, ClassVar

from numba import _dynfunc
from numba.core import compiler, compiler_machinery, typed_passes

from .libraries import InlinedLibrary, KernelLibrary
from .vectorizer_hints import HintedLowering


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _KernelPass(typed_passes.NativeLowering):
    _name = "gofpower_kernel_lowering"

    @property
    def lowering_class(self) -> Any:
        return HintedLowering

    def run_pass(self, state: Any) -> Any:
        state.library = KernelLibrary(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        return super().run_pass(state)


def _handle(library: Any, description: Any, environment: Any) -> Any:
    """numba knows a compiled function by its entry point, so it needs one even where there is no code to enter."""
    return _dynfunc.make_function(description.lookup_module(), description.qualname, "", 0, environment, (library,))


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _InlinedPass(typed_passes.NativeLowering):
    _name = "gofpower_inlined_lowering"

    def run_pass(self, state: Any) -> Any:
        state.library = InlinedLibrary(state.targetctx.codegen(), state.func_id.func_qualname)
        state.targetctx = state.targetctx.subtarget(get_executable=_handle)
        return super().run_pass(state)


class _Compiler(compiler.CompilerBase):
    _lowering: ClassVar[type]

    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        at = [step for step, _ in pipeline.passes].index(typed_passes.NativeLowering)
        pipeline.passes[at] = (self._lowering, pipeline.passes[at][1])
        pipeline.finalize()
        return [pipeline]


class KernelCompiler(_Compiler):
    """For a function that Python calls."""

    _lowering = _KernelPass


class InlinedCompiler(_Compiler):
    """For a function that only kernels call."""

    _lowering = _InlinedPass
