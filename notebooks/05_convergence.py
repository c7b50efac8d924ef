# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # How the runs converge, and where they end

# %% tags=["parameters"]
band = 80  # the share of runs, in percent, that the shaded band holds
save = False

# %%
import numpy as np

from abcgsx.study.figures.convergence import plot_best_tours, plot_convergence
from abcgsx.study.figures.distributions import plot_beside_reported
from abcgsx.study.page import Page, listed
from abcgsx.study.replication.experiments import measured, reported_for, stored_experiments

page = Page(save)
experiments = stored_experiments()

# %% [markdown]
# ## When does the colony stop improving?
# The solid line is the median error of the best tour so far. Cycles are on a logarithmic scale,
# because the early ones matter most; so are errors above 1%. The broken lines are the final
# averages that the paper reports: it gives no curves.

# %%
for number, folder in experiments.items():
    rivals = reported_for(folder, number)
    plot_convergence({"ABC-GSX, measured": folder}, rivals, columns=2 + number, band=band)
    page.figure(f"convergence{number}", title=f"Experiment {number}")
    last = np.median([run.improvements[-1][0] for run in folder.runs.values()])
    page.say(f"In experiment {number}, the median run last improved in cycle {last:.0f}.")

# %% [markdown]
# ## How much do runs differ?
# Each dot is one of our runs, and a box holds the middle half of them. The hollow marks are the
# reported averages, whose spread was never published.

# %%
for number, folder in experiments.items():
    plot_beside_reported(measured(folder), reported_for(folder, number))
    page.figure(f"distribution{number}", title=f"Experiment {number}")

# %% [markdown]
# ## What do the best tours look like?

# %%
plot_best_tours(list(experiments.values()))
page.figure("best_tours")
samples = [measured(folder) for folder in experiments.values()]
solved = {name for s in samples for name in s.optima if s.errors(name).min() == 0}
missed = dict.fromkeys(name for s in samples for name in s.optima if name not in solved)
page.say(f"Instances on which no run found the optimum: {listed(missed)}.")
