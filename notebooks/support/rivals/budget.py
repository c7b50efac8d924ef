"""Turn a swarm and a budget of work into an algorithm for `abcgsx.run`."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx import Instance
from support.rivals.bench import Swarm

STEPS = 100


class Budget(NamedTuple):
    """The work allowed on one instance.

    With `sweeps`, the steps are of sweeps, and `tours` only ends a search that has stopped needing
    any, as one does that breeds nothing but clones.
    """

    tours: int
    sweeps: int | None = None


def within(
    budgets: Mapping[str, Budget], start: Callable[[Instance, Generator], Swarm]
) -> Callable[[Instance, Generator], Iterator[NDArray]]:
    """The algorithm that yields the swarm's best tour at each hundredth of its budget."""

    def algorithm(instance: Instance, rng: Generator) -> Iterator[NDArray]:
        swarm, (tours, sweeps) = start(instance, rng), budgets[instance.name]
        for step in range(1, STEPS + 1):
            if sweeps is None:
                swarm.advance(max(step * tours // STEPS, 1))
            else:
                swarm.advance(tours, max(step * sweeps // STEPS, 1))
            yield swarm.best.copy()

    return algorithm
