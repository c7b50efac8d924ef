"""Greedy subtour crossover as in the paper's Fig. 4."""

from typing import NamedTuple

from numpy.random import Generator
from numpy.typing import NDArray

from abcgsx.core.kernels.jit import helper
from abcgsx.core.kernels.tours import SIGNED, Route, after, before, copy, shuffle


class Scratch(NamedTuple):
    taken: NDArray  # by city
    path: NDArray  # 2n cells: the subtour grows both ways from the middle


@helper
def gsx(a: Route, b: Route, city: int, child: NDArray, scratch: Scratch, rng: Generator) -> None:
    """Grow a subtour from `city`, leftwards as in a and rightwards as in b; shuffle in the rest."""
    n = len(child)
    taken, path = scratch
    for other in range(n):
        taken[other] = False
    left = right = n
    path[n], taken[city] = city, True
    p, q = SIGNED(a.positions[city]), SIGNED(b.positions[city])
    a_goes_on = b_goes_on = True
    while a_goes_on or b_goes_on:
        p, q = before(p, n), after(q, n)
        a_goes_on = a_goes_on and not taken[a.tour[p]]
        if a_goes_on:
            left -= 1
            path[left], taken[a.tour[p]] = a.tour[p], True
        b_goes_on = b_goes_on and not taken[b.tour[q]]
        if b_goes_on:
            right += 1
            path[right], taken[b.tour[q]] = b.tour[q], True

    size = grown = right + 1 - left
    copy(path[left : right + 1], child)
    for other in a.tour:
        if size == n:
            break
        if not taken[other]:
            child[size] = other
            size += 1
    shuffle(child[grown:], rng)
