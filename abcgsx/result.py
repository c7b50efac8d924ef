"""What a run returns."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from abcgsx.instance import Instance
from abcgsx.settings import Settings


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best tour of one run, and how the run went.

    Attributes
    ----------
    tour
        0-based positions in the input. It starts at 0, and `tour[1] < tour[-1]`.
    length
        An int for integer distances, else a float.
    improvements
        A `(cycle, length)` pair for each cycle that shortened the best tour, counted from 1.
    cycles
        The cycles run, with a last one that was cut short.
    seconds
        Set-up included, compilation aside.
    seed
        The one given, or the one drawn.
    settings
        With every default filled in.
    """

    instance: Instance
    tour: list[int]
    length: int | float
    improvements: list[tuple[int, int | float]]
    cycles: int
    seconds: float
    seed: int
    settings: Settings

    @cached_property
    def history(self) -> NDArray:
        """The best length after each cycle."""
        cycles, lengths = zip(*self.improvements, strict=True)
        return np.repeat(lengths, np.diff([*cycles, self.cycles + 1]))
