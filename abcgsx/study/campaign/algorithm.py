"""A user's own algorithm, `function(instance, rng)`, whose tours we measure ourselves."""

import inspect
import math
import pickle
import threading
import time
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abcgsx.core.checks import checked_tour
from abcgsx.core.errors import InputError
from abcgsx.core.instance import Instance, canonical
from abcgsx.core.settings import Settings, cycles_for
from abcgsx.study.campaign.fingerprint import Fingerprint
from abcgsx.study.campaign.folder import Run
from abcgsx.study.campaign.packing import pack

STOPS = ("cycles", "time_limit", "target")  # the settings that apply to any algorithm


class Algorithm:
    def __init__(self, function: Callable[..., Any], name: str | None) -> None:
        try:
            inspect.signature(function).bind("instance", "rng")
        except TypeError as error:
            raise InputError(f"algorithm must be a function of (instance, rng): {error}") from None
        except ValueError:
            pass  # compiled code need not show its signature
        inner = getattr(function, "func", function)  # of a partial
        self.name = name or getattr(inner, "__name__", type(inner).__name__)
        self.function = function
        self.code = Fingerprint(function)

    @cached_property
    def packed(self) -> bytes:
        try:
            return pack(self.function, self.code.modules)
        except Exception as error:  # each class refuses in its own way
            raise InputError(f"{self.name} cannot be sent to a worker ({error})") from None

    @cached_property
    def function(self) -> Callable[..., Any]:
        """In a worker it is unpacked by the run, so that a failure is that run's."""
        return pickle.loads(self.packed)

    def __getstate__(self) -> dict[str, Any]:
        return {"name": self.name, "packed": self.packed}

    def perform(
        self, instance: Instance, run: int, seed: int, stops: Settings, cancel: threading.Event
    ) -> Run:
        place = f"{self.name} on {instance.name}, run {run}"
        deadline = time.perf_counter() + (stops.time_limit or math.inf)
        improvements: list[tuple[int, int | float]] = []
        best = last = np.empty(0)
        tours = islice(self._tours(instance, seed, place), cycles_for(stops.cycles, instance.n))
        for cycle, given in enumerate(tours, 1):
            if not (improvements and np.array_equal(given, last)):
                last = _checked(given, instance.n, place)  # a copy: the function may change its own
                length = instance.tour_length(last)
                if not improvements or length < improvements[-1][1]:
                    best = last
                    improvements.append((cycle, length))
            reached = stops.target is not None and improvements[-1][1] <= stops.target
            if reached or cancel.is_set() or time.perf_counter() > deadline:
                break
        if not improvements:
            raise InputError(f"{place}: it gave no tour")
        return Run(
            instance.name, run, seed, canonical(best, instance.symmetric).tolist(), improvements
        )

    def _tours(self, instance: Instance, seed: int, place: str) -> Iterator[Any]:
        # Its own cities, so that a change to them reaches neither our measuring nor another run.
        instance = replace(instance, coordinates=copy(instance.coordinates))
        try:
            given = self.function(instance, np.random.default_rng(seed))
            if isinstance(given, Iterator):
                given = yield from given  # type: ignore[func-returns-value]
        except Exception as error:
            error.add_note(f"This was {place}, with rng = numpy.random.default_rng({seed}).")
            raise
        if given is not None:  # what a function returns, also after its last yield
            yield given


def _checked(tour: Any, n: int, place: str) -> NDArray:
    try:
        return checked_tour(tour, n)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
