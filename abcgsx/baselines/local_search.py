"""2-opt with neighbour lists and don't-look bits.

A move swaps the edges a-b and c-e for a-c and b-e. It can only pay if a new edge is shorter than
the old one beside it, so a city tries its nearest cities and stops at the first that is too far.
A city that finds no move sleeps (its don't-look bit is set) until one of its edges changes.

A compiled search calls `wake` for each city whose edges are new, and then `descend`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abcgsx.core.checks import MOST_CITIES_IN_A_MATRIX, checked_tour
from abcgsx.core.errors import InputError
from abcgsx.core.instance import Instance
from abcgsx.core.kernels.jit import helper, inlined, kernel
from abcgsx.core.kernels.neighbours import nearest_cities
from abcgsx.core.kernels.tours import CITY, SIGNED, Route, after, before, has_edge, locate

NEAREST = 20


class Improver(NamedTuple):
    d: NDArray
    nearest: NDArray  # by city, nearest first
    awake: NDArray  # by city
    stack: NDArray  # the cities that are awake
    height: NDArray  # one cell: how many they are


def new_improver(instance: Instance) -> Improver:
    if instance.n > MOST_CITIES_IN_A_MATRIX:
        raise InputError(
            f"{instance.name}: {instance.n:,} cities are more than the baselines' limit of "
            f"{MOST_CITIES_IN_A_MATRIX:,}; the tuned preset takes more"
        )
    if not instance.symmetric:
        raise InputError(
            f"{instance.name}: the matrix is not symmetric, and the baselines' 2-opt cannot "
            "reverse one-way roads; use the tuned preset"
        )
    d, n = instance.distances, instance.n
    nearest = nearest_cities(d, NEAREST, halt=np.zeros(1, np.bool_))
    return Improver(d, nearest, np.zeros(n, np.bool_), np.zeros(n, CITY), np.zeros(1, np.int64))


def new_route(n: int) -> Route:
    return Route(np.arange(n, dtype=CITY), np.arange(n, dtype=CITY))


def two_opt(instance: Instance) -> Callable[[ArrayLike], NDArray]:
    """A function that takes a tour, and returns a new one that no 2-opt move can shorten."""
    improver = new_improver(instance)

    def improve(tour: ArrayLike) -> NDArray:
        route = Route(checked_tour(tour, instance.n).astype(CITY), np.empty(instance.n, CITY))
        _optimise(route, improver)
        return route.tour.astype(np.int64)

    return improve


@kernel
def _optimise(route: Route, improver: Improver) -> None:
    """A sleeping city may have gained a move, or have one beyond its list, so all look again."""
    locate(route.tour, route.positions)
    wake_all(improver)
    while improver.height[0]:
        descend(route, improver)
        for a in range(len(route.tour)):
            if not _move_from(route, a, improver):
                _move_beyond_list(route, a, improver)


@inlined
def wake(improver: Improver, city: int) -> None:
    if not improver.awake[city]:
        improver.awake[city] = True
        improver.stack[improver.height[0]] = city
        improver.height[0] += 1


@helper
def wake_all(improver: Improver) -> None:
    for city in range(len(improver.awake)):
        wake(improver, city)


@helper
def wake_at_new_edges(improver: Improver, tour: NDArray, parents: tuple[Route, ...]) -> None:
    """Wake both ends of each edge that none of the parents has."""
    for i in range(len(tour)):
        a, b, known = tour[i], tour[after(i, len(tour))], False
        for parent in parents:
            known = known or has_edge(parent, a, b)
        if not known:
            wake(improver, a)
            wake(improver, b)


@helper
def descend(route: Route, improver: Improver) -> None:
    """Make moves until every city sleeps."""
    while improver.height[0]:
        improver.height[0] -= 1
        city = SIGNED(improver.stack[improver.height[0]])
        improver.awake[city] = False
        _move_from(route, city, improver)


@helper
def _move_from(route: Route, a: int, improver: Improver) -> bool:
    """Make the first move that pays and joins `a` to one of its nearest, if there is one."""
    for forwards in (True, False):
        old = improver.d[a, _beside(route, a, forwards)]
        for c in improver.nearest[a]:
            if improver.d[a, c] >= old:
                break
            if _move(route, a, c, forwards, improver):
                return True
    return False


@helper
def _move_beyond_list(route: Route, a: int, improver: Improver) -> None:
    for forwards in (True, False):
        old = improver.d[a, _beside(route, a, forwards)]
        if old > 0 and old > improver.d[a, improver.nearest[a, -1]]:
            for c in route.tour:
                if c != a and improver.d[a, c] < old and _move(route, a, c, forwards, improver):
                    return


@inlined
def _move(route: Route, a: int, c: int, forwards: bool, improver: Improver) -> bool:
    """Join a to c, and the cities beside them to each other, if that shortens the tour."""
    d, b, e = improver.d, _beside(route, a, forwards), _beside(route, c, forwards)
    if d[a, c] + d[b, e] >= d[a, b] + d[c, e]:
        return False
    first, last = (b, c) if forwards else (c, b)
    _reverse(route, SIGNED(route.positions[first]), SIGNED(route.positions[last]))
    for city in (e, c, b, CITY(a)):
        wake(improver, city)
    return True


@inlined
def _beside(route: Route, city: int, forwards: bool) -> int:
    at, n = SIGNED(route.positions[city]), len(route.tour)
    return route.tour[after(at, n) if forwards else before(at, n)]


@helper
def _reverse(route: Route, left: int, right: int) -> None:
    """Reverse the path between two positions, or the rest if it is shorter: the cycle is one."""
    tour, positions = route
    n = len(tour)
    size = right - left + 1 if left <= right else right - left + 1 + n
    if 2 * size > n:
        left, right, size = after(right, n), before(left, n), n - size
    for _ in range(size // 2):
        x, y = tour[left], tour[right]
        tour[left], tour[right] = y, x
        positions[y], positions[x] = left, right
        left, right = after(left, n), before(right, n)
