"""Try each swarm's populations, and the colony's limits, on instances outside the contest."""

from itertools import product

import numpy as np
import pandas as pd
from tqdm import tqdm

from benchmarks.contest import DESIGN, SEEDS, laps, unit_seconds
from benchmarks.record import record
from support.rivals.entrants import RIVALS, swarm
from support.rivals.instances import fresh

CHOICE = DESIGN["choice"]
SEARCHES = ("sweep", "fast")
CANDIDATES = [
    *product(["ABC-GSX"], SEARCHES, CHOICE["populations"], CHOICE["limits"]),
    *product(RIVALS, SEARCHES, CHOICE["populations"], [None]),
    *product(["MMAS"], ["fast"], CHOICE["populations"], [None]),
]
KEYS = ["algorithm", "local_search", "population", "limit"]

if __name__ == "__main__":
    errors: dict[tuple, list[float]] = {candidate: [] for candidate in CANDIDATES}
    for instance in tqdm(fresh(CHOICE["sizes"]), "populations"):
        seconds = unit_seconds(instance)
        for seed, candidate in product(SEEDS[: CHOICE["runs"]], CANDIDATES):
            algorithm, local_search, population, limit = candidate
            scouts = {} if limit is None else {"limit": limit}
            start = swarm(algorithm, local_search, population=population, **scouts)
            run = pd.DataFrame(laps(start, instance, seed, seconds))
            length = np.interp(seconds, run.seconds, run.length)
            errors[candidate].append(100 * (length / instance.optimum - 1))
    rows = [
        dict(zip(KEYS, candidate, strict=True), err=float(np.mean(found)))
        for candidate, found in errors.items()
    ]
    record("populations", rows, runs=CHOICE["runs"])
