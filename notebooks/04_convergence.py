# %% [markdown]
# # How the runs converge, and where they end
#
# The paper gives only final averages. Our runs also show how fast the colony gets there, and how
# much one run differs from the next.

# %% tags=["parameters"]
band = 80  # the share of runs, in percent, that the shaded band holds
save = False

# %%
import pandas as pd
import seaborn as sns

import abcgsx
from abcgsx.core.files.output import plot_text
from abcgsx.core.plots import draw_tour
from abcgsx.study.page import Page, listed
from abcgsx.study.workspace import study_instance
from support import reported, stored, style

page = Page(save)
runs = {n: abcgsx.read_runs(f"../data/runs/experiment{n}").frame for n in (1, 2)}
curves = {n: stored.curves(f"experiment{n}") for n in (1, 2)}
paper = {n: reported.figures().query("experiment == @n") for n in (1, 2)}
curves[1].head(3)

# %% [markdown]
# ## When does the colony stop improving?
# The solid line is the median error of the best tour so far. Cycles are on a logarithmic scale,
# because the early ones matter most; so are errors above 1%. The broken lines are the final
# averages that the paper reports.


# %%
def draw_curve(ax, curve, averages):
    y = "gap" if curve.gap.notna().any() else "length"  # your own file has no known optimum
    label = f"ABC-GSX, measured: median and middle {band}% of runs"
    median = {"estimator": "median", "errorbar": ("pi", band), "color": style.OURS}
    sns.lineplot(curve, x="cycle", y=y, label=label, ax=ax, **median)
    style.log_x(ax, "cycle")
    if y == "gap":
        for row in averages.itertuples():
            ax.axhline(row.error, **style.reported_line(row.algorithm))
        style.error_scale(ax, linear_up_to=1)
        ax.set_ylabel("error (%)")


for n in (1, 2):
    groups = curves[n].groupby("instance", sort=False)
    axes = style.panels(len(groups), columns=2 + n)
    for ax, (name, curve) in zip(axes, groups, strict=True):
        draw_curve(ax, curve, paper[n].query("instance == @name"))
        ax.set_title(plot_text(name))
    style.shared_legend(axes, columns=2)
    page.figure(f"convergence{n}", title=f"Experiment {n}")

# %% [markdown]
# How much of the budget does the median run need to come within a tenth of a point of where it
# ends? The same medians are what `dvc plots show` draws.

# %%
for n in (1, 2):
    median = curves[n].dropna().groupby(["instance", "cycle"], sort=False).gap.median().round(4)
    median = median.reset_index()
    page.data(median, f"plots/convergence{n}")
    by_instance = median.groupby("instance")
    near = median[median.gap <= by_instance.gap.transform("last") + 0.1]
    needed = near.groupby("instance").cycle.min()
    share = needed / by_instance.cycle.max()
    page.say(
        f"**Experiment {n}:** {needed.min()} to {needed.max()} cycles, which is {share.min():.0%}",
        f"to {share.max():.0%} of the budget.",
        "On most instances, the second half of a run adds next to nothing."
        if share.median() < 0.5
        else "On at least half of the instances, the second half of a run still pays.",
    )

# %% [markdown]
# [The sensitivity study](08_sensitivity.ipynb) looks inside the colony for what slows it.
#
# ## How much do runs differ?
# A box holds the middle half of our runs, and its whiskers reach the best and the worst. The hollow
# marks are the reported averages, whose spread was never published.

# %%
for n in (1, 2):
    known = runs[n].dropna(subset="gap")
    (ax,) = style.panels(1, 1, (1.1 * known.instance.nunique() + 1, 3.6))
    ours = {"x": "instance", "y": "gap", "color": style.OURS, "ax": ax}
    sns.boxplot(known, fill=False, whis=(0, 100), width=0.5, **ours)
    label = "ABC-GSX, measured average"
    sns.pointplot(known, errorbar=None, linestyle="none", markersize=5, label=label, **ours)
    for name, rows in paper[n][paper[n].instance.isin(known.instance)].groupby("algorithm"):
        ax.plot(rows.instance, rows.error, **style.reported_mark(name))
    ax.set(xlabel="", ylabel=style.ERROR)
    style.shared_legend([ax], columns=2)
    page.figure(f"distribution{n}", title=f"Experiment {n}")

# %%
every = pd.concat([frame.assign(experiment=n) for n, frame in runs.items()], ignore_index=True)
rivals = reported.figures().query("algorithm != @reported.PAPER")
pairs = every.dropna().merge(rivals, on=["experiment", "instance"])
worse = (pairs.length > pairs.average).groupby([pairs.algorithm, pairs.instance]).mean()
often = [
    f"{name} on {instance} ({share:.0%})" for (name, instance), share in worse[worse > 0.1].items()
]
page.say(
    f"In {(worse == 0).sum()} of the {len(worse)} comparisons, even our worst run is no longer",
    "than the rival's reported average. More than one run in ten is longer against:",
    f"{listed(often)}.",
    "[The next notebook](05_wilcoxon.ipynb) tests the comparisons.",
)

# %% [markdown]
# ## What do the best tours look like?

# %%
best = every.loc[every.groupby("instance", sort=False).length.idxmin()].set_index("instance")
about = pd.concat(stored.cities(f"experiment{n}") for n in (1, 2)).sort_values(
    "cities", kind="stable"
)
instances = {name: study_instance(source) for name, source in about.source.items()}
drawn = {name: i for name, i in instances.items() if i.coordinates is not None}
for ax, (name, instance) in zip(
    style.panels(len(drawn), 5, (2.6, 2.4)), drawn.items(), strict=True
):
    draw_tour(instance, best.tour[name], style.OURS, ax).set_axis_off()
    if instance.optimum:
        gap = best.gap[name]
        ax.set_title(f"{ax.get_title()} ({f'+{gap:.2f}%' if gap else 'optimal'})")
page.figure("best_tours")
page.say(
    f"Some run found the optimum on {(best.gap == 0).sum()} of {best.gap.count()} instances.",
    f"None did on: {listed(best.index[best.gap > 0])}.",
)
