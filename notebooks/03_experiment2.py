# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Experiment 2: the runs
#
# The paper's second experiment gives ABC-GSX a larger colony and the same number of cycles on every
# instance, and compares it with an ant colony (ACO-PSO) and another bee colony (BCO).
#
# Every run goes its full length and never sees the optimum. Its seed follows from the study's
# seed, the instance and the run's number, so the number of workers changes nothing. The pipeline
# stores the runs in [`data/runs/experiment2`](../data/runs/experiment2). Run All makes only a few
# and stores nothing.

# %% tags=["parameters"]
instances = ["eil51", "berlin52", "eil76", "kroA100", "kroB100", "ch150", "kroB200", "lin318"]
bees = 50
cycles = 2000
runs = 5
seed = 1
jobs = None
scheduler = None
save = False

# %%
import abcgsx
from abcgsx.study.page import Page
from abcgsx.study.samples import Samples
from abcgsx.study.tables import results_table
from abcgsx.study.workspace import run_experiment, study_instance

page = Page(save)
settings = abcgsx.Settings(preset="paper", bees=bees, cycles=cycles)

# %% [markdown]
# ## What do the runs give?
# Err is the average's excess over the optimum, and SD is the standard deviation of the lengths.
# [The tables](04_tables.ipynb) put these beside the paper's figures.

# %%
options = {"seed": seed, "workers": jobs, "scheduler": scheduler}
folder = run_experiment("experiment2", instances, runs, settings, save, **options)
page.table(results_table([Samples.of(folder, "")], "Measured."))

# %% [markdown]
# ## Can one run be repeated on its own?
# Its seed is all it takes.

# %%
instance = study_instance(instances[0])
stored = folder.runs_of(instance.name)[0]
again = abcgsx.solve(instance, preset="paper", bees=bees, cycles=cycles, seed=stored.seed)
assert again.tour == stored.tour
again
