"""Time and peak memory of `abcgsx solve` against the number of cities, and what a start costs."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.record import record


def measure(*arguments: str, cache: str | None = None) -> tuple[float, int, bytes]:
    """The seconds, the peak megabytes and the output of a Python process."""
    env = os.environ | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, env=env) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(arguments)}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - started, round(peak / 1e6), output


def sizes(scratch: Path) -> None:
    rows = []
    for n in (100, 200, 2000, 20_000):
        np.savetxt(path := scratch / "cities.csv", np.random.default_rng(n).random((n, 2)) * 1000)
        solve = ("-m", "abcgsx", "solve", str(path), "--seed", "1", "--json")
        limited = json.loads(measure(*solve, "--time-limit", "0.1")[2])  # also compiles
        seconds, peak, output = measure(*solve)
        rows.append(
            {
                "cities": n,
                "command_seconds": seconds,
                "search_seconds": json.loads(output)["seconds"],
                "seconds_with_limit_0.1": limited["seconds"],
                "peak_mb": peak,
                "matrix_mb": round(8 * n * n / 1e6),
            }
        )
    record("scale", rows)


def start_up(scratch: Path) -> None:
    solve, cache = ("-m", "abcgsx", "solve", "berlin52", "--cycles", "1"), str(scratch / "cache")
    times = {
        f"first start, {preset} preset": measure(*solve, "--preset", preset, cache=cache)[0]
        for preset in ("tuned", "paper")
    }
    commands = {
        "later start": solve,
        "import of numba and tsplib95": ("-c", "import numba, tsplib95"),
        "--help": ("-m", "abcgsx", "--help"),
    }
    rounds = [
        [measure(*command, cache=cache)[0] for command in commands.values()] for _ in range(7)
    ]
    times |= dict(zip(commands, map(median, zip(*rounds, strict=True)), strict=True))
    record(
        "start", [{"what": what, "seconds": seconds} for what, seconds in times.items()], "tsplib95"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        start_up(Path(folder))
        sizes(Path(folder))
