"""A reconstruction of BCO (Wong, Low and Chong, 2008): bees that follow each other's dances."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx import Instance
from abcgsx.core.kernels.jit import helper, inlined
from abcgsx.core.kernels.tours import CITY, SIGNED, after, below, locate
from abcgsx.paper.meter import Meter
from support.rivals.bench import Bench, closeness, compiled, finish, keep_if_shorter, new_bench
from support.rivals.walk import draw, set_out, total, visit

BETA, LAMBDA = 10, 0.9
DANCE = 100  # iterations, for a bee as good as the dancers' mean


class Hive(NamedTuple):
    """By bee, of which there is one for each city. Its best tour is in its slot of the bench."""

    improved: NDArray  # it beat its own best in the last iteration
    dance: NDArray  # the iterations that it has left to dance
    dancers: NDArray  # room for a list of them
    closeness: NDArray  # by pair of cities
    positions: NDArray  # by city, in the new tour


def bco(instance: Instance, meter: Meter, rng: Generator, two_opt: str = "none") -> None:
    n = instance.n
    hive = Hive(
        improved=np.zeros(n, np.bool_),
        dance=np.zeros(n),
        dancers=np.zeros(n, np.int64),
        closeness=closeness(instance.distances, BETA),
        positions=np.zeros(n, CITY),
    )
    _forage(new_bench(instance, n, two_opt, meter), hive, rng)


@compiled
def _forage(bench: Bench, hive: Hive, rng: Generator) -> None:
    while True:
        dancers, mean = _dance(hive, bench.lengths)
        for bee in range(len(bench.tours)):
            preferred = bee
            if dancers and rng.random() < _chance_to_follow(1 / bench.lengths[bee] / mean):
                preferred = hive.dancers[below(dancers, rng)]
            _build(bench, preferred, hive, rng)
            hive.improved[bee] = keep_if_shorter(bench, bee, finish(bench, (bee, preferred, bee)))
            if bench.record.halt[0]:
                return


@helper
def _dance(hive: Hive, lengths: NDArray) -> tuple[int, float]:
    """List this iteration's dancers. Returns their number, and their mean of 1 / length."""
    dancers, profit = 0, 0.0
    for bee in range(len(lengths)):
        hive.dance[bee] -= 1
        if hive.improved[bee] or hive.dance[bee] > 0:
            hive.dancers[dancers] = bee
            dancers, profit = dancers + 1, profit + 1 / lengths[bee]
    mean = profit / max(dancers, 1)
    for bee in range(len(lengths)):
        if hive.improved[bee]:
            hive.dance[bee] = DANCE / lengths[bee] / mean
    return dancers, mean


@inlined
def _chance_to_follow(profit: float) -> float:
    return 0.8 if profit < 0.95 else 0.2 if profit < 0.975 else 0.02 if profit < 0.99 else 0.0


@helper
def _build(bench: Bench, preferred: int, hive: Hive, rng: Generator) -> None:
    """Choose each city by closeness × ρ, which is λ for the preferred tour's next city."""
    tour, positions = bench.ring[:-1], hive.positions
    n, guided = len(tour), bench.lengths[preferred] < np.inf
    set_out(tour, rng)
    locate(tour, positions)
    for done in range(1, n - 1):
        here = tour[done - 1]
        weights = hive.closeness[here]
        hint = bench.tours[preferred, after(SIGNED(bench.positions[preferred, here]), n)]
        if guided and positions[hint] >= done:
            _visit(tour, positions, done, SIGNED(positions[hint]) - done)
            others = tour[done + 1 :]
            share, own = (1 - LAMBDA) / len(others), LAMBDA * weights[hint]
            mark = rng.random() * (own + share * total(weights, others)) - own
            if mark >= 0:
                _visit(tour, positions, done, 1 + draw(weights, others, mark / share))
        else:
            mark = rng.random() * total(weights, tour[done:])
            _visit(tour, positions, done, draw(weights, tour[done:], mark))


@inlined
def _visit(tour: NDArray, positions: NDArray, done: int, choice: int) -> None:
    visit(tour, done, choice)
    positions[tour[done]], positions[tour[done + choice]] = done, done + choice
