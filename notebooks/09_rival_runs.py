# %% [markdown]
# # The rivals at equal work: the runs
#
# This notebook only makes the runs. [The next one](10_equal_work.ipynb) shows what they mean. The
# four rivals are *reconstructions*: [their page](../docs/rivals.md) says what we know of each, and
# what we chose. All go through `abcgsx.run`, as your own algorithm would, and get the seeds of
# experiment 1. Run All makes only a few runs and stores nothing.

# %% tags=["parameters"]
experiment1 = {"instances": ["eil51"], "runs": 3, "preset": "paper", "bees": 15, "cycles": "10n"}
equal_work = {
    "runs": 2,
    "check": {
        "runs": 2,
        "most_cities": 52,
        "iterations": {"PSO": "10n", "C3DPSO": "10n", "ACO-PSO": 150, "BCO": 200},
    },
    "ablation": {"runs": {"tours": 2, "sweeps": 2}, "larger": [], "limit": 20},
}
seed = 1
jobs = None
save = False

# %%
from functools import partial

from abcgsx.core.settings import Settings, cycles_for, resolve
from abcgsx.study.page import Page
from support import reported, stored
from support.rivals import contest
from support.rivals.aco_pso import aco_pso
from support.rivals.bco import bco
from support.rivals.budget import Budget
from support.rivals.c3dpso import c3dpso
from support.rivals.colony import abc_gsx
from support.rivals.pso import pso
from support.rivals.swarm import PARTICLES

page = Page(save)
cities = stored.cities("bundled").cities  # only these, since an error needs an optimum
measure = partial(contest.measure, seed=seed, jobs=jobs)
rivals = {"PSO": pso, "C3DPSO": c3dpso, "ACO-PSO": aco_pso, "BCO": bco}

# %% [markdown]
# ## Each reconstruction where its source reports an average
# Without 2-opt, for a number of iterations. In one iteration each particle, ant or bee builds a
# tour.

# %%
check, parts = equal_work["check"], {}
for name, rows in reported.figures().groupby("algorithm", sort=False):
    sizes = cities[rows.instance.unique()].loc[lambda n: n <= check["most_cities"]]
    if name in rivals and len(sizes):
        iterations = sizes.map(partial(cycles_for, check["iterations"][name]))
        tours = iterations * {"ACO-PSO": 2 * sizes, "BCO": sizes}.get(name, PARTICLES)
        parts[name,] = part = measure(rivals[name], tours.map(Budget).to_dict(), check["runs"])
        part.runs["iterations"] = part.runs.instance.map(iterations)
page.runs(contest.stacked(parts, "algorithm").runs.assign(reconstruction="yes"), "rivals/check")

# %% [markdown]
# ## The two budgets
# The budget of *tours* is the children that experiment 1 allows. The budget of *sweeps* is the mean
# count that ABC-GSX needs for those tours, over experiment 1's runs. A search that breeds nothing
# but clones would never spend its sweeps, so it also ends at ten times the tours.

# %%
ablation = equal_work["ablation"]
main = [name for name in experiment1["instances"] if name in cities.index] or ["eil51"]
every = list(dict.fromkeys(main + ablation["larger"]))
rules = ("bees", "onlookers", "limit", "polish_random", "neighbour")
colony = {key: value for key, value in experiment1.items() if key in rules}
ours = partial(abc_gsx, **colony)

# %%
settings = Settings(preset="paper", cycles=experiment1.get("cycles"), **colony)
resolved = {name: resolve(settings, cities[name]) for name in every}
by_tours = {name: Budget((s.bees + s.onlookers) * s.cycles) for name, s in resolved.items()}
needed = measure(ours, by_tours, experiment1["runs"]).runs.groupby("instance", sort=False)
allowed = needed[["tours", "sweeps"]].mean().round().astype(int)
by_sweeps = {row.Index: Budget(10 * row.tours, row.sweeps) for row in allowed.itertuples()}
budgets = {"tours": by_tours, "sweeps": by_sweeps}
page.data(allowed.reset_index(), "runs/rivals/budgets")
allowed

# %% [markdown]
# ## All five, with and without 2-opt

# %%
parts = {
    (name, "yes" if name in rivals else "no", two_opt, budget): measure(
        partial(search, two_opt=two_opt),
        {instance: budgets[budget][instance] for instance in main},
        equal_work["runs"],
    )
    for two_opt, budget in [("none", "tours"), ("sweep", "tours"), ("sweep", "sweeps")]
    for name, search in ({"ABC-GSX": ours} | rivals).items()
}
comparison = contest.stacked(parts, "algorithm", "reconstruction", "two_opt", "budget")
page.runs(comparison.runs, "rivals/comparison")
page.runs(comparison.curves, "rivals/curves")

# %% [markdown]
# ## ABC-GSX with a part changed
# Only a budget of sweeps can price 2-opt to a local optimum, so that variant gets no other.

# %%
no_bees = {"onlookers": 0, "limit": 2**62}
variants = {
    "GSX": {},
    f"GSX, limit {ablation['limit']}": {"limit": ablation["limit"]},
    "GSX, no onlookers or scouts": no_bees,
    "random move": {"breeding": "RANDOM_MOVE"},
    "random move, two tours only": {"breeding": "RANDOM_MOVE", "bees": 2, **no_bees},
    "random restarts": {"breeding": "RANDOM_TOUR"},
    "random restarts, full 2-opt": {"breeding": "RANDOM_TOUR", "two_opt": "full"},
}
parts = {
    (name, budget): measure(partial(ours, **change), budgets[budget], ablation["runs"][budget])
    for budget in budgets
    for name, change in variants.items()
    if budget == "sweeps" or "two_opt" not in change
}
page.runs(contest.stacked(parts, "variant", "budget").runs, "rivals/ablation")
