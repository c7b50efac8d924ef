"""How many tours each entrant builds by each time. The contest then runs to these counts."""

from collections import defaultdict
from functools import partial

import numpy as np
from tqdm import tqdm

from abcgsx import Instance
from benchmarks.contest import DESIGN, SEEDS, laps, unit_seconds, whole_run
from benchmarks.record import record
from support.rivals.colony import abc_gsx
from support.rivals.entrants import PUBLISHED, checkpoints, entrants, unit_tours
from support.rivals.instances import compared

RUNS = 3


def pace(group: str, instance: Instance, unit: float) -> list[dict]:
    """The entrants take turns, so that a drift in the machine's speed reaches all alike."""
    counts, field = defaultdict(list), entrants(DESIGN)
    for seed in SEEDS[:RUNS]:
        for entrant, start in field.items():
            times = checkpoints(DESIGN, entrant, group, instance.n)
            tours, seconds, _ = zip(*laps(start, instance, seed, unit * max(times)), strict=True)
            for time in times:
                counts[entrant, time].append(np.interp(unit * time, seconds, tours))
    rows = []
    for (entrant, time), found in counts.items():
        count = round(np.median(found))
        if entrant == PUBLISHED:  # time 1 is its own count by definition
            own = unit_tours(DESIGN, instance)
            count = own if time == 1 else min(count, own) if time < 1 else max(count, own)
        rows.append(entrant._asdict() | {"instance": instance.name, "time": time, "tours": count})
    return rows


def without_skipping(instance: Instance) -> float:
    """The seconds for the same tours if every child is bred and swept, clone or not."""
    start = partial(abc_gsx, population=DESIGN["unit"]["bees"], skips_clones=False)
    return whole_run(start, instance, SEEDS[0])


if __name__ == "__main__":
    rows, units = [], []
    everything = [(group, one) for group, some in compared(DESIGN).items() for one in some]
    for group, instance in tqdm(everything, "pace"):
        unit = unit_seconds(instance)
        rows += pace(group, instance, unit)
        slow = without_skipping(instance)
        units.append({"instance": instance.name, "seconds": unit, "without_skipping": slow})
    record("pace", rows, runs=RUNS)
    record("unit", units, runs=len(SEEDS))
