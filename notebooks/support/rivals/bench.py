"""What all swarms share: the tours that they keep, and how a new one gets its 2-opt."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx import InputError, Instance
from abcgsx.baselines import local_search
from abcgsx.baselines.local_search import Improver, descend, wake_all, wake_at_new_edges
from abcgsx.core.kernels.colony import Record, new_record, remember, route_of
from abcgsx.core.kernels.jit import helper, inlined
from abcgsx.core.kernels.tours import CITY, Route, copy, locate, randomise, same_cycle, tour_length
from abcgsx.paper.two_opt import Sweeper, new_sweeper, sweep

TOURS, SWEEPS = 0, 1  # the two counts of work
NEVER = 2**62


class Bench(NamedTuple):
    """The tours that a search keeps, by slot, and the room to work on a new one."""

    d: NDArray
    tours: NDArray
    positions: NDArray
    lengths: NDArray  # infinite while a slot is empty
    settled: NDArray  # 2-opt is known to leave this cycle as it is
    ring: NDArray  # the new tour, and a spare cell
    new_positions: NDArray
    sweeps: bool
    sweeper: Sweeper
    fast: bool
    improver: Improver
    skips_clones: bool
    spent: NDArray  # tours and sweeps so far
    record: Record


class New(NamedTuple):
    """What is known of the finished tour on the bench."""

    length: float
    settled: bool


class Swarm(NamedTuple):
    """A search on a bench, which can be paused as a baseline's `Stepper` can."""

    fly: Callable[[int, int], None]  # until so many tours or so many sweeps are spent
    best: NDArray
    spent: NDArray

    def advance(self, tours: int, sweeps: int = NEVER) -> None:
        self.fly(tours, sweeps)


def new_bench(instance: Instance, slots: int, two_opt: str, skips_clones: bool = True) -> Bench:
    if two_opt not in ("none", "sweep", "fast"):
        raise InputError(f"two_opt must be 'none', 'sweep' or 'fast', not {two_opt!r}")
    d, n = instance.distances, instance.n
    if n < 4 or not instance.symmetric:
        raise InputError(f"{instance.name}: the rivals need 4 cities or more, and equal ways back")
    record = new_record(d, None)
    sweeper, improver = _idle(d.dtype)
    return Bench(
        d=d,
        tours=np.zeros((slots, n), CITY),
        positions=np.zeros((slots, n), CITY),
        lengths=np.full(slots, np.inf),
        settled=np.zeros(slots, np.bool_),
        ring=np.zeros(n + 1, CITY),
        new_positions=np.zeros(n, CITY),
        sweeps=two_opt == "sweep",
        sweeper=new_sweeper(d, record.halt) if two_opt == "sweep" else sweeper,
        fast=two_opt == "fast",
        improver=local_search.new_improver(instance) if two_opt == "fast" else improver,
        skips_clones=skips_clones,
        spent=np.zeros(2, np.int64),
        record=record,
    )


@cache
def _idle(dtype: np.dtype) -> tuple[Sweeper, Improver]:
    """A kernel is given both kinds of 2-opt, but the unused one should take no time to set up."""
    city = Instance("one city", np.zeros((1, 1), dtype), "matrix")
    return new_sweeper(city.distances, np.zeros(1, np.bool_)), local_search.new_improver(city)


def new_swarm(fly: Callable[..., None], bench: Bench, *state: Any) -> Swarm:
    return Swarm(partial(fly, bench, *state), bench.record.tour, bench.spent)


@inlined
def may_go_on(bench: Bench, tours: int, sweeps: int) -> bool:
    return bench.spent[TOURS] < tours and bench.spent[SWEEPS] < sweeps


@helper
def finish(bench: Bench, parents: tuple[int, int, int]) -> New:
    """Give the new tour its 2-opt, unless it is a clone of a parent that 2-opt would not change."""
    for parent in parents:
        if bench.skips_clones and bench.settled[parent] and holds(bench, parent):
            bench.spent[TOURS] += 1
            return New(bench.lengths[parent], True)
    settled = True
    if bench.sweeps:
        bench.spent[SWEEPS] += 1
        settled = not sweep(bench.ring, bench.sweeper)
        for parent in parents:
            bench.settled[parent] |= settled and holds(bench, parent)
    elif bench.fast:
        a, b, c = parents
        routes = route_of(bench, a), route_of(bench, b), route_of(bench, c)
        wake_at_new_edges(bench.improver, bench.ring[:-1], routes)
        _descend(bench)
    return New(_measure(bench), settled)


@helper
def random_start(bench: Bench, rng: Generator) -> New:
    """A random tour. It gets no sweep, as in the paper; but the fast 2-opt mends all new edges."""
    randomise(bench.ring[:-1], rng)
    if bench.fast:
        wake_all(bench.improver)
        _descend(bench)
    return New(_measure(bench), not bench.sweeps)


@helper
def keep(bench: Bench, slot: int, new: New) -> None:
    """Put the new tour in a slot, with what is known of any kept copy of its cycle."""
    settled = new.settled
    for other in range(len(bench.tours)):
        if bench.lengths[other] == new.length and bench.settled[other] and not settled:
            settled = holds(bench, other)
    copy(bench.ring[:-1], bench.tours[slot])
    locate(bench.ring[:-1], bench.positions[slot])
    bench.lengths[slot], bench.settled[slot] = new.length, settled


@inlined
def keep_if_shorter(bench: Bench, slot: int, new: New) -> bool:
    shorter = new.length < bench.lengths[slot]
    if shorter:
        keep(bench, slot, new)
    return shorter


@inlined
def holds(bench: Bench, slot: int) -> bool:
    """Whether a slot has the same cycle as the new tour."""
    filled = bench.lengths[slot] < np.inf
    return filled and same_cycle(bench.ring[:-1], bench.tours[slot], bench.positions[slot])


@inlined
def _descend(bench: Bench) -> None:
    locate(bench.ring[:-1], bench.new_positions)
    descend(Route(bench.ring[:-1], bench.new_positions), bench.improver)


@inlined
def _measure(bench: Bench) -> float:
    length = tour_length(bench.ring[:-1], bench.d)
    remember(bench.record, bench.ring[:-1], length)
    bench.spent[TOURS] += 1
    return float(length)
