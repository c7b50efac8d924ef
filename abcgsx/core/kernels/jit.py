"""How kernels are compiled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numba
from numba.core import event

from abcgsx.core.kernels.cache import KernelCache, cache_home
from abcgsx.core.progress import progress_stream

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime a kernel cannot allocate, and passing it a tuple of arrays costs no
# reference counting, which would otherwise dominate the short trials.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
# Unpacking a tuple of arrays from Python is most of what a small function has to compile.
_HELPER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


def kernel(function: Function, **options: Any) -> Function:
    """Compile a function that Python calls, and keep it on disk if there is a place for it."""
    compiled: Any = numba.njit(**_OPTIONS, **options)(function)
    if home := cache_home():
        compiled._cache = KernelCache(function, home)  # what `cache=True` would set
    return compiled


def helper(function: Function, **options: Any) -> Function:
    """Compile a part of kernels, which is cached with them. Python cannot call it."""
    return numba.njit(**_HELPER_OPTIONS, **options)(function)


def inlined(function: Function, **options: Any) -> Function:
    """Compile a small helper that is pasted into its callers."""
    return numba.njit(forceinline=True, **_HELPER_OPTIONS, **options)(function)


class _Notice(event.Listener):
    given = False

    def on_start(self, _: event.Event) -> None:
        if not self.given:
            self.given = True
            kept = cache_home() is not None
            later = "later runs skip this" if kept else "set NUMBA_CACHE_DIR to keep the result"
            print(f"abcgsx: compiling the solver; {later}", file=progress_stream(), flush=True)

    def on_end(self, _: event.Event) -> None:
        pass


@contextmanager
def announce_compilation() -> Iterator[None]:
    """Explain the wait if anything has to be compiled."""
    with event.install_listener("numba:compile", _Notice()):
        yield
