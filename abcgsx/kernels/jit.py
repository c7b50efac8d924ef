"""How kernels are compiled and cached."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path | None:
    """A writable folder named after all kernel sources together.

    numba checks only the file of a cached function, so after an edit to a callee in another file
    it would go on running the old code.
    """
    here = Path(__file__).parent
    sources = b"".join(path.read_bytes() for path in sorted(here.rglob("*.py")))
    name = f"kernels-{hashlib.sha256(sources).hexdigest()[:16]}"
    user = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for base in (os.environ.get("NUMBA_CACHE_DIR"), here / "__pycache__", Path(user, "abcgsx")):
        if base and (folder := Path(base, name).absolute()):
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
    return None


_CACHE = _cache_folder()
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


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk if there is a place for it."""
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, str(_CACHE)  # numba reads it when decorating
    try:
        return numba.njit(cache=_CACHE is not None, **_OPTIONS)(function)
    finally:
        config.CACHE_DIR = before


def helper(function: Function) -> Function:
    """Compile a part of kernels, which is cached with them. Python cannot call it."""
    return numba.njit(**_HELPER_OPTIONS)(function)


def inlined(function: Function) -> Function:
    """Compile a small helper that is pasted into its callers."""
    return numba.njit(forceinline=True, **_HELPER_OPTIONS)(function)


class _Notice(event.Listener):
    given = False

    def on_start(self, _: event.Event) -> None:
        if not self.given:
            self.given = True
            later = "later runs skip this" if _CACHE else "set NUMBA_CACHE_DIR to keep the result"
            print(f"abcgsx: compiling the solver; {later}", file=sys.stderr, flush=True)

    def on_end(self, _: event.Event) -> None:
        pass


@contextmanager
def announce_compilation() -> Iterator[None]:
    """Explain the wait on standard error if anything has to be compiled."""
    with event.install_listener("numba:compile", _Notice()):
        yield
