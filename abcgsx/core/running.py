"""A search under way: its thread, its clock, its progress bar and Ctrl-C."""

import math
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from tqdm import tqdm

from abcgsx.core.instance import Instance, canonical
from abcgsx.core.kernels.colony import Record, new_record
from abcgsx.core.kernels.jit import announce_compilation
from abcgsx.core.progress import progress_stream
from abcgsx.core.result import Result
from abcgsx.core.settings import Settings, resolve

# Runs a cycle for each cell of the array and writes the best length there. It returns early, with
# the number of cycles begun, once the record says halt; it always begins one.
Forage = Callable[[NDArray], int]
# Sets up a colony from an instance, settings, a record, a generator and perhaps a first tour.
Search = Callable[[Instance, Settings, Record, Generator, NDArray | None], Forage]

_CYCLES_PER_CALL = 4096
_POLL_SECONDS = 0.1
_TIMED_POLL_SECONDS, _TIMED_POLL_SHARE = 0.0005, 0.02  # at least, and of the time so far


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run. `result` holds the best tour so far."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result


def warm_up(start: Search, settings: Settings, samples: Iterable[Instance]) -> None:
    """Run a cycle on each sample, so that compiling or loading a search stays off the clock."""
    with announce_compilation():
        for instance in samples:
            record = new_record(_diagonal(instance), None)
            rules = resolve(settings, instance.n)
            forage = start(instance, rules, record, np.random.default_rng(0), None)
            forage(np.empty(1, record.length.dtype))


def run_search(
    start: Search,
    instance: Instance,
    settings: Settings,
    seed: int,
    first: NDArray | None = None,
    progress: bool = False,
    cancel: threading.Event | None = None,
    is_open: bool = False,
) -> Result:
    """Run a search in a thread of its own, so that this one can watch the clock and Ctrl-C."""
    started = time.perf_counter()
    record = new_record(_diagonal(instance), settings.target)
    outcome: Future[Result] = Future()

    def work() -> None:
        try:
            forage = start(instance, settings, record, np.random.default_rng(seed), first)
            improvements = _run_cycles(forage, record, settings.cycles)
            tour = (record.tour if is_open else canonical(record.tour, instance.symmetric)).tolist()
            length, cycles = record.length.item(), record.cycles.item()
            seconds = time.perf_counter() - started
            outcome.set_result(
                Result(
                    instance, tour, length, improvements, cycles, seconds, seed, settings, is_open
                )
            )
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    try:
        seen = _watch(outcome, record, settings, started, progress, cancel or threading.Event())
    except KeyboardInterrupt:
        record.halt[0] = True
        raise Interrupted(outcome.result()) from None
    finally:
        record.halt[0] = True
    return replace(outcome.result(), _seen=seen or None)


def _diagonal(instance: Instance) -> NDArray:
    """It has the size and the type of the distances, and needs no matrix."""
    return instance.between(np.arange(instance.n), np.arange(instance.n))


def _run_cycles(forage: Forage, record: Record, cycles: Any) -> list[tuple[int, int | float]]:
    """Forage until the cycles are used up or the record says halt; list each improvement."""
    improvements: list[tuple[int, int | float]] = []
    history = np.empty(_CYCLES_PER_CALL, record.length.dtype)
    while True:
        done = record.cycles.item()
        begun = forage(history if cycles is None else history[: cycles - done])
        _, changes = np.unique(history[:begun], return_index=True)
        for at in sorted(changes.tolist()):
            if not improvements or history[at] < improvements[-1][1]:
                improvements.append((done + at + 1, history[at].item()))
        if record.halt[0] or done + begun == cycles:
            return improvements


def _watch(
    outcome: Future[Result],
    record: Record,
    settings: Settings,
    started: float,
    progress: bool,
    cancel: threading.Event,
) -> list[tuple[int, float]]:
    """Wait until the run ends, is cancelled or is out of time; list the cycles done, and when."""
    limit, seen = settings.time_limit or math.inf, []
    layout = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}"
    where: dict[str, Any] = {"file": progress_stream(), "leave": False, "disable": not progress}
    with tqdm(total=1, bar_format=layout, miniters=0, **where) as bar:
        while not outcome.done() and (elapsed := time.perf_counter() - started) < limit:
            if cancel.is_set():
                break
            cycles, pause = record.cycles.item(), _POLL_SECONDS
            if settings.time_limit:
                seen.append((cycles, elapsed))
                pause = min(pause, max(_TIMED_POLL_SECONDS, _TIMED_POLL_SHARE * elapsed))
            if progress and cycles:
                bar.n = max(elapsed / limit, cycles / float(settings.cycles or math.inf))
                bar.set_postfix_str(f"cycle {cycles}, best {record.length.item():.10g}", False)
                bar.update(0)
            wait([outcome], min(pause, limit - elapsed))
    return seen
