# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What does the result depend on?
#
# The paper leaves open how deep its 2-opt goes, when a tour is abandoned, and more. Here we try
# other readings, take the method apart, and look inside the colony. The runs come from [the
# notebook before](08_variant_runs.ipynb).

# %% tags=["parameters"]
margin = 0.5  # in percentage points of error
alpha = 0.05
save = False

# %%
from abcgsx.study import variant_tables
from abcgsx.study.figures import style
from abcgsx.study.figures.convergence import plot_collapse
from abcgsx.study.figures.intervals import plot_ablation, plot_readings
from abcgsx.study.page import Page, listed

page = Page(save)

# %% [markdown]
# ## Which readings reproduce the paper?
# Each mark is one instance of experiment 1. Marks to the left of zero are *better* than the paper,
# which is no more a reproduction than being worse.

# %%
sheet = variant_tables.sensitivity_table(variant_tables.stored("variants/readings"), margin)
readings = sheet.frame
plot_readings(readings, margin, ours="one sweep, limit bees × cities")
page.figure("sensitivity")
page.table(sheet, "sensitivity")
better = ~readings.Reproduces & (readings.filter(like=": ").mean(axis=1) < 0)
page.say(
    f"{readings.Reproduces.sum()} of {len(readings)} readings reproduce the paper:",
    f"{listed(f'“{name}”' for name in readings.Reading[readings.Reproduces])}.",
    f"Of the others, {better.sum()} give shorter tours than the paper reports, and",
    f"{(~readings.Reproduces & ~better).sum()} longer ones.",
)

# %% [markdown]
# ## Which part earns the result?
# Every variant makes the same number of children. The random move is a double bridge, which swaps
# two stretches of the tour. Without onlookers, the cycles are doubled. Random restarts use no
# parent at all: each child is a random tour, improved by 2-opt.

# %%
sheet = variant_tables.ablation_table(variant_tables.stored("variants/ablations"), alpha)
parts = sheet.frame
plot_ablation(parts, style.OURS, linear_up_to=1)
page.figure("ablation")
page.table(sheet, "ablation")
page.say(*variant_tables.ablation_findings(parts))

# %% [markdown]
# Equal children are not equal time. A clone needs no sweep, so the whole method, whose children are
# mostly clones, is cheaper than the variants that keep making new tours.
#
# ## How much of a run does any work?
# A *clone* is a child that is the same tour as one of its parents after 2-opt. The lines are means
# over runs of experiment 2. Where a line jumps back, scouts have flown.

# %%
colonies = variant_tables.stored("variants/colonies")
plot_collapse(colonies)
page.figure("collapse")

# %%
by_instance = colonies.groupby("instance", sort=False)
end = by_instance.last()
working = 100 * (1 - end.clone_share_so_far)
collapsed = colonies[colonies.clone_share > 0.9].groupby("instance").cycle.min()
page.say(
    f"Over the {end.cycle.max():,} cycles, only",
    f"**{working.min():.1f}% to {working.max():.1f}%** of the",
    f"children are new tours: the work of {(working * end.cycle / 100).min():.0f} to",
    f"{(working * end.cycle / 100).max():.0f} cycles.",
    f"On {len(collapsed)} of {len(end)} instances the share of clones passes 90%, first at a cycle",
    f"between {collapsed.min():.0f} and {collapsed.max():.0f}.",
)
