# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Our extension: the `tuned` preset
#
# **This is not the paper's method, and says nothing about whether the paper holds.** The paper's
# colony [soon fills with clones](09_sensitivity.ipynb). The `tuned` preset keeps the three kinds of
# bee and the crossover, and changes what [`docs/tuned.md`](../docs/tuned.md) lists. None of the
# instances below was used to tune it.

# %% tags=["parameters"]
alpha = 0.05
save = False

# %%
from abcgsx.study import race, tables, variant_tables
from abcgsx.study.figures import style
from abcgsx.study.figures.convergence import plot_convergence
from abcgsx.study.figures.intervals import plot_ablation
from abcgsx.study.figures.race import plot_race
from abcgsx.study.page import Page, listed
from abcgsx.study.samples import Samples
from abcgsx.study.workspace import stored_runs

page = Page(save)
folders = {preset: stored_runs(f"tuned/{preset}") for preset in ("tuned", "paper")}
samples = [Samples.of(folder, preset) for preset, folder in folders.items()]

# %% [markdown]
# ## Does it find the optimum on the paper's instances?

# %%
page.table(tables.results_table(samples, "Both presets, measured, with the same budget."), "tuned")
optimal = {s.name: int(sum((s.errors(name) == 0).sum() for name in s.optima)) for s in samples}
runs = sum(len(samples[0].lengths[name]) for name in samples[0].optima)
latest = max(run.improvements[-1][0] for run in folders["tuned"].runs.values())
page.say(
    f"`tuned` found the optimum in **{optimal['tuned']:,} of {runs:,}** runs, and `paper` in",
    f"{optimal['paper']:,}. No tuned run improved after cycle {latest}.",
)

# %%
plot_convergence(folders, columns=5)
page.figure("tuned_convergence")

# %%
sheet = tables.rank_sum_table(samples)
page.table(sheet, "tuned_rank_sum")
page.table(tables.signed_rank_table(samples), "tuned_signed_rank")
unclear = sheet.frame.instance[sheet.frame.p_holm >= alpha]
page.say(f"Instances with no significant difference: {listed(unclear)}.")

# %% [markdown]
# ## Which change earns the result?
# Each row takes one change back, or one part out. All get the same number of cycles, which is not
# the same time: a full colony from the start makes more children in a cycle, and a shallow search
# is quicker for each. The preset was chosen by time, on other instances.

# %%
sheet = variant_tables.ablation_table(variant_tables.stored("tuned/ablations"), alpha, digits=3)
plot_ablation(sheet.frame, style.TUNED, linear_up_to=0.1)
page.figure("tuned_ablation")
page.table(sheet, "tuned_ablation")
page.say(*variant_tables.ablation_findings(sheet.frame))

# %% [markdown]
# A mean can hang on one hard instance. Do the findings stand without it?

# %%
whole = sheet.frame.filter(like="Err (%): ").iloc[0].drop("Err (%): Mean")
hardest = whole.idxmax().removeprefix("Err (%): ")
rest = variant_tables.stored("tuned/ablations").query("instance != @hardest")
if len(rest):
    findings = variant_tables.ablation_findings(variant_tables.ablation_table(rest, alpha).frame)
    share = whole.max() / (whole.sum() or 1)
    page.say(f"{hardest} holds {share:.0%} of the whole preset's error. Without it:", *findings)

# %% [markdown]
# "No scouts" means that no tour is ever abandoned; new bees still join while the colony grows.
#
# ## How does it fare against other solvers?
# These are wall-clock measurements, which `make benchmark` stored; the pipeline only draws them.
# Each solver had one thread and started from the distance matrix. Our time includes the candidate
# lists and the first tours, but not [compilation](../docs/performance.md).

# %%
measured = race.stored_race()
plot_race(measured)
page.figure("race")
sheet = race.limits_table(measured)
page.table(sheet, "race")
page.say(race.machine())

# %%
errors, means = sheet.frame.set_index("instance"), {}
for limit in race.timed(measured).limit.unique():
    ours, theirs = (errors[f"{limit:g} s: {solver}"] for solver in ("tuned", "fast-tsp"))
    means[f"{limit:g}s"] = {"tuned": round(ours["mean"], 4), "fast_tsp": round(theirs["mean"], 4)}
    page.say(
        f"At {limit:g} s our mean error is {ours['mean']:.3f}% and fast-tsp's is",
        f"{theirs['mean']:.3f}%. fast-tsp is ahead on: {listed(errors.index[theirs < ours])}.",
    )
page.metrics("tuned", {"runs": runs, "optimal_runs": optimal, "mean_error": means})

# %%
sheet = race.lkh_table(measured)
page.table(sheet, "race_lkh")
lkh = sheet.frame.set_index("instance")
ours, theirs = lkh["tuned: Err (%)"], lkh["LKH: Err (%)"]
page.say(
    f"In half of LKH's time our mean error is {ours.mean():.4f}%, and its {theirs.mean():.4f}%.",
    f"LKH is ahead on: {listed(lkh.index[theirs < ours - 1e-9])}.",
    f"We are ahead on: {listed(lkh.index[ours < theirs - 1e-9])}.",
    "LKH ran once on each instance, so its figures are single draws.",
)
