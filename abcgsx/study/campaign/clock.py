"""The clock of an algorithm's runs, which stands still while numba is at work.

numba holds one lock while it compiles a function or loads it from disk, and tells of each thread
that asks for that lock. So the clock sees any code's compilation, in any thread of this process.
"""

import threading
import time

from numba.core import event


class _Compiling(event.Listener):
    def __init__(self) -> None:
        self.seconds = 0.0  # so far
        self.over = threading.Event()
        self.over.set()
        self._open: list[int] = []  # a thread, for each time that it holds or awaits the lock
        self._since, self._counting = 0.0, threading.Lock()

    def on_start(self, _: event.Event) -> None:
        with self._counting:
            if not self._open:
                self._since = time.perf_counter()
                self.over.clear()
            self._open.append(threading.get_ident())

    def on_end(self, _: event.Event) -> None:
        with self._counting:
            if threading.get_ident() not in self._open:  # it began before this module was imported
                return
            self._open.remove(threading.get_ident())
            if not self._open:
                self.seconds += time.perf_counter() - self._since
                self.over.set()


_COMPILING = _Compiling()
event.register("numba:compiler_lock", _COMPILING)


def now() -> float:
    """Seconds. While another thread compiles this waits, or the caller would work for free."""
    if not _COMPILING.over.is_set():
        _COMPILING.over.wait()
    return time.perf_counter() - _COMPILING.seconds
