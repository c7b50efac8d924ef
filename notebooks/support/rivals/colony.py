"""ABC-GSX and its ablations as searches: the paper's own kernel, stopped by the meter."""

from typing import Any

import numpy as np
from numpy.random import Generator

from abcgsx import Instance
from abcgsx.core.kernels.colony import new_record
from abcgsx.core.settings import Settings, resolve
from abcgsx.paper.meter import Meter
from abcgsx.paper.search import Breeding, forage, found_colony

_CYCLES_PER_CALL = 4096


def abc_gsx(
    instance: Instance, meter: Meter, rng: Generator, breeding: str = "GSX", **settings: Any
) -> None:
    """`breeding` is GSX, RANDOM_MOVE or RANDOM_TOUR, and `settings` are the paper preset's."""
    d = instance.distances
    rules, record = resolve(Settings(preset="paper", **settings), instance.n), new_record(d, None)
    colony = found_colony(d, rules, record, rng, breeding=Breeding[breeding], meter=meter)
    while not record.halt[0]:
        forage(colony, rng, np.empty(_CYCLES_PER_CALL, record.length.dtype))
