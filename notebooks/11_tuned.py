# %% [markdown]
# # Our extension: the `tuned` preset
#
# **This is not the paper's method, and says nothing about whether the paper holds.** The `tuned`
# preset keeps the three kinds of bee and the crossover, and changes what
# [`docs/tuned.md`](../docs/tuned.md) lists. Its first design was chosen on the paper's instances
# and pr1002, and the races below were watched while it was redesigned. So nothing here is a test on
# unseen instances.

# %% tags=["parameters"]
alpha = 0.05
save = False

# %%
import json
from pathlib import Path

import numpy as np
import pandas as pd
import seaborn as sns

import abcgsx
from abcgsx.core.files.output import plot_text
from abcgsx.study.page import Page, listed
from abcgsx.study.stats import holm, signed_rank
from support import stored, style

page = Page(save)

# %% [markdown]
# ## Does it find the optimum on the paper's instances?
# [The experiments' notebook](02_experiments.ipynb) makes these runs too. Each stops when it has the
# optimum, which saves time and changes no result: the search itself never sees that length.

# %%
tuned = abcgsx.read_runs("../data/runs/tuned")
known = tuned.frame.dropna(subset="gap").assign(optimal=lambda runs: runs.gap == 0)
summary = known.groupby("instance", sort=False).agg(
    Runs=("run", "size"),
    Optimal=("optimal", "sum"),
    Err=("gap", "mean"),
    Median=("best_cycle", "median"),
    Latest=("best_cycle", "max"),
)
summary.columns = [
    "Runs",
    "Optimal runs",
    "Err (%)",
    *(f"Last improving cycle: {c}" for c in summary.columns[3:]),
]
page.table(
    summary, "tuned", "The tuned preset, measured.", formats={"Err (%)": ".4f", "Median": ".0f"}
)
page.say(f"`tuned` found the optimum in **{known.optimal.sum():,} of {len(known):,}** runs.")

# %% [markdown]
# ## How does that compare with the paper's colony?
# The paper's colony is that of experiment 2. A cycle is not the same work in the two presets, so
# this shows where each ends, and not which is the faster.

# %%
paper = stored.curves("experiment2").dropna().assign(preset="paper")
ours = stored.curves("tuned").dropna().assign(preset="tuned")
names = [name for name in paper.instance.unique() if name in summary.index]
axes = style.panels(len(names), columns=4)
for ax, name in zip(axes, names, strict=True):
    for curves, colour in ((paper, style.OURS), (ours, style.TUNED)):
        label = f"{curves.preset.iloc[0]} preset: median and middle 80% of runs"
        median = {"estimator": "median", "errorbar": ("pi", 80), "color": colour, "label": label}
        sns.lineplot(curves.query("instance == @name"), x="cycle", y="gap", ax=ax, **median)
    ax.set(title=plot_text(name), ylabel="error (%)")
    style.log_x(ax, "cycle")
    style.error_scale(ax, linear_up_to=1)
style.shared_legend(axes)
page.figure("tuned_convergence")

# %%
if names:
    tests = abcgsx.compare(tuned, "../data/runs/experiment2").rank_sum
    page.table(tests, "tuned_rank_sum")
    shorter = (tests.frame.p_holm < alpha) & (tests.frame.effect > 0)
    page.say(
        f"`tuned` ends significantly shorter on {shorter.sum()} of {len(shorter)} instances.",
        f"Not on: {listed(tests.frame.instance[~shorter])}.",
    )

# %% [markdown]
# ## How soon does it reach the optimum, beside other solvers?
# From here on the figures are wall-clock measurements. `make benchmark` stored them, and the
# pipeline only reads them. Each solver had one core, its best input and settings, the same clock
# and the same stopping rule: [the method](../docs/performance.md). "Release" is this preset's first
# revision.


# %%
def measured(*names):
    runs = pd.concat(pd.read_csv(f"../data/benchmark/{name}.csv") for name in names)
    return runs.assign(error=100 * (runs.length / runs.optimum - 1)).reset_index(drop=True)


machine = json.loads(Path("../data/benchmark/race_timed.json").read_text())
versions = listed(f"{name} {version}" for name, version in machine["versions"].items())
page.say(f"Measured on an {machine['processor']} ({machine['system']}), with {versions}.")

# %% [markdown]
# In these races all solvers stop at the known optimum. A run that lacks it at the limit counts as
# never getting there, so a median is n/a if half of the runs or more did not.

# %%
races = measured("race_small", "race_thousand", "race_optimum", "race_asymmetric")
races["hit"] = (races.error == 0) & (races.seconds <= races.limit)
races["wait"] = races.seconds.where(races.hit, np.inf)
by_solver = races.groupby(["instance", "cities", "limit", "solver"], sort=False)
hits = by_solver.hit.sum().unstack("solver", sort=False)
waits = by_solver.wait.median().unstack("solver", sort=False)
table = hits.astype("Int64").add_prefix("Runs at the optimum: ")
table.insert(0, "runs", by_solver.size().groupby(hits.index.names).max())
table = table.join(1000 * waits.replace(np.inf, np.nan).add_prefix("Median wait (ms): "))
formats = dict.fromkeys(hits, ".1f") | {"limit": "g"}
page.table(
    table, "race_optimum", "The wait for the optimum, within a limit in seconds.", formats=formats
)

# %%
waits, hits = waits.droplevel(["cities", "limit"]), hits.droplevel(["cities", "limit"])
sooner = {}
for rival in waits.columns.drop("tuned"):
    both = waits[["tuned", rival]].dropna()
    sooner[rival] = {"sooner": (both.tuned < both[rival]).sum(), "instances": len(both)}
    page.say(
        f"**{rival}:** by the median, `tuned` is there sooner on {sooner[rival]['sooner']} of",
        f"{len(both)} instances, and later on: {listed(both.index[both.tuned > both[rival]])}.",
        f"It gets there less often on: {listed(hits.index[hits.tuned < hits[rival]])}.",
    )

