"""The contest at time 1 once more, on the fresh instances, with runs that a clock stops."""

import time
from itertools import product

import numpy as np
from tqdm import tqdm

from abcgsx import Instance
from benchmarks.contest import DESIGN, SEEDS, unit_seconds
from benchmarks.record import record
from support.rivals.contest import Pace
from support.rivals.entrants import MAIN, Start, entrants
from support.rivals.instances import compared

LOOKS = 20  # at the clock, in a run that keeps its pace


def timed(start: Start, instance: Instance, seed: int, seconds: float, step: int) -> dict:
    """The best tour that the run had in time."""
    start(instance, np.random.default_rng(0)).advance(1)  # compiled
    deadline = time.perf_counter() + seconds
    search, tours = start(instance, np.random.default_rng(seed)), step
    search.advance(tours)
    while True:
        best = search.best.copy()
        search.advance(tours + step)
        if time.perf_counter() > deadline:
            return {"tours": tours, "length": instance.tour_length(best)}
        tours += step


if __name__ == "__main__":
    rows, pace = [], Pace()
    field = {entrant: start for entrant, start in entrants(DESIGN).items() if MAIN in entrant}
    for instance in tqdm(compared(DESIGN)["fresh"], "timed"):
        seconds = unit_seconds(instance)
        for seed, entrant in product(SEEDS, field):
            (paced,) = pace.stops(entrant, instance.name, [1])[1]
            found = timed(field[entrant], instance, seed, seconds, max(paced // LOOKS, 1))
            run = {"instance": instance.name, "seed": seed, "seconds": seconds}
            rows.append(entrant._asdict() | run | found)
    record("timed", rows)
