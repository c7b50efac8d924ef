"""Iterated local search: kick the tour, mend it with 2-opt, and keep it if it is no longer."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx.baselines.local_search import Improver, descend, new_improver, new_route, wake, wake_all
from abcgsx.baselines.stepping import DEFAULT_CYCLES, Stepper, cycles
from abcgsx.core.instance import Instance
from abcgsx.core.kernels.jit import helper, kernel
from abcgsx.core.kernels.tours import CITY, Route, before, below, copy, locate, shuffle, tour_length


class Climb(NamedTuple):
    best: NDArray
    trial: Route
    built: NDArray  # one cell: the tours so far


def iterated_local_search(instance: Instance, rng: Generator) -> Iterator[NDArray]:
    """Yield the best tour after every 30 kicks. The first tour is random."""
    yield from cycles(start(instance, rng))


iterated_local_search.default_cycles = DEFAULT_CYCLES  # type: ignore[attr-defined]


def start(instance: Instance, rng: Generator) -> Stepper:
    climb = Climb(np.arange(instance.n, dtype=CITY), new_route(instance.n), np.zeros(1, np.int64))
    return Stepper(partial(_iterate, climb, new_improver(instance), rng), climb.best)


@kernel
def _iterate(climb: Climb, improver: Improver, rng: Generator, tours: int) -> None:
    best, trial, built = climb
    shortest = tour_length(best, improver.d)
    while built[0] < tours:
        if built[0] == 0:
            shuffle(trial.tour, rng)
            wake_all(improver)
        else:
            for cut in double_bridge(best, trial.tour, rng):
                wake(improver, best[before(cut, len(best))])
                wake(improver, best[cut])
        locate(trial.tour, trial.positions)
        descend(trial, improver)
        length = tour_length(trial.tour, improver.d)
        if length <= shortest or built[0] == 0:
            copy(trial.tour, best)
            shortest = length
        built[0] += 1


@helper
def double_bridge(tour: NDArray, child: NDArray, rng: Generator) -> tuple[int, int, int]:
    """Cut the tour at three random positions, which it returns, and swap the stretches between."""
    n = len(tour)
    x, y, z = below(n, rng), below(n, rng), below(n, rng)
    first, last = min(x, y, z), max(x, y, z)
    middle = x + y + z - first - last
    copy(tour, child)
    copy(tour[middle:last], child[first:])
    copy(tour[first:middle], child[first + last - middle :])
    return first, middle, last
