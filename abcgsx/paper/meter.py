"""Work, counted in units that repeat on any machine: tours built, and 2-opt sweeps made."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abcgsx.core.kernels.colony import Record
from abcgsx.core.kernels.jit import inlined
from abcgsx.core.kernels.tours import CITY, copy

TOURS, SWEEPS = 0, 1
NEVER = 2**62


class Meter(NamedTuple):
    spent: NDArray  # tours and sweeps so far
    marks: NDArray  # by step: the tours and the sweeps, either of which ends it
    bests: NDArray  # by step: the best tour at its end
    step: NDArray  # one cell: the step under way


def new_meter(n: int, marks: NDArray | None = None) -> Meter:
    """A meter that halts the search at the last of the `marks`; without any, it only counts."""
    marks = np.full((1, 2), NEVER) if marks is None else marks
    return Meter(
        np.zeros(2, np.int64), marks, np.zeros((len(marks), n), CITY), np.zeros(1, np.int64)
    )


@inlined
def count_tour(meter: Meter, record: Record) -> None:
    """Count a tour that the record has seen, and close each step whose work is now spent."""
    spent, marks, step = meter.spent, meter.marks, meter.step
    spent[TOURS] += 1
    while spent[TOURS] >= marks[step[0], TOURS] or spent[SWEEPS] >= marks[step[0], SWEEPS]:
        copy(record.tour, meter.bests[step[0]])
        if step[0] == len(marks) - 1:
            record.halt[0] = True
            return
        step[0] += 1
