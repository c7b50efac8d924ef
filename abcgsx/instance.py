"""A travelling salesman problem: cities and the distances between them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abcgsx.checks import MOST_CITIES, check_points, checked_matrix, checked_tour, numeric_array
from abcgsx.errors import InputError
from abcgsx.metrics import METRICS, distance_matrix, metric_name
from abcgsx.settings import whole_number


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Cities and their distances. Make one with `load`, `random` or a `from_*` method.

    Attributes
    ----------
    distances
        A read-only symmetric matrix of int32, int64 or float64.
    metric
        How the distances follow from the coordinates, or "matrix" if they were given.
    coordinates
        One row for each city, latitude first on a globe. None if there are only distances.
    labels
        The cities' names or ids, if they have any.
    optimum
        The published length of the shortest tour, for a bundled instance.
    """

    name: str
    distances: NDArray
    metric: str
    coordinates: NDArray | None = None
    labels: tuple[str, ...] | None = None
    optimum: int | None = None
    _node_ids: tuple[int, ...] | None = None  # a TSPLIB file's, for its tour files
    _reading: str = ""  # what in a file was taken for the coordinates

    def __post_init__(self) -> None:
        self.distances.flags.writeable = False
        if self.labels is not None and len(self.labels) != self.n:
            raise InputError(f"{self.name}: {len(self.labels)} labels for {self.n} cities")

    def __setstate__(self, state: dict) -> None:
        # A pickled array comes back writeable, which numba takes for another type to compile.
        self.__dict__.update(state)
        self.__post_init__()

    def __str__(self) -> str:
        meaning = METRICS[self.metric].meaning if self.metric in METRICS else "distance matrix"
        cities = "1 city" if self.n == 1 else f"{self.n:,} cities"
        return f"{self.name}: {cities}, {meaning}{self._reading}"

    def __repr__(self) -> str:
        return f"<Instance {self}>"

    @property
    def n(self) -> int:
        """The number of cities."""
        return len(self.distances)

    @classmethod
    def from_coordinates(
        cls,
        xy: ArrayLike,
        metric: str = "euclidean",
        *,
        name: str = "cities",
        labels: Iterable[object] | None = None,
    ) -> "Instance":
        """Cities from rows of coordinates.

        `metric` is "euclidean", "haversine" (rows of latitude and longitude in degrees, giving
        kilometres), or a TSPLIB type such as "EUC_2D", which gives whole numbers.
        """
        metric, points = metric_name(metric), numeric_array(name, xy).astype(float)
        check_points(points, metric, lambda row: f"{name}, row {row}")
        return cls(name, distance_matrix(points, METRICS[metric]), metric, points, _texts(labels))

    @classmethod
    def from_matrix(
        cls, distances: ArrayLike, *, name: str = "matrix", labels: Iterable[object] | None = None
    ) -> "Instance":
        """Cities from a symmetric matrix of distances. Its diagonal is not used."""
        d = checked_matrix(name, numeric_array(name, distances))
        return cls(name, d, "matrix", labels=_texts(labels))

    @classmethod
    def random(cls, n: int, seed: int | None = None) -> "Instance":
        """Cities scattered evenly over a square of side 1,000."""
        n = whole_number("the number of cities", n, 1, MOST_CITIES)
        rng = np.random.default_rng(None if seed is None else whole_number("seed", seed, 0, 2**128))
        return cls.from_coordinates(rng.random((n, 2)) * 1000, name=f"random{n}")

    def tour_length(self, tour: ArrayLike) -> int | float:
        """The length of a closed tour, given as 0-based positions.

        The sum runs in canonical order, so rounding cannot favour a rotation or a direction.
        """
        cities = canonical(checked_tour(tour, self.n))
        return self.distances[cities, np.roll(cities, -1)].cumsum()[-1].item()


def canonical(tour: NDArray) -> NDArray:
    """The same cycle, from city 0 and towards the lower-numbered of its two neighbours."""
    tour = np.roll(tour, -int(np.argmin(tour)))
    return np.roll(tour[::-1], 1) if len(tour) > 2 and tour[1] > tour[-1] else tour


def _texts(labels: Iterable[object] | None) -> tuple[str, ...] | None:
    return None if labels is None else tuple(map(str, labels))
