"""The shared decorators, less the steps of compiling that this preset's many helpers make slow.

A profile of the first start chose them. They are numba's own affairs, so the paper's kernels do
without these savings. `benchmarks/start.py` measures them.
"""

import gc
from typing import Any

from numba.core import codegen, compiler, typed_passes, untyped_passes

from abcgsx.core.kernels import jit
from abcgsx.core.kernels.jit import Function

# They look for array expressions and inner functions, which no kernel has.
_IDLE_PASSES = typed_passes.NopythonRewrites, untyped_passes.InlineClosureLikes
_OBJECTS_PER_COLLECTION = 100_000


class _HelperCode(codegen.JITCodeLibrary):
    """A kernel optimises its helpers with itself, and only it needs machine code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_specific(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # keeps a copy for the callers
        for function in self.get_defined_functions():
            function.linkage = "available_externally"
        super()._finalize_specific()


class _Flags(compiler.Flags):
    """numba compares its flags for every operator that it meets. Those left unset cannot differ."""

    def values(self) -> dict[str, Any]:
        return self._values


class _Compiler(compiler.Compiler):
    def define_pipelines(self) -> Any:
        if self.state.flags.no_cpython_wrapper:
            self.state.library = _HelperCode(self.state.targetctx.codegen(), "helper")
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [step for step in pipeline.passes if step[0] not in _IDLE_PASSES]
        return [pipeline]

    def compile_extra(self, func: Any) -> Any:
        """Compiling makes millions of objects, so the garbage is collected less often meanwhile."""
        self.state.flags = _Flags(self.state.flags)
        usual = gc.get_threshold()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        try:
            return super().compile_extra(func)
        finally:
            gc.set_threshold(*usual)


def kernel(function: Function) -> Function:
    return jit.kernel(function, pipeline_class=_Compiler)


def helper(function: Function) -> Function:
    return jit.helper(function, pipeline_class=_Compiler)


def inlined(function: Function) -> Function:
    return jit.inlined(function, pipeline_class=_Compiler)
