"""What the rivals share: the tours that they keep, and how a new one is swept and counted."""

from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx import InputError, Instance
from abcgsx.core.kernels.colony import Record, new_record, remember
from abcgsx.core.kernels.jit import helper
from abcgsx.core.kernels.tours import CITY, copy, locate, randomise, same_cycle, tour_length
from abcgsx.paper.meter import SWEEPS, Meter, count_tour
from abcgsx.paper.two_opt import Sweeper, new_sweeper, sweep

# Never cached: numba would not notice an edit to a callee in another file, such as this one.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False}
compiled = numba.njit(**_OPTIONS)


class Bench(NamedTuple):
    """The tours that a search keeps, by slot, and the room to work on a new one."""

    tours: NDArray
    positions: NDArray
    lengths: NDArray  # infinite while a slot is empty
    settled: NDArray  # 2-opt is known to leave this cycle as it is
    ring: NDArray  # the new tour, and a spare cell
    two_opt: bool
    sweeper: Sweeper
    meter: Meter
    record: Record


class New(NamedTuple):
    """What is known of the finished tour on the bench."""

    length: float
    settled: bool


def new_bench(instance: Instance, slots: int, two_opt: str, meter: Meter) -> Bench:
    if two_opt not in ("none", "sweep"):
        raise InputError(f"two_opt must be 'none' or 'sweep', not {two_opt!r}")
    d, n = instance.distances, instance.n
    if n < 4 or (d != d.T).any():
        raise InputError(f"{instance.name}: the rivals need 4 cities or more, and equal ways back")
    record = new_record(d, None)
    return Bench(
        tours=np.zeros((slots, n), CITY),
        positions=np.zeros((slots, n), CITY),
        lengths=np.full(slots, np.inf),
        settled=np.zeros(slots, np.bool_),
        ring=np.zeros(n + 1, CITY),
        two_opt=two_opt == "sweep",
        sweeper=new_sweeper(d, record.halt),
        meter=meter,
        record=record,
    )


def closeness(d: NDArray, power: int) -> NDArray:
    """(1 / d) ** power, by products, which round alike on every machine as `pow` does not."""
    return np.prod([1 / np.maximum(d, 1e-9)] * power, axis=0)


@helper
def finish(bench: Bench, parents: tuple[int, ...]) -> New:
    """Sweep the new tour, unless it is the same cycle as a parent already found 2-optimal."""
    settled = False
    if bench.two_opt:
        for parent in parents:
            settled = settled or (bench.settled[parent] and _holds(bench, parent))
        if not settled:
            bench.meter.spent[SWEEPS] += 1
            settled = not sweep(bench.ring, bench.sweeper)
            for parent in parents:
                bench.settled[parent] |= settled and _holds(bench, parent)
    return New(_measure(bench), settled)


@helper
def random_start(bench: Bench, rng: Generator) -> New:
    """A random tour, which gets no sweep, as ABC-GSX's get none."""
    randomise(bench.ring[:-1], rng)
    return New(_measure(bench), False)


@helper
def keep(bench: Bench, slot: int, new: New) -> None:
    """Put the new tour in a slot, with what is known of any kept copy of its cycle."""
    settled = new.settled
    for other in range(len(bench.tours)):
        if bench.lengths[other] == new.length and bench.settled[other] and not settled:
            settled = _holds(bench, other)
    copy(bench.ring[:-1], bench.tours[slot])
    locate(bench.ring[:-1], bench.positions[slot])
    bench.lengths[slot], bench.settled[slot] = new.length, settled


@helper
def keep_if_shorter(bench: Bench, slot: int, new: New) -> bool:
    shorter = new.length < bench.lengths[slot]
    if shorter:
        keep(bench, slot, new)
    return shorter


@helper
def _holds(bench: Bench, slot: int) -> bool:
    """Whether a slot has the same cycle as the new tour."""
    filled = bench.lengths[slot] < np.inf
    return filled and same_cycle(bench.ring[:-1], bench.tours[slot], bench.positions[slot])


@helper
def _measure(bench: Bench) -> float:
    length = tour_length(bench.ring[:-1], bench.sweeper.d)
    remember(bench.record, bench.ring[:-1], length)
    count_tour(bench.meter, bench.record)
    return float(length)