# %% [markdown]
# ## How short is its tour after a fixed time?
# Here no solver knows the optimum. First the short limits, against fast-tsp.

# %%
timed = measured("race_timed")
errors = timed.pivot_table("error", "instance", ["limit", "solver"], sort=False)
means = errors.mean()
table = pd.concat([errors, means.to_frame("mean").T]).rename_axis("instance")
table.columns = [f"After {limit:g} s: {solver}" for limit, solver in table.columns]
formats = dict.fromkeys(timed.solver, ".3f")
page.table(
    table, "race", f"Mean error in percent, of {timed.seed.nunique()} runs.", formats=formats
)

# %%
groups = timed.groupby("instance", sort=False)
axes = style.panels(len(groups), 5, (2.3, 2.2))
lines = {
    "hue": "solver",
    "style": "solver",
    "palette": style.PEERS,
    "markers": True,
    "dashes": False,
}
for ax, (name, runs) in zip(axes, groups, strict=True):
    sns.lineplot(runs, x="limit", y="error", errorbar=("pi", 100), ax=ax, **lines)
    ax.set(title=name, ylabel="error (%)")
    style.log_x(ax, "time limit (s)")
    style.error_scale(ax, linear_up_to=0.1)
style.shared_legend(axes)
page.figure("race", title="The mean of the runs, and their range")

# %%
limits = timed.limit.unique()
p_values = holm([signed_rank(errors[s].tuned - errors[s]["fast-tsp"]).p_value for s in limits])
for limit, p in zip(limits, p_values, strict=True):
    ahead = errors.index[errors[limit]["fast-tsp"] < errors[limit].tuned]
    page.say(
        f"After {limit:g} s our mean error is {means[limit].tuned:.3f}%, and fast-tsp's is",
        f"{means[limit]['fast-tsp']:.3f}% (signed-rank test across instances, with Holm's",
        f"correction: p = {p:.2g}). fast-tsp is ahead on: {listed(ahead)}.",
    )

# %% [markdown]
# Then the large instances. A solver that overruns its limit keeps its tour, so the seconds are
# shown too.

# %%
large = measured("race_medium", "race_large", "race_huge")
table = large.groupby(["instance", "cities", "limit", "solver"], sort=False).agg(
    runs=("error", "count"),
    seconds=("seconds", "mean"),
    **{f"Err (%): {how}": ("error", how) for how in ("mean", "min", "max")},
)
formats = dict.fromkeys(["mean", "min", "max"], ".3f") | {"limit": ".0f"}
page.table(table, "race_large", "The error on large instances.", formats=formats)
after = large.pivot_table("error", "instance", "solver", sort=False)
behind = after.lt(after.tuned, axis=0).stack()
names = (f"{solver} on {instance}" for instance, solver in behind.index[behind])
page.say(f"A rival has the lower mean error: {listed(names)}.")

# %% [markdown]
# ## What does each part earn?
# Each variant lacks one part, and gets the same time as the whole preset. The limits are short, so
# that the optimum does not hide the differences. All variants of one instance and seed ran by
# turns, so those runs are paired in a signed-rank test, with Holm's correction over the variants.
# Earlier ablations on these instances decided which parts were kept, so this one favours them.

# %%
ablation = measured("ablation")
paired = ablation.pivot_table("error", ["instance", "seed"], "variant", sort=False)
whole = paired.columns[0]
change = paired.drop(columns=whole).sub(paired[whole], axis=0)
tests = pd.DataFrame([signed_rank(-change[variant]) for variant in change], change.columns)
tests["p_holm"] = holm(tests.p_value)
table = paired.groupby("instance", sort=False).mean().T.assign(mean=paired.mean())
table = table.add_prefix("Err (%): ").join(tests[["effect", "p_holm"]])
caption = "Mean errors at equal time. The effect is +1 if a variant is always worse than the whole."
formats = dict.fromkeys([*ablation.instance, "mean"], ".3f") | {"p_holm": ".2g"}
page.table(table, "tuned_ablation", caption, formats=formats)

# %%
groups = ablation.groupby("instance", sort=False)
axes = style.panels(len(groups), 3, (3.3, 2.3))
for at, (ax, (name, runs)) in enumerate(zip(axes, groups, strict=True)):
    sns.pointplot(
        runs,
        x="error",
        y="variant",
        errorbar=("pi", 100),
        linestyle="none",
        color=style.TUNED,
        markersize=4,
        linewidth=1.5,
        ax=ax,
    )
    ax.axvline(paired[whole][name].mean(), color="0.6", linewidth=0.8, zorder=0)
    ax.set(title=f"{name}, {runs.limit.max():g} s", xlabel="error (%)", ylabel="")
    ax.tick_params(labelleft=at % 3 == 0)
page.figure(
    "tuned_ablation", title="The mean of the runs, and their range; each panel has its own scale"
)

# %%
clear = tests.p_holm < alpha
findings = {
    "Clearly worse than the whole preset": clear & (tests.effect > 0),
    "Clearly better": clear & (tests.effect < 0),
    "No clear difference, so these runs do not show that the part helps": ~clear,
}
for title, chosen in findings.items():
    names = (f"“{name}” ({change[name].mean():+.3f} points)" for name in tests.index[chosen])
    page.say(f"**{title}:** {listed(names)}.")

# %%
headline = {"runs": len(known), "optimal_runs": known.optimal.sum(), "to_the_optimum": sooner}
headline["timed"] = {f"{limit:g}s": means[limit].to_dict() for limit in limits}
page.metrics("tuned", headline | {"large": after.tuned.to_dict()})
