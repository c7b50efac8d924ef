"""A reconstruction of ACO-PSO (Nonsiri and Supratid, 2008): ants whose greed a swarm adjusts."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx import Instance
from abcgsx.core.kernels.jit import helper, inlined
from abcgsx.core.kernels.tours import after
from abcgsx.paper.meter import Meter
from support.rivals.bench import Bench, closeness, compiled, finish, keep_if_shorter, new_bench
from support.rivals.walk import draw, set_out, total, visit

BETA, RHO = 2, 0.1
INERTIA, PULL = 0.729, 1.494
BEST = 0  # the bench's only slot


class Trails(NamedTuple):
    """By pair of cities."""

    pheromone: NDArray
    closeness: NDArray
    weights: NDArray  # their product
    floor: float  # the pheromone at the start, to which ants wear an edge down


class Ants(NamedTuple):
    """By ant, which is also a particle whose position is q0, its chance of the greedy choice."""

    q0: NDArray
    speed: NDArray
    best_q0: NDArray  # with which it built its shortest tour
    best_length: NDArray


def aco_pso(instance: Instance, meter: Meter, rng: Generator, two_opt: str = "none") -> None:
    bench, d, count = new_bench(instance, 1, two_opt, meter), instance.distances, 2 * instance.n
    near, floor = closeness(d, BETA), 1 / (instance.n * _nearest_neighbour_length(d))
    q0 = rng.random(count)
    ants = Ants(q0, np.zeros(count), q0.copy(), np.full(count, np.inf))
    _march(bench, Trails(np.full(d.shape, floor), near, floor * near, floor), ants, rng)


def _nearest_neighbour_length(d: NDArray) -> float:
    tour, free = [0], np.arange(1, len(d))
    while len(free):
        tour.append(free[d[tour[-1], free].argmin()])
        free = free[free != tour[-1]]
    return float(d[tour, np.roll(tour, -1)].sum())


@compiled
def _march(bench: Bench, trails: Trails, ants: Ants, rng: Generator) -> None:
    tour, leader = bench.ring[:-1], 0
    while True:
        for ant in range(len(ants.q0)):
            _build(tour, trails.weights, ants.q0[ant], rng)
            # No ant comes back to an edge of its own tour, so the wear can wait until its end.
            _lay(trails, tour, trails.floor)
            new = finish(bench, (BEST, BEST, BEST))
            if bench.record.halt[0]:
                return
            if new.length < ants.best_length[ant]:
                ants.best_q0[ant], ants.best_length[ant] = ants.q0[ant], new.length
            if keep_if_shorter(bench, BEST, new):
                leader = ant
        _lay(trails, bench.tours[BEST], 1 / bench.lengths[BEST])
        _adjust(ants, leader, rng)


@helper
def _build(tour: NDArray, weights: NDArray, q0: float, rng: Generator) -> None:
    """Take the heaviest edge with the chance q0, and otherwise draw one by its weight."""
    set_out(tour, rng)
    for done in range(1, len(tour) - 1):
        row, free = weights[tour[done - 1]], tour[done:]
        if rng.random() < q0:
            visit(tour, done, _heaviest(row, free))
        else:
            visit(tour, done, draw(row, free, rng.random() * total(row, free)))


@inlined
def _heaviest(weights: NDArray, cities: NDArray) -> int:
    choice, most = 0, 0.0
    for k in range(len(cities)):
        if weights[cities[k]] > most:
            choice, most = k, weights[cities[k]]
    return choice


@helper
def _lay(trails: Trails, tour: NDArray, level: float) -> None:
    """Move the pheromone on a tour's edges a share ρ of the way to a level."""
    for i in range(len(tour)):
        a, b = tour[i], tour[after(i, len(tour))]
        pheromone = (1 - RHO) * trails.pheromone[a, b] + RHO * level
        trails.pheromone[a, b] = trails.pheromone[b, a] = pheromone
        trails.weights[a, b] = trails.weights[b, a] = pheromone * trails.closeness[a, b]


@helper
def _adjust(ants: Ants, leader: int, rng: Generator) -> None:
    """Pull each q0 towards the ant's own best and the leader's."""
    q0, speed, best_q0, _ = ants
    for ant in range(len(q0)):
        own = rng.random() * (best_q0[ant] - q0[ant])
        shared = rng.random() * (best_q0[leader] - q0[ant])
        speed[ant] = INERTIA * speed[ant] + PULL * (own + shared)
        q0[ant] = min(max(q0[ant] + speed[ant], 0.0), 1.0)
