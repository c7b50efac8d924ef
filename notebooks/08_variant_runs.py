# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Other readings and ablations: the runs
#
# This notebook only makes the runs, so that a change to a figure repeats none of them.
# [The next one](09_sensitivity.ipynb) shows what they mean. All variants get the seeds of the
# experiments. Only bundled instances take part, because an error
# needs an optimum. Run All makes only a few runs and stores nothing.

# %% tags=["parameters"]
experiment1 = {"instances": ["eil51", "eil76"], "bees": 15, "cycles": "10n"}
experiment2 = {"instances": ["eil51", "ch150"], "bees": 50, "cycles": 2000}
runs = 3
limits = [20, 100]  # abandonment limits to try beside bees × cities
collapse_runs = 3
seed = 1
jobs = None
save = False

# %%
import abcgsx
from abcgsx.study import variants
from abcgsx.study.campaign.runner import plan_jobs
from abcgsx.study.page import Page

page = Page(save)


def set_up(experiment):
    settings = abcgsx.Settings(preset="paper", bees=experiment["bees"], cycles=experiment["cycles"])
    return variants.bundled_among(experiment["instances"]), settings


instances, base = set_up(experiment1)

# %% [markdown]
# ## Experiment 1 under other readings of the paper

# %%
readings = variants.readings(base, limits)
page.runs(variants.run_variants(readings, instances, runs, seed, jobs), "variants/readings")
list(readings)

# %% [markdown]
# ## Experiment 1 with one part taken out

# %%
ablations = variants.paper_ablations(base)
page.runs(variants.run_variants(ablations, instances, runs, seed, jobs), "variants/ablations")
list(ablations)

# %% [markdown]
# ## The first runs of experiment 2 again, watched from within

# %%
instances, base = set_up(experiment2)
colonies = variants.watch_colonies(plan_jobs(instances, collapse_runs, base, seed), jobs)
page.runs(colonies, "variants/colonies")
