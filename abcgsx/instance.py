"""A travelling salesman problem: cities and the distances between them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abcgsx.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Cities and their distances."""

    name: str
    distances: NDArray  # C-contiguous, read-only, symmetric; int32, int64 or float64
    metric: str
    coordinates: NDArray | None = None
    labels: tuple[str, ...] | None = None
    optimum: int | None = None

    def __post_init__(self) -> None:
        self.distances.flags.writeable = False

    @property
    def n(self) -> int:
        return len(self.distances)

    @classmethod
    def from_coordinates(
        cls, xy: ArrayLike, metric: str = "euclidean", *, name: str = "cities"
    ) -> "Instance":
        xy = np.asarray(xy, dtype=float)
        d = np.sqrt(((xy[:, None] - xy) ** 2).sum(axis=2))
        if metric == "EUC_2D":
            d = np.floor(d + 0.5).astype(np.int32)
        return cls(name, d, metric, xy)

    @classmethod
    def from_matrix(cls, distances: ArrayLike, *, name: str = "matrix") -> "Instance":
        return cls(name, np.array(distances, order="C"), "matrix")

    @classmethod
    def random(cls, n: int, seed: int | None = None) -> "Instance":
        xy = np.random.default_rng(seed).random((n, 2)) * 1000
        return cls.from_coordinates(xy, name=f"random{n}")

    def tour_length(self, tour: ArrayLike) -> int | float:
        """The length of a closed tour, given as 0-based positions.

        The sum runs in canonical order, so rounding cannot favour a rotation or a direction.
        """
        cities = canonical(checked_tour(tour, self.n))
        return self.distances[cities, np.roll(cities, -1)].cumsum()[-1].item()


def checked_tour(tour: ArrayLike, n: int) -> NDArray:
    """The tour as an array, if it visits each of n cities once."""
    cities = np.asarray(tour)
    if cities.shape != (n,) or not np.array_equal(np.sort(cities), np.arange(n)):
        raise InputError(f"a tour must hold each of the positions 0 to {n - 1} once")
    return cities.astype(np.int64)


def canonical(tour: NDArray) -> NDArray:
    """The same cycle, from city 0 and towards the lower-numbered of its two neighbours."""
    tour = np.roll(tour, -int(np.argmin(tour)))
    return np.roll(tour[::-1], 1) if len(tour) > 2 and tour[1] > tour[-1] else tour
