"""Are the baselines strong? Each gets the time that ABC-GSX takes in experiment 1."""

from typing import Any

import abcgsx
from abcgsx import baselines
from benchmarks.contest import DESIGN, unit_seconds
from benchmarks.record import record

RUNS = 100

if __name__ == "__main__":
    rows = []
    for instance in map(abcgsx.load, DESIGN["counted"]["instances"]):
        seconds = unit_seconds(instance)
        options: dict[str, Any] = {"jobs": 1, "progress": False}
        contest = [abcgsx.run(instance, RUNS, preset="paper", **DESIGN["unit"], **options)]
        for algorithm in (baselines.iterated_local_search, baselines.ant_system):
            timed = abcgsx.run(instance, RUNS, algorithm=algorithm, time_limit=seconds, **options)
            contest.append(timed)
        for runs in contest:
            found = {"algorithm": runs.name, "err": float(runs.frame.gap.mean())}
            rows.append({"instance": instance.name, "seconds": seconds} | found)
    record("baselines", rows, runs=RUNS)
