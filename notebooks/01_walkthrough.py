# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # How ABC-GSX works
#
# A colony of artificial bees looks for a short round trip through a set of cities. This notebook
# builds the method up one idea at a time. The code it calls is
# [`abcgsx/reference.py`](../abcgsx/reference.py), the paper in plain Python.

# %% tags=["parameters"]
cities = 30
bees = 5
cycles = 30
seed = 1
save = False

# %%
import inspect
import math
from itertools import islice, product

import matplotlib.pyplot as plt
import numpy as np

import abcgsx
from abcgsx import reference
from abcgsx.study.figures import drawings
from abcgsx.study.page import Page

page = Page(save)
rng = np.random.default_rng(seed)

# %% [markdown]
# ## What is the problem?
# A salesman must visit each of $n$ cities once and come home. A *tour* $v$ is an order of the
# cities, and its length is the paper's equation (1):
#
# $$f(v) = \sum_{i=1}^{n-1} d_{v(i)\,v(i+1)} + d_{v(n)\,v(1)}$$
#
# Here are some random cities, with a tour in random order and a good one.

# %%
instance = abcgsx.Instance.random(cities, seed=seed)
xy, d = instance.coordinates, instance.distances.tolist()


def length(tour):
    return reference.tour_length(tour, d)


def random_tour(rng):
    return reference.shuffled(range(cities), rng)


def titled(tours):
    return {f"{name}: {length(tour):.0f}": tour for name, tour in tours.items()}


good = abcgsx.solve(instance, seed=seed).tour
drawings.draw_tours(xy, titled({"a random tour": random_tour(rng), "a good tour": good}))
page.figure()
page.say(
    f"There are about 10^{math.log10(math.factorial(cities - 1) // 2):.0f} different tours",
    f"of {cities} cities, so trying them all is no way to find the shortest.",
)

# %% [markdown]
# ## What is a food source?
# The colony keeps a few tours at a time and calls them *food sources*. The shorter the tour, the
# richer the source: its *fitness* is 1 / length. At the start they are all random.

# %%
colony = [random_tour(rng) for _ in range(bees)]
drawings.draw_tours(xy, titled({f"bee {bee + 1}": tour for bee, tour in enumerate(colony)}))
page.figure()

# %% [markdown]
# ## What do the bees do?
# They repeat one *cycle* (the paper's Fig. 1, and the steps of its section III).
#
# 1. Each food source has an **employed bee**. It makes a child from its own tour and a
#    neighbour's, and keeps the child only if that is shorter.
# 2. Each **onlooker** picks a source, favouring the fitter ones, and does the same there.
# 3. A source that has failed too many trials in a row is given up. A **scout** brings a random
#    tour in its place.

# %%
drawings.draw_cycle()
page.figure()

# %% [markdown]
# An onlooker's chance of picking a source is proportional to its fitness. Tours seldom differ much
# in length, so the preference is mild.

# %%
drawings.draw_wheel([length(tour) for tour in colony])
page.figure()

# %% [markdown]
# ## How does a bee make a child?
# By *greedy subtour crossover*, GSX. Start at a random city. Grow a path to the left as your own
# tour goes, and to the right as the neighbour's goes. Each side stops for good when it meets a city
# that the path already has. Whatever is left over goes at the end, in random order.
#
# This is the example of the paper's Fig. 5, starting at B. Tours are rings, so to the left of F
# comes G.

# %%
own, neighbours = list("FCIBEAHJDG"), list("HEJCFBDAGI")
steps = list(reference.grow_subtour(own, neighbours, "B"))
drawings.draw_crossover(own, neighbours, steps, reference.gsx(own, neighbours, "B", rng))
page.figure()

# %% [markdown]
# The child inherits one long stretch from each parent. If each parent is good in a different
# region, the child may be good in both.
#
# ## How is the child repaired?
# The random remainder leaves long edges that cross. A *2-opt move* takes out two edges, A-B and
# C-D, and puts in A-C and B-D, if those are shorter together. The stretch between them is then
# travelled backwards.

# %%
corners = np.array([[0, 1], [2, 0], [2, 1], [0, 0], [2.8, 0.5], [-0.8, 0.5]])
small = abcgsx.Instance.from_coordinates(corners)
before = [0, 1, 4, 2, 3, 5]
after = reference.sweep(before, small.distances)
tours = {f"before: {small.tour_length(before):.2f}": before}
tours[f"after: {small.tour_length(after):.2f}"] = after
axes = drawings.draw_tours(corners, tours, names="ABCDEF")
for ax, pairs in zip(axes, ([(0, 1), (2, 3)], [(0, 2), (1, 3)]), strict=True):
    drawings.draw_edges(ax, corners, pairs, drawings.NEIGHBOURS, width=3)
