"""How a compiled search becomes an algorithm for `abcgsx.run`."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

TOURS_IN_A_CYCLE = 30  # as many as ABC-GSX builds in a cycle of the paper's first experiment
DEFAULT_CYCLES = 1000


class Stepper(NamedTuple):
    """A search that can be paused."""

    advance: Callable[[int], None]  # goes on until it has built so many tours in all
    best: NDArray  # the shortest of them


def cycles(search: Stepper) -> Iterator[NDArray]:
    """The best tour after each cycle, without end."""
    for cycle in count(1):
        search.advance(cycle * TOURS_IN_A_CYCLE)
        yield search.best.astype(np.int64)
