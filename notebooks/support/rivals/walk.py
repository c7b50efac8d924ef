"""What ants and BCO's bees share: a tour built city by city.

The tour is built in place. Its first `done` cities are visited, and the rest are still free.
"""

from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx.core.kernels.jit import inlined
from abcgsx.core.kernels.tours import below


@inlined
def set_out(tour: NDArray, rng: Generator) -> None:
    """Start at a random city."""
    for city in range(len(tour)):
        tour[city] = city
    visit(tour, 0, below(len(tour), rng))


@inlined
def visit(tour: NDArray, done: int, choice: int) -> None:
    """Go to the free city `tour[done + choice]`."""
    tour[done], tour[done + choice] = tour[done + choice], tour[done]


@inlined
def total(weights: NDArray, cities: NDArray) -> float:
    """The cities' weights, summed in two halves so that an addition need not await the last."""
    even = odd = 0.0
    for k in range(len(cities) // 2):
        even += weights[cities[2 * k]]
        odd += weights[cities[2 * k + 1]]
    return even + odd + (weights[cities[-1]] if len(cities) % 2 else 0.0)


@inlined
def draw(weights: NDArray, cities: NDArray, mark: float) -> int:
    """The place in `cities` at which their running weight passes the mark."""
    for k in range(len(cities) - 1):
        mark -= weights[cities[k]]
        if mark < 0:
            return k
    return len(cities) - 1
