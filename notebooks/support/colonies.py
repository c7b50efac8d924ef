"""The paper's colony watched from within, which `abcgsx.run` does not show."""

from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import abcgsx
from abcgsx.core.kernels.colony import new_record
from abcgsx.core.settings import resolve
from abcgsx.paper import search
from abcgsx.study.campaign.jobs import run_seed


def watch(names: list[str], runs: int, seed: int, jobs: int | None, **given: Any) -> pd.DataFrame:
    """The runs of `abcgsx.run` again, with a row for each at ever wider steps of the cycle."""
    settings = abcgsx.Settings(**given)
    plan = [(abcgsx.load(name), run) for name in names for run in range(1, runs + 1)]
    pool = Parallel(jobs or -1, backend="threading")
    return pd.concat(pool(delayed(_watch)(*job, settings, seed) for job in plan))


def _watch(
    instance: abcgsx.Instance, run: int, settings: abcgsx.Settings, seed: int
) -> pd.DataFrame:
    settings, d = resolve(settings, instance.n), instance.distances
    rng, record = np.random.default_rng(run_seed(seed, instance.name, run)), new_record(d, None)
    colony = search.found_colony(d, settings, record, rng)
    per_cycle = len(colony.tours) + colony.rules.onlookers
    rows, done, clones = [], 0, 0
    for cycle in np.unique(np.geomspace(1, int(str(settings.cycles)), 80).round().astype(int)):
        search.forage(colony, rng, np.empty(cycle - done, record.length.dtype))
        now = colony.clones.item()
        shares = (now - clones) / (per_cycle * (cycle - done)), now / (per_cycle * cycle)
        rows.append((instance.name, cycle, len(set(colony.family)), *shares))
        done, clones = cycle, now
    columns = ["instance", "cycle", "distinct_tours", "clone_share", "clone_share_so_far"]
    return pd.DataFrame(rows, columns=columns)
