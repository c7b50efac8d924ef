"""A reference tour for each generated instance: the best of several runs of the tuned preset."""

import pandas as pd
from tqdm import tqdm

import abcgsx
from benchmarks.contest import DESIGN
from support.rivals.instances import KINDS, REFERENCES, generate

RUNS, CYCLES = 5, 30

if __name__ == "__main__":
    rows = []
    sizes = sorted(DESIGN["fresh"]["sizes"] + DESIGN["choice"]["sizes"])
    for instance in tqdm([generate(kind, n) for n in sizes for kind in KINDS]):
        results = [abcgsx.solve(instance, seed=seed, cycles=CYCLES) for seed in range(RUNS)]
        best = min(results, key=lambda result: result.length)
        rows.append(
            {
                "instance": instance.name,
                "length": best.length,
                "lower_bound": abcgsx.lower_bound(instance),
                "found_by": f"tuned preset, {CYCLES} cycles, seeds 0 to {RUNS - 1}",
                "runs_that_agree": sum(result.length == best.length for result in results),
                "tour": " ".join(map(str, best.tour)),
            }
        )
    REFERENCES.parent.mkdir(exist_ok=True)
    pd.DataFrame(rows).to_csv(REFERENCES, index=False, lineterminator="\n")
