"""The `paper` preset: `reference.abc_gsx` compiled, with shortcuts that change no result.

It draws the same random numbers as the reference, so a seed gives the same tour and history.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx.core.kernels.colony import Record, other_bee, remember, route_of, spin
from abcgsx.core.kernels.jit import helper, inlined, kernel
from abcgsx.core.kernels.tours import (
    CITY,
    below,
    copy,
    locate,
    randomise,
    same_cycle,
    tour_length,
)
from abcgsx.paper.crossover import Scratch, gsx
from abcgsx.paper.two_opt import Sweeper, new_sweeper, sweep

_MOST_SWEEPS = {"none": 0, "sweep": 1, "full": 2**62}


class Rules(NamedTuple):
    onlookers: int
    limit: int
    most_sweeps: int
    polish_random: bool
    next_neighbour: bool


class Colony(NamedTuple):
    """The tours, by bee, and the room to work on a child."""

    tours: NDArray
    positions: NDArray
    lengths: NDArray
    trials: NDArray
    family: NDArray  # equal for tours that are the same cycle
    settled: NDArray  # 2-opt is known to leave this cycle as it is
    wheel: NDArray
    ring: NDArray  # the child, and a spare cell
    scratch: Scratch
    sweeper: Sweeper
    clones: NDArray  # one cell: the children so far that came out as one of their parents
    record: Record
    rules: Rules


def start(
    instance: Any, settings: Any, record: Record, rng: Generator, first: NDArray | None
) -> Callable[[NDArray], int]:
    """Found a colony, and return the function that runs its cycles."""
    colony = found_colony(instance.distances, settings, record, rng, first)
    return partial(forage, colony, rng)


def found_colony(
    d: NDArray,
    settings: Any,
    record: Record,
    rng: Generator,
    first: NDArray | None = None,
) -> Colony:
    """A colony of random tours, but for the `first` if there is one."""
    bees, n = settings.bees, len(d)
    colony = Colony(
        tours=np.zeros((bees, n), CITY),
        positions=np.zeros((bees, n), CITY),
        lengths=np.full(bees, -1, record.length.dtype),
        trials=np.zeros(bees, np.int64),
        family=np.full(bees, -1),
        settled=np.zeros(bees, np.bool_),
        wheel=np.empty(bees),
        ring=np.zeros(n + 1, CITY),
        scratch=Scratch(taken=np.empty(n, np.bool_), path=np.empty(2 * n, CITY)),
        sweeper=new_sweeper(d, record.halt),
        clones=np.zeros(1, np.int64),
        record=record,
        rules=Rules(
            onlookers=settings.onlookers,
            limit=settings.limit,
            most_sweeps=_MOST_SWEEPS[settings.two_opt],
            polish_random=settings.polish_random,
            next_neighbour=settings.neighbour == "next",
        ),
    )
    if first is not None:
        colony.ring[:-1] = first
    _populate(colony, first is not None, rng)
    return colony


@kernel
def _populate(colony: Colony, child_goes_first: bool, rng: Generator) -> None:
    for bee in range(len(colony.tours)):
        if bee == 0 and child_goes_first:
            _adopt(colony, bee, tour_length(colony.ring[:-1], colony.sweeper.d), colony.settled[0])
        else:
            _scout(colony, bee, rng)
        if colony.record.halt[0]:
            return


@kernel
def forage(colony: Colony, rng: Generator, history: NDArray) -> int:
    """Run a cycle for each cell of `history`, or until a halt. Returns the cycles begun."""
    record = colony.record
    for cycle in range(len(history)):
        _run_cycle(colony, rng)
        history[cycle] = record.length[0]
        record.cycles[0] += 1
        if record.halt[0]:
            return cycle + 1
    return len(history)


@inlined
def _run_cycle(colony: Colony, rng: Generator) -> None:
    bees, halt = len(colony.tours), colony.record.halt
    for turn in range(bees + colony.rules.onlookers):
        if halt[0]:
            return
        if turn == bees:
            total = 0.0
            for bee in range(bees):
                total += 1 / colony.lengths[bee]
                colony.wheel[bee] = total
        # First the employed bees, each at its own tour; then the onlookers.
        _try_to_improve(colony, turn if turn < bees else spin(colony.wheel, rng), rng)
    for bee in range(bees):
        if colony.trials[bee] > colony.rules.limit and not halt[0]:
            _scout(colony, bee, rng)


@inlined
def _try_to_improve(colony: Colony, bee: int, rng: Generator) -> None:
    bees, n = colony.tours.shape
    rules, child = colony.rules, colony.ring[:-1]
    other = (bee + 1) % bees if rules.next_neighbour else other_bee(bee, bees, rng)
    colony.trials[bee] += 1

    city = below(n, rng)
    alike = colony.family[bee] == colony.family[other]
    if alike and (colony.settled[bee] or colony.settled[other]):
        # GSX on two copies of a cycle returns that cycle and draws nothing, so the trial fails.
        colony.clones[0] += 1
        return
    gsx(route_of(colony, bee), route_of(colony, other), city, child, colony.scratch, rng)

    # A cycle with no improving move has none from any start or direction, so it needs no sweep.
    twin = _twin(colony, bee, other)
    settled = twin >= 0 and colony.settled[twin]
    if not settled:
        settled = _two_opt(colony)
        twin = _twin(colony, bee, other)
    if twin >= 0:
        colony.clones[0] += 1
        colony.settled[twin] |= settled
    length = colony.lengths[twin] if twin >= 0 else tour_length(child, colony.sweeper.d)
    if length < colony.lengths[bee]:
        _adopt(colony, bee, length, settled)


@helper
def _twin(colony: Colony, bee: int, other: int) -> int:
    """Which of two bees has the same cycle as the child, or -1."""
    for parent in (bee, other):
        if same_cycle(colony.ring[:-1], colony.tours[parent], colony.positions[parent]):
            return parent
    return -1


@helper
def _two_opt(colony: Colony) -> bool:
    """Improve the child as deeply as the rules say. True if more of the same would do nothing."""
    for _ in range(colony.rules.most_sweeps):
        if not sweep(colony.ring, colony.sweeper):
            return True
        if colony.record.halt[0]:
            break
    return colony.rules.most_sweeps == 0


@helper
def _scout(colony: Colony, bee: int, rng: Generator) -> None:
    randomise(colony.ring[:-1], rng)
    settled = colony.rules.polish_random and _two_opt(colony)
    _adopt(colony, bee, tour_length(colony.ring[:-1], colony.sweeper.d), settled)


@helper
def _adopt(colony: Colony, bee: int, length: float, settled: bool) -> None:
    """Make the child this bee's tour."""
    child = colony.ring[:-1]
    family = 0
    for other in range(len(colony.tours)):
        if colony.lengths[other] == length and _twin(colony, other, other) >= 0:
            family = colony.family[other]
            settled |= colony.settled[other]
            break
        family = max(family, colony.family[other] + 1)
    copy(child, colony.tours[bee])
    locate(child, colony.positions[bee])
    colony.lengths[bee], colony.trials[bee] = length, 0
    colony.family[bee], colony.settled[bee] = family, settled
    remember(colony.record, child, length)
