"""Turn a search and a budget of work into an algorithm for `abcgsx.run`."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx import Instance
from abcgsx.paper.meter import NEVER, Meter, new_meter

STEPS = 100

# Builds tours, and counts them on the meter until that halts it.
Search = Callable[[Instance, Meter, Generator], None]
# The tours and sweeps that each run spent, by its instance's name and its seed.
Ledger = dict[tuple[str, int], tuple[int, int]]


class Budget(NamedTuple):
    """The work allowed on one instance.

    With `sweeps`, the steps are of sweeps, and `tours` only ends a search that has stopped needing
    any, as one does that breeds nothing but clones.
    """

    tours: int
    sweeps: int | None = None

    def marks(self) -> NDArray:
        """The tours and the sweeps that end each of the equal steps."""
        steps = np.arange(1, STEPS + 1)
        if self.sweeps is None:
            return np.column_stack([steps * self.tours // STEPS, np.full(STEPS, NEVER)])
        return np.column_stack([np.full(STEPS, self.tours), steps * self.sweeps // STEPS])


def within(
    budgets: Mapping[str, Budget], search: Search, ledger: Ledger | None = None
) -> Callable[[Instance, Generator], Iterator[NDArray]]:
    """The algorithm that yields the search's best tour at each hundredth of its budget."""

    def algorithm(instance: Instance, rng: Generator) -> Iterator[NDArray]:
        meter = new_meter(instance.n, budgets[instance.name].marks())
        search(instance, meter, rng)
        if ledger is not None:
            seed = rng.bit_generator.seed_seq.entropy  # type: ignore[attr-defined]
            ledger[instance.name, seed] = tuple(meter.spent.tolist())
        yield from meter.bests

    return algorithm
