# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Tables I to III
#
# The paper's three tables, with our runs beside them. Columns marked *reported* are the paper's,
# digit for digit; columns marked *measured* are ours. Each table is also in
# [`data/tables`](../data/tables) as CSV, Markdown and LaTeX.

# %% tags=["parameters"]
early = 100  # a run that last improved by this cycle counts as having finished early
save = False

# %%
import numpy as np

from abcgsx.study.page import Page
from abcgsx.study.replication import audit, tables
from abcgsx.study.replication.experiments import stored_experiments

page = Page(save)
experiments = stored_experiments()

# %% [markdown]
# ## How many iterations were given, and how many were used?
# The paper's Table I lists budgets, not the iterations that were needed. We add the cycle in which
# each of our runs found its final tour.

# %%
page.table(tables.budget_table(experiments[2]), "table1")
last = np.array([run.improvements[-1][0] for run in experiments[2].runs.values()])
page.say(f"{np.mean(last <= early):.0%} of our runs had their final tour by cycle {early}.")

# %% [markdown]
# ## How short are the tours?

# %%
page.table(tables.experiment_table(experiments[1], 1), "table2")

# %%
page.table(tables.experiment_table(experiments[2], 2), "table3")

# %%
rows = audit.measured_rows(experiments)
if len(rows):
    distance = (rows.error - rows.reported_error).abs()
    page.say(
        f"Over the {len(rows)} rows, our Err is on average {distance.mean():.2f} points from the",
        f"paper's, and at most {distance.max():.2f}. [The verdict](07_verdict.ipynb) asks how much",
        "of that is noise.",
    )
