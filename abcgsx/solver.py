"""`solve`: one run of a preset, from a user's arguments."""

import secrets
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from abcgsx.core.checks import checked_tour
from abcgsx.core.instance import check_preset
from abcgsx.core.kernels.tours import CITY
from abcgsx.core.result import Result
from abcgsx.core.running import Interrupted, run_search
from abcgsx.core.settings import DEFAULT_PRESET, make_settings, resolve, whole_number
from abcgsx.extras import routes
from abcgsx.loader import load


def solve(
    instance: Any,
    *,
    preset: str = DEFAULT_PRESET,
    seed: int | None = None,
    start: str | int | None = None,
    end: str | int | None = None,
    open: bool = False,
    initial_tour: ArrayLike | None = None,
    progress: bool = False,
    **settings: Any,
) -> Result:
    """Search for a short tour.

    Parameters
    ----------
    instance
        An `Instance`, or anything that `load` takes.
    preset
        "paper" for the published method, "tuned" for the stronger one.
    seed
        Repeats the run exactly, unless there is a `time_limit`. Without it, one is drawn.
    start, end
        The first and the last city, each a name or a 0-based position. An `end` other than the
        `start` makes the route open; a `start` alone lists the loop from there.
    open
        No way back: the route ends at its last city.
    initial_tour
        0-based positions. It joins the colony, so the result is never longer.
    progress
        Show a bar on standard error.
    **settings
        Any field of `Settings`, such as `time_limit`, `target`, `cycles` or `bees`.
    """
    chosen = make_settings(preset=preset, **settings)
    instance = load(instance)
    check_preset(instance, chosen.preset)
    chosen = resolve(chosen, instance.n)
    seed = secrets.randbits(32) if seed is None else whole_number("seed", seed, 0, 2**128)
    origin = routes.find_city(instance, "start", start)
    ends = routes.open_ends(origin, routes.find_city(instance, "end", end), open)
    first = None if initial_tour is None else checked_tour(initial_tour, instance.n)
    if ends and first is not None:
        first = routes.initial_route(instance, first, ends)

    searched, searched_ends = instance, ends
    if ends and chosen.preset == "paper":  # which knows only loops
        if first is None:
            first = routes.fitted(np.random.default_rng(seed).permutation(instance.n), ends)
        (searched, first), searched_ends = routes.as_loop(instance, ends, first), None

    def as_asked(result: Result) -> Result:
        if ends and not result.open:
            return routes.from_loop(result, instance, ends)
        return result if origin is None else routes.listed_from(result, origin)

    first = None if first is None else first.astype(CITY)
    try:
        return as_asked(run_search(searched, chosen, seed, first, progress, ends=searched_ends))
    except Interrupted as interrupt:
        raise Interrupted(as_asked(interrupt.result)) from None
