"""How long `compare` takes for many pairs of samples with ties, beside an earlier release.

    python -m benchmarks.comparing FOLDER

FOLDER is a checkout of the release to measure against, such as 8570c9d. It gets only a tenth of
the 500 pairs, as it would take minutes for all.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.record import record

ALGORITHMS, INSTANCES, RUNS = 5, 50, 200  # ten pairs of algorithms on each instance
# Processor time, in a process for each copy of the package.
_TIMED = """
import sys, time
from abcgsx import compare
started = time.process_time()
pairs = len(compare(sys.argv[1]).rank_sum.frame)
print(pairs, time.process_time() - started)
"""


def results(instances: int) -> pd.DataFrame:
    """Whole lengths with a spread of 5, and each algorithm 2 longer than the last."""
    names = ["algorithm", "instance", "run"]
    sizes = map(range, (ALGORITHMS, instances, RUNS))
    runs = pd.MultiIndex.from_product(list(sizes), names=names).to_frame(index=False)
    noise = np.random.default_rng(1).normal(0, 5, len(runs)).round()
    return runs.assign(length=1000 + 100 * runs.instance + 2 * runs.algorithm + noise)


def timed(package: Path, instances: int) -> tuple[int, float]:
    """The number of pairs, and the seconds."""
    env = os.environ | {"PYTHONPATH": str(package.resolve()), "OMP_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as folder:
        results(instances).to_csv(Path(folder, "results.csv"), index=False)
        command = [sys.executable, "-c", _TIMED, "results.csv"]
        pairs, seconds = subprocess.check_output(command, cwd=folder, env=env).split()
    return int(pairs), float(seconds)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, metavar="FOLDER")
    release = parser.parse_args().release
    if not (release / "abcgsx").is_dir():
        parser.error(f"{release} holds no copy of abcgsx")
    rows = []
    for instances in (INSTANCES // 10, INSTANCES):
        pairs, seconds = timed(Path(__file__).parents[1], instances)
        rows.append({"pairs": pairs, "runs": RUNS, "seconds": seconds})
    before = timed(release, INSTANCES // 10)[1]
    rows[0] |= {"release_seconds": before, "ratio": before / rows[0]["seconds"]}
    record("comparing", rows, "scipy", release=release.name)
