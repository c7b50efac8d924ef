"""MAX-MIN Ant System: ants follow pheromone, which only the best tour lays, within two bounds."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx.baselines import local_search
from abcgsx.baselines.local_search import Improver, descend, new_route, wake_all, wake_at_new_edges
from abcgsx.baselines.stepping import DEFAULT_CYCLES, Stepper, cycles
from abcgsx.core.instance import Instance
from abcgsx.core.kernels.jit import helper, inlined, kernel
from abcgsx.core.kernels.tours import Route, below, copy, has_edge, locate, tour_length

ANTS, RHO = 10, 0.2
_CLOSEST = 1e-6  # as a share of the distance to the end of a list; a repeated point counts so


class Nest(NamedTuple):
    """The first three have a cell for each city in each neighbour list."""

    closeness: NDArray  # 1 / distance to the power β = 2
    pheromone: NDArray  # as a share of its upper bound
    weights: NDArray  # their product
    free: NDArray  # by city: 1 until the ant has been there, then 0
    ant: Route
    leader: Route  # the best of this round of ants
    best: Route
    lengths: NDArray  # of those two
    built: NDArray  # one cell: the tours so far
    ants: int


def ant_system(instance: Instance, rng: Generator) -> Iterator[NDArray]:
    """Yield the best tour after every three rounds of ten ants."""
    yield from cycles(start(instance, rng))


ant_system.default_cycles = DEFAULT_CYCLES  # type: ignore[attr-defined]


def start(instance: Instance, rng: Generator, ants: int = ANTS) -> Stepper:
    improver, n = local_search.new_improver(instance), instance.n
    listed = np.take_along_axis(improver.d, improver.nearest, axis=1)
    reach = np.where(listed[:, -1:] > 0, listed[:, -1:], 1)
    closeness = 1 / np.square(np.maximum(listed / reach, _CLOSEST))
    nest = Nest(
        closeness=closeness,
        pheromone=np.ones_like(closeness),
        weights=closeness.copy(),
        free=np.ones(n),
        ant=new_route(n),
        leader=new_route(n),
        best=new_route(n),
        lengths=np.full(2, np.inf),
        built=np.zeros(1, np.int64),
        ants=ants,
    )
    return Stepper(partial(_march, nest, improver, rng), nest.best.tour)


@kernel
def _march(nest: Nest, improver: Improver, rng: Generator, tours: int) -> None:
    while nest.built[0] < tours:
        _walk(nest, improver, rng)
        if nest.built[0] == 0:
            wake_all(improver)
        wake_at_new_edges(improver, nest.ant.tour, (nest.best,))
        descend(nest.ant, improver)
        length = tour_length(nest.ant.tour, improver.d)
        for k, kept in enumerate((nest.leader, nest.best)):
            if length < nest.lengths[k]:
                copy(nest.ant.tour, kept.tour)
                locate(kept.tour, kept.positions)
                nest.lengths[k] = length
        nest.built[0] += 1
        rounds, ant = divmod(nest.built[0], nest.ants)
        if ant == 0:  # the round's best tour and the best so far take turns
            _lay_pheromone(nest, nest.leader if rounds % 2 else nest.best, improver.nearest)
            nest.lengths[0] = np.inf


@helper
def _walk(nest: Nest, improver: Improver, rng: Generator) -> None:
    n = len(nest.free)
    for city in range(n):
        nest.free[city] = 1
    city = below(n, rng)
    for step in range(n):
        if step:
            city = _next_city(nest, city, improver, rng)
        nest.ant.tour[step], nest.ant.positions[city], nest.free[city] = city, step, 0


@inlined
def _next_city(nest: Nest, here: int, improver: Improver, rng: Generator) -> int:
    """Draw a free city from the list by its weight. If there is none, take the nearest."""
    cities, weights = improver.nearest[here], nest.weights[here]
    total = 0.0
    for k in range(len(cities)):
        total += weights[k] * nest.free[cities[k]]
    mark = rng.random() * total
    for k in range(len(cities)):
        mark -= weights[k] * nest.free[cities[k]]
        if mark < 0:
            return int(cities[k])
    nearest, least = 0, np.inf
    for city in range(len(nest.free)):
        if nest.free[city] and improver.d[here, city] < least:
            nearest, least = city, improver.d[here, city]
    return nearest


@helper
def _lay_pheromone(nest: Nest, route: Route, nearest: NDArray) -> None:
    """A share ρ evaporates, the route's edges get as much, and none falls below 1 / 2n."""
    n, listed = nearest.shape
    for city in range(n):
        for k in range(listed):
            laid = RHO if has_edge(route, city, nearest[city, k]) else 0.0
            pheromone = max((1 - RHO) * nest.pheromone[city, k] + laid, 1 / (2 * n))
            nest.pheromone[city, k] = pheromone
            nest.weights[city, k] = pheromone * nest.closeness[city, k]
