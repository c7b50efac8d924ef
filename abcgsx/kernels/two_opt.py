"""The paper's 2-opt sweep, with a filter that skips the edges that have no move to make.

A move swaps the edges a-b and c-e for a-c and b-e. It can only pay if a-c is shorter than a-b, or
b-e is shorter than c-e. Call an edge long if it reaches past a city's few nearest. Unless an old
edge is long, c is then among a's nearest, or b among e's. So a few lookups and a look at the long
edges tell exactly whether a-b has a move, and only then does the plain loop run.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abcgsx.kernels.jit import helper, inlined
from abcgsx.kernels.neighbours import nearest_cities
from abcgsx.kernels.tours import CITY, reverse

_NEAREST = 8


class Sweeper(NamedTuple):
    d: NDArray
    nearest: NDArray  # by city, nearest first
    reach: NDArray  # by city: the distance to the last of its nearest
    admirers: NDArray  # for each city in turn, the cities that have it among their nearest
    first_admirer: NDArray  # by city: where its admirers start
    positions: NDArray  # by city
    edges: NDArray  # by position: the length of the edge that starts there
    next_long: NDArray  # by position: the first long edge from there on, or n
    halt: NDArray


def new_sweeper(d: NDArray, halt: NDArray) -> Sweeper:
    n = len(d)
    nearest = nearest_cities(d, _NEAREST, halt)
    order = np.argsort(nearest, axis=None, kind="stable")
    return Sweeper(
        d=d,
        nearest=nearest,
        reach=d[np.arange(n)[:, None], nearest].max(axis=1, initial=0),
        admirers=(order // max(nearest.shape[1], 1)).astype(CITY),
        first_admirer=np.searchsorted(nearest.flat[order], np.arange(n + 1)).astype(CITY),
        positions=np.empty(n, CITY),
        edges=np.empty(n, d.dtype),
        next_long=np.full(n + 1, n, CITY),
        halt=halt,
    )


@helper
def sweep(ring: NDArray, sweeper: Sweeper) -> bool:
    """Try each pair of edges once, and say whether any move was made.

    `ring` is a tour with a spare cell at its end, which saves the inner loop a wrap-around test.
    """
    n = len(ring) - 1
    ring[n] = ring[0]
    sweeper.positions[ring[0]] = n
    _index(ring, 0, n - 1, sweeper)
    moved = False
    for i in range(n - 2):
        if sweeper.halt[0]:
            return True  # cut short, so the tour must not pass for a local optimum
        if _may_have_move(ring, i, sweeper):
            last = _make_moves(ring, i, sweeper)
            _index(ring, i + 1, last, sweeper)
            moved |= last > i
    return moved


@inlined
def _index(ring: NDArray, first: int, last: int, sweeper: Sweeper) -> None:
    """Bring the sweeper up to date for the edges from position `first` to `last`."""
    long = sweeper.next_long[last + 1]
    for position in range(last, first - 1, -1):
        j = np.uint32(position)
        c, e = ring[j], ring[j + np.uint32(1)]
        sweeper.positions[e] = position + 1
        sweeper.edges[j] = sweeper.d[c, e]
        long = j if sweeper.edges[j] > sweeper.reach[e] else long
        sweeper.next_long[j] = long
    sweeper.positions[ring[first]] = first if first else len(ring) - 1


@inlined
def _may_have_move(ring: NDArray, i: int, sweeper: Sweeper) -> bool:
    d, edges, n = sweeper.d, sweeper.edges, len(ring) - 1
    a, b = ring[i], ring[i + 1]
    ab = d[a, b]
    if ab > sweeper.reach[a]:
        return True
    for c in sweeper.nearest[a]:
        if d[a, c] >= ab:
            break
        j = sweeper.positions[c]
        if i + 2 <= j < n and d[a, c] + d[b, ring[j + 1]] < ab + edges[j]:
            return True
    for k in range(sweeper.first_admirer[b], sweeper.first_admirer[b + 1]):
        e = sweeper.admirers[k]
        j = np.uint32(sweeper.positions[e] - 1)
        if (j >= i + 2) & (d[a, ring[j]] + d[b, e] < ab + edges[j]):
            return True
    j = sweeper.next_long[i + 2]
    while j < n:
        if d[a, ring[j]] + d[b, ring[j + np.uint32(1)]] < ab + edges[j]:
            return True
        j = sweeper.next_long[j + np.uint32(1)]
    return False


@inlined
def _make_moves(ring: NDArray, i: int, sweeper: Sweeper) -> int:
    """The plain loop for the edge at i. Returns the last position that a move changed, or i."""
    d, edges, one = sweeper.d, sweeper.edges, np.uint64(1)
    from_a, from_b = d[ring[i]], d[ring[i + 1]]
    ab = from_a[ring[i + 1]]
    last = i
    for j in range(np.uint64(i + 2), np.uint64(len(edges))):
        # Moves so far have changed no edge from j on, so `edges[j]` still holds.
        if from_a[ring[j]] + from_b[ring[j + one]] < ab + edges[j]:
            last = np.int64(j)
            reverse(ring[i + 1 : last + 1])
            from_b, ab = d[ring[i + 1]], from_a[ring[i + 1]]
    return last
