"""Seeded runs that stop at given counts of work, and so repeat on any machine."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

from abcgsx import InputError, Instance
from abcgsx.core.progress import progress_stream
from abcgsx.study.campaign.jobs import run_seed
from support.rivals.entrants import Entrant, Start
from support.rivals.instances import DATA


class Heat(NamedTuple):
    """So many runs of one entrant on one instance."""

    entrant: Entrant
    start: Start
    instance: Instance
    runs: int
    stops: Mapping[Any, tuple[int, ...]]  # by label: the tours, and perhaps the sweeps, to pause at


def hold(heats: list[Heat], label: str, seed: int, jobs: int | None) -> pd.DataFrame:
    """A row for each run and stop, with its best length so far. `label` heads the stops."""
    pool = Parallel(jobs or -1, backend="threading")
    runs = sum(heat.runs for heat in heats)
    with tqdm(total=runs, desc=f"rivals by {label}", unit="run", file=progress_stream()) as bar:
        parts = pool(delayed(_run)(heat, seed, bar) for heat in heats)
    columns = [*Entrant._fields, "instance", "run", label, "length", "sweeps"]
    return pd.DataFrame([row for part in parts for row in part], columns=columns)


def _run(heat: Heat, seed: int, bar: tqdm) -> list[tuple]:
    rows, instance = [], heat.instance
    for run in range(1, heat.runs + 1):
        search = heat.start(instance, np.random.default_rng(run_seed(seed, instance.name, run)))
        for stop, work in heat.stops.items():
            search.advance(*work)
            _, sweeps = getattr(search, "spent", (None, None))
            length = instance.tour_length(search.best)
            rows.append((*heat.entrant, instance.name, run, stop, length, sweeps))
        bar.update()
    return rows


class Pace:
    """How many tours each entrant builds by each time, as the benchmark `pace` measured."""

    def __init__(self) -> None:
        rows = pd.read_csv(DATA / "benchmark/pace.csv")
        self._tours = rows.set_index([*Entrant._fields, "instance", "time"]).tours.to_dict()

    def stops(self, entrant: Entrant, name: str, times: list[float]) -> dict[float, tuple[int]]:
        try:
            return {time: (self._tours[*entrant, name, time],) for time in times}
        except KeyError as key:
            raise InputError(f"{key} has not been timed; run the benchmark pace") from None
