"""Each city's nearest cities."""

import numpy as np
from numpy.typing import NDArray

from abcgsx.core.kernels.jit import inlined, kernel
from abcgsx.core.kernels.tours import CITY


def nearest_cities(d: NDArray, count: int, halt: NDArray) -> NDArray:
    """For each city, up to `count` others, nearest first. Rows stay zero after a halt."""
    nearest = np.zeros((len(d), min(count, len(d) - 1)), CITY)
    if nearest.size:
        _fill(d, nearest, np.empty(nearest.shape[1]), halt)
    return nearest


@kernel
def _fill(d: NDArray, nearest: NDArray, keys: NDArray, halt: NDArray) -> None:
    for city in range(len(d)):
        if halt[0]:
            return
        for k in range(len(keys)):
            keys[k] = np.inf
        for other in range(len(d)):
            if d[city, other] < keys[-1] and other != city:
                shortlist(nearest[city], keys, other, d[city, other])


@inlined
def shortlist(cities: NDArray, keys: NDArray, city: int, key: float) -> None:
    """Insert a city into a list sorted by key, in place of the last."""
    k = len(keys) - 1
    while k > 0 and keys[k - 1] > key:
        cities[k], keys[k] = cities[k - 1], keys[k - 1]
        k -= 1
    cities[k], keys[k] = city, key
