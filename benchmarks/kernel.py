"""The paper kernel against a plain compiled version, on runs of experiment 2 on lin318."""

import time

import numpy as np

import abcgsx
from abcgsx.study.campaign.jobs import run_seed
from benchmarks import plain
from benchmarks.record import record

BEES, CYCLES = 50, 2000


def main() -> None:
    instance, rows = abcgsx.load("lin318"), []
    plain.abc_gsx(instance.distances, BEES, 1, np.random.default_rng(0))  # compiles
    for run in (1, 2, 3):
        seed = run_seed(1, instance.name, run)
        started = time.perf_counter()
        history = plain.abc_gsx(instance.distances, BEES, CYCLES, np.random.default_rng(seed))
        seconds = time.perf_counter() - started
        result = abcgsx.solve(instance, preset="paper", bees=BEES, cycles=CYCLES, seed=seed)
        if not np.array_equal(history, result.history):
            raise SystemExit("the two versions did not make the same run")
        times = {"plain_seconds": seconds, "kernel_seconds": result.seconds}
        rows.append({"run": run, **times, "ratio": seconds / result.seconds})
    record("kernel", rows)


if __name__ == "__main__":
    main()
