"""The stored runs of the two experiments, paired with the paper's rows."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from abcgsx.study.campaign.folder import Folder
from abcgsx.study.replication import reported
from abcgsx.study.samples import Samples
from abcgsx.study.workspace import stored_runs

MEASURED = "ABC-GSX (measured)"
Experiments = dict[int, Folder]


def stored_experiments() -> Experiments:
    return {number: stored_runs(f"experiment{number}") for number in (1, 2)}


def measured(folder: Folder) -> Samples:
    return Samples.of(folder, MEASURED)


def paired(experiments: Experiments, *algorithms: str) -> Iterator[tuple[Any, NDArray]]:
    """Each reported row of these algorithms that we ran too, with our lengths for it."""
    for number, folder in experiments.items():
        lengths = measured(folder).lengths
        for row in reported_for(folder, number).itertuples():
            if row.algorithm in algorithms:
                yield row, lengths[row.instance]


def reported_for(folder: Folder, experiment: int) -> pd.DataFrame:
    """The reported rows for the instances in this folder."""
    frame = reported.figures()
    # By the optimum too: a reader's own file may have the name of one of the paper's.
    optima = frame.instance.map(measured(folder).optima)
    return frame[(frame.experiment == experiment) & (optima == frame.optimal)]
