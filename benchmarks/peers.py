"""The tuned preset against fast-tsp, LKH and OR-Tools, one thread each and one run at a time.

Every solver starts from the distance matrix, and every tour is measured again with our distances.
"""

import time
from collections.abc import Callable, Sequence
from typing import Any

import elkai
import fast_tsp
from ortools.constraint_solver import pywrapcp, routing_enums_pb2
from tqdm import tqdm

import abcgsx
from benchmarks.record import record

INSTANCES = "ch150 kroB200 lin318 pcb442 rat783 pr1002 u1060 d1291 fl1577 rl1889"
REPEATS = {0.1: 10, 1.0: 10, 5.0: 5}  # by time limit
OR_TOOLS_REPEATS = 2  # it draws no random numbers, so only the clock varies
Tour = Sequence[int] | None


def or_tools(matrix: list[list[int]], seconds: float) -> Tour:
    """Guided local search from the cheapest-arc tour. None if it found no tour in time."""
    manager = pywrapcp.RoutingIndexManager(len(matrix), 1, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix))
    options = pywrapcp.DefaultRoutingSearchParameters()
    options.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    guided = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    options.local_search_metaheuristic = guided
    options.time_limit.FromMilliseconds(round(1000 * seconds))
    if (solution := model.SolveWithParameters(options)) is None:
        return None
    tour, index = [], model.Start(0)
    while not model.IsEnd(index):
        tour.append(manager.IndexToNode(index))
        index = solution.Value(model.NextVar(index))
    return tour


def race(instance: abcgsx.Instance) -> list[dict[str, Any]]:
    matrix = instance.distances.tolist()
    rows: list[dict[str, Any]] = []

    def run(solver: str, limit: float | str, search: Callable[..., Tour], *given: Any) -> float:
        started = time.perf_counter()
        tour = search(*given)
        seconds = time.perf_counter() - started
        length = None if tour is None else instance.tour_length(tour)
        row = {"instance": instance.name, "optimum": instance.optimum, "solver": solver}
        rows.append(row | {"limit": limit, "seconds": seconds, "length": length})
        return seconds

    def tuned(seed: int, seconds: float, target: int | None = None) -> Tour:
        return abcgsx.solve(instance, seed=seed, time_limit=seconds, target=target).tour

    for limit, repeats in REPEATS.items():
        for repeat in range(repeats):  # by turns, so that a slow spell hits all alike
            run("tuned", limit, tuned, repeat, limit)
            run("fast-tsp", limit, fast_tsp.find_tour, matrix, limit)
            if repeat < OR_TOOLS_REPEATS:
                run("OR-Tools", limit, or_tools, matrix, limit)
    problem = elkai.DistanceMatrix(matrix)
    seconds = run("LKH", "none", lambda: problem.solve_tsp(runs=1)[:-1])
    for repeat in range(10):  # a run that has the optimum cannot improve, so it may stop
        run("tuned", "half of LKH's time", tuned, repeat, seconds / 2, instance.optimum)
    return rows


if __name__ == "__main__":
    abcgsx.solve(abcgsx.load("eil51"), cycles=1)  # compiles; `scale` times that
    rows = [row for name in tqdm(INSTANCES.split()) for row in race(abcgsx.load(name))]
    record("peers", rows, "fast-tsp", "elkai", "ortools")