page.figure()

# %% [markdown]
# One *sweep* tries every pair of edges once. Here is a whole trial: two parents, their child, and
# the child after a sweep. We start GSX where it leaves the most to chance.

# %%
mother, father = (reference.sweep(tour, d) for tour in colony[:2])
start = min(range(cities), key=lambda c: len(list(reference.grow_subtour(mother, father, c))))
child = reference.gsx(mother, father, start, rng)
trial = {"own": mother, "neighbour's": father, "child": child, "swept": reference.sweep(child, d)}
drawings.draw_tours(xy, titled(trial))
page.figure()

# %% [markdown]
# ## What does a colony do with that?
# The colony knows nothing about tours. It takes three operators: a random solution, a fitness, and
# an update from a neighbour. ABC-GSX is the colony with these three.


# %%
def fitness(tour):
    return 1 / length(tour)


def update(own, neighbours, rng):
    return reference.sweep(reference.gsx(own, neighbours, rng.integers(cities), rng), d)


hive = {"bees": bees, "onlookers": bees, "rng": rng}
run = reference.forage(random_tour, fitness, update, limit=bees * cities, **hive)
states = list(islice(run, cycles))
for cycle in sorted({1, min(3, cycles), cycles}):
    _, tours = states[cycle - 1]
    drawings.draw_tours(xy, titled({f"bee {bee + 1}": tour for bee, tour in enumerate(tours)}))
    page.figure(title=f"after cycle {cycle}")

# %%
_, ax = plt.subplots(figsize=(7, 3))
each = ax.plot(range(1, cycles + 1), [list(map(length, tours)) for _, tours in states], "0.7")
best = ax.plot(range(1, cycles + 1), [length(tour) for tour, _ in states], color=drawings.OWN)
floor = ax.axhline(length(good), color="black", linestyle=":")
ax.legend([each[0], best[0], floor], ["each bee's tour", "the best so far", "the good tour above"])
ax.set(xlabel="cycle", ylabel="length")
page.figure()
distinct = {tuple(reference.canonical(tour)) for tour in states[-1][1]}
page.say(
    f"After {cycles} cycles, the number of different tours among the {bees} bees is",
    f"{len(distinct)}. Crossing two copies of a tour gives that tour again, so a colony that",
    "agrees stops learning until a scout flies.",
    "[A later notebook](09_sensitivity.ipynb) measures this.",
)

# %% [markdown]
# ## Can the same colony solve something else?
# Section II of the paper sets the colony up for any problem $(S, f, \Omega)$: candidate solutions,
# a fitness and constraints. This is all of it.

# %%
print(inspect.getsource(reference.forage))

# %% [markdown]
# Take a knapsack. $S$ is the sets of items, $f$ is their value, and $\Omega$ says that their weight
# must fit. To update a load, take some choices from a neighbour's, change one more, and unpack at
# random until it fits.

# %%
weights, values = rng.integers(1, 30, (2, 14))
capacity = weights.sum() // 3


def fitted(load, rng):
    while weights @ load > capacity:
        load[rng.choice(np.flatnonzero(load))] = False
    return load


def random_load(rng):
    return fitted(rng.random(len(weights)) < 0.5, rng)


def update_load(own, neighbours, rng):
    load = np.where(rng.random(len(own)) < 0.5, own, neighbours)
    load[rng.integers(len(load))] ^= True
    return fitted(load, rng)


run = reference.forage(random_load, lambda load: values @ load, update_load, limit=40, **hive)
found = [values @ load for load, _ in islice(run, 300)]

# %% [markdown]
# With so few items, brute force can check the bees.

# %%
loads = np.array(list(product([False, True], repeat=len(weights))))
optimum = (loads @ values)[loads @ weights <= capacity].max()

_, ax = plt.subplots(figsize=(7, 2.6))
ax.step(
    range(1, len(found) + 1), found, where="post", color=drawings.OWN, label="the colony's best"
)
ax.axhline(optimum, color="black", linestyle=":", label="brute force")
ax.set(xlabel="cycle", ylabel="value of the load")
ax.legend()
page.figure()
page.say(
    f"The colony's best load is worth {found[-1]}, first found in cycle",
    f"{found.index(found[-1]) + 1}. The best of all {len(loads):,} is worth {optimum}.",
)
