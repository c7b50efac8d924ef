# %% [markdown]
# # What earns the result? The rivals at equal work

# %%
from abcgsx.study.page import Page, listed

conclude = Page().reserve()

# %% [markdown]
# The paper sets its runs beside averages copied from four other papers. Those were made under other
# budgets, and only ABC-GSX is sure to have had 2-opt. So we built the four rivals, and gave all
# five the same work and the same 2-opt sweep. [The notebook before](09_rival_runs.ipynb) makes the
# runs.
#
# **The rivals are reconstructions.** We could read none of their papers in full, so nothing here is
# a verdict on those papers. [Their page](../docs/rivals.md) lists what we know and what we chose.

# %% tags=["parameters"]
alpha = 0.05
save = False

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from scipy.stats import t

from abcgsx.study.stats import holm, rank_sum
from support import reported, stored, style

page = Page(save)
OURS, optimum = reported.PAPER, stored.cities("bundled").optimum
SETTINGS = {
    ("none", "tours"): "equal tours, no 2-opt",
    ("sweep", "tours"): "equal tours, with 2-opt",
    ("sweep", "sweeps"): "equal sweeps",
}
BARE, TOURS, SWEEPS = SETTINGS.values()


def read(name):
    frame = pd.read_csv(f"../data/runs/rivals/{name}.csv")
    if "two_opt" in frame:
        frame["setting"] = [SETTINGS[key] for key in zip(frame.two_opt, frame.budget, strict=True)]
    return frame.assign(err=100 * (frame.length / frame.instance.map(optimum) - 1))


def labelled(name):
    return name if name == OURS else f"{name} (reconstruction)"


# %% [markdown]
# ## Do the reconstructions behave like their sources?
# Each runs without 2-opt, wherever its source reports an average on a small instance. We call it a
# match if every mean error is within one point of the reported one.

# %%
cells = read("check").groupby(["algorithm", "reconstruction", "instance"], sort=False)
check = cells[["iterations", "tours"]].first().assign(runs=cells.size(), measured=cells.err.mean())
check["reach"] = t.isf(alpha / 2, check.runs - 1) * cells.err.sem()
theirs = reported.figures().groupby(["algorithm", "instance"]).err.first().rename("reported")
check = check.reset_index().join(theirs, on=["algorithm", "instance"])
check["difference"] = check.measured - check.reported

# %% [markdown]
# Where the comparison below builds as many tours, it has the same runs and more, so we show its
# mean too. The sources' iterations are those of the paper's Table I, and 10n for C3DPSO.

# %%
runs = read("comparison")
count, same = runs.run.max(), ["algorithm", "instance", "tours"]
check = check.join(runs[runs.setting == BARE].groupby(same).err.mean().rename("more"), on=same)
source = reported.iterations().stack().dropna().astype(int).swaplevel().to_dict()
source |= {("C3DPSO", name): 10 * n for name, n in stored.cities("bundled").cities.items()}
keys = zip(check.algorithm, check.instance, strict=True)
check["source"] = [str(source.get(key, "unknown")) for key in keys]

# %%
columns = {name: name for name in ("algorithm", "reconstruction", "instance", "runs")}
columns |= {"iterations": "Iterations: here", "source": "Iterations: source"}
columns |= {name: f"Err (%): {name}" for name in ("reported", "measured")} | {"reach": "Err (%): ±"}
columns |= {"difference": "Err (%): difference", "more": "Err (%): in the comparison"}
caption = (
    f"The reconstructions beside their sources' reported averages: {check.runs.max()} runs each, "
    f"without 2-opt. ± is half the {1 - alpha:.0%} interval of our mean. The comparison has "
    f"{count} runs."
)
layout = {"hidden": ["reconstruction", "runs"], "formats": {"difference": "+.2f"}}
page.table(check[list(columns)].rename(columns=columns), "equal_work_check", caption, **layout)

# %%
matches = {}
for name, rows in check.groupby("algorithm", sort=False):
    missed = rows[rows.difference.abs() > 1]
    narrowly = ((rows.more - rows.reported).abs() <= 1).all()
    matches[name] = (
        "matches" if missed.empty else "nearly matches" if narrowly else "does not match"
    )
    misses = (f"{row.instance} ({row.difference:+.2f})" for row in missed.itertuples())
    fewer = rows.iterations < pd.to_numeric(rows.source, errors="coerce")
    page.say(
        f"**{labelled(name)} {matches[name]}.** More than a point away: {listed(misses)}.",
        f"In the comparison's {count} runs, all are within a point." * int(narrowly),
        "Its source ran more iterations." * int(fewer.any()),
        "We draw no conclusion about its source." * (matches[name] == "does not match"),
    )

# %% [markdown]
# C3DPSO's check is no blind test: we settled two of its open points by these very averages.
#
# ## Who is ahead at equal work?
# There are two budgets. *Tours* counts every tour that is built, clones too, and allows as many as
# experiment 1 does. *Sweeps* counts the 2-opt sweeps that are needed, and allows as many as ABC-GSX
# needs in experiment 1 on average. For every algorithm alike, a tour needs no sweep if it is the
# same cycle as a parent already found 2-optimal.

# %%
budgets = pd.read_csv("../data/runs/rivals/budgets.csv", index_col="instance")
share = 100 * budgets.sweeps / budgets.tours
page.table(budgets.assign(**{"sweeps per 100 tours": share}), caption="The two budgets.")

# %%
keys = ["algorithm", "reconstruction", "two_opt", "instance", "budget"]
means = {name: (name, "mean") for name in ("err", "tours", "sweeps")}
table = runs.groupby(keys, sort=False).agg(**means, sd=("err", "std"), runs=("run", "size"))
page.data(table.round(4).reset_index(), "tables/equal_work")

# %%
errors = runs.pivot_table("err", ["setting", "algorithm"], "instance", sort=False)
errors = errors.loc[list(SETTINGS.values())]
wide = errors.assign(mean=errors.mean(axis=1)).add_prefix("Err (%): ").reset_index()
wide.insert(2, "reconstruction", wide.algorithm != OURS)
page.table(wide, "equal_work_errors", f"Mean errors, measured in {count} runs of each.")

# %% [markdown]
# Here is the same in short, with what each algorithm spent of the work that was *not* held equal.

# %%
summary = errors.mean(axis=1).unstack("setting", sort=False)
allowed = budgets.loc[runs.instance].set_axis(runs.index)
used = (runs[["tours", "sweeps"]] / allowed).groupby([runs.setting, runs.algorithm]).mean()
brief = summary.add_prefix("Err (%): ")
brief["Budgets spent: of sweeps"] = used.sweeps[TOURS]
brief["Budgets spent: of tours"] = used.tours[SWEEPS]
brief.insert(0, "reconstruction", brief.index != OURS)
caption = (
    f"Mean error over {errors.shape[1]} instances, measured in {count} runs of each. The last "
    "columns are the budgets of sweeps spent at equal tours, and of tours at equal sweeps."
)
page.table(brief, "equal_work_summary", caption)

# %%
unspent = (runs.sweeps < allowed.sweeps)[runs.budget == "sweeps"]
page.say(
    f"{unspent.sum()} of the {len(unspent)} runs at equal sweeps reached their cap on tours first."
)

# %% [markdown]
# **What neither budget prices** is the building of a tour. GSX takes $O(n)$ steps, and none at all
# for two copies of one tour. An ant or a BCO bee takes $O(n^2)$, as much as a sweep, and C3DPSO up
# to that. So both budgets flatter those rivals, and neither is a measure of time. PSO without 2-opt
# still undoes crossings, which is a part of 2-opt that goes uncounted.
#
# ## How does the error fall with the work?

# %%
curves = read("curves").assign(label=lambda rows: rows.algorithm.map(labelled))
colours = {labelled(name): look[0] for name, look in style.REPORTED.items()} | {OURS: style.OURS}
markers = {labelled(name): look[1] for name, look in style.REPORTED.items()}
lines = {"hue": "label", "palette": colours, "style": "label", "markers": markers, "dashes": False}
lines |= {"y": "err", "errorbar": None, "markevery": [0, 9, -1]}

# %%
_, axes = plt.subplots(1, 3, figsize=(7.5, 3.7))
for ax, ((_, budget), setting) in zip(axes, SETTINGS.items(), strict=True):
    sns.lineplot(curves.query("setting == @setting"), x="step", ax=ax, **lines)
    style.log_x(ax, f"{budget} (% of the budget)")
    ax.set(title=setting, yscale="log", ylabel=f"mean {style.ERROR}" if ax is axes[0] else "")
    ax.yaxis.set(major_locator=plt.LogLocator(subs=(1, 2, 5)), major_formatter=style.PLAIN)
    ax.tick_params(axis="y", which="minor", labelleft=False)
style.shared_legend(axes)
page.figure("equal_work")

# %% [markdown]
# That is the mean over the instances, and each panel has its own scale. A colony of clones makes no
# progress until scouts fly, and without 2-opt nothing repairs the cities that GSX adds in random
# order. Each instance follows, on scales that are linear near zero and logarithmic above.

# %%
_, grid = plt.subplots(errors.shape[1], 3, figsize=(9, 1 + 2 * errors.shape[1]), squeeze=False)
for axes, instance in zip(grid, errors, strict=True):
    for ax, ((_, budget), setting) in zip(axes, SETTINGS.items(), strict=True):
        own = curves.query("setting == @setting and instance == @instance")
        sns.lineplot(own, x=own.step * budgets[budget][instance] / 100, ax=ax, **lines)
        style.log_x(ax, budget)
        style.error_scale(ax, 10 if setting == BARE else 1)
        ax.set(title=f"{instance}: {setting}", ylabel="mean error (%)")
style.shared_legend(grid.flat)
page.figure("equal_work_instances")

# %% [markdown]
# ## Which of the differences are more than luck?
# Now both sides have runs, so each rival meets ABC-GSX on each instance in a two-sided rank-sum
# test. Many runs tie at the optimum, where SciPy's `mannwhitneyu` only approximates, so `rank_sum`
# counts the permutations. Holm's correction covers all the tests of a table.


# %%
def against(frame, column, base, group):
    """In each group and on each instance, test the base against every other value of a column."""
    rows = []
    for (key, instance), cell in frame.groupby([group, "instance"], sort=False):
        samples = {name: err.to_numpy() for name, err in cell.groupby(column, sort=False).err}
        own = samples.pop(base)
        for name, other in samples.items():
            rows.append((key, name, instance, other.mean() - own.mean(), *rank_sum(own, other)))
    names = [group, column, "instance", "difference", "p_value", "effect"]
    tests = pd.DataFrame(rows, columns=names).assign(p_holm=lambda rows: holm(rows.p_value))
    found = tests.p_holm < alpha
    return tests.assign(ahead=found & (tests.effect > 0), behind=found & (tests.effect < 0))


def save_tests(tests, name):
    rounded = tests.round({"difference": 4, "effect": 4}).drop(columns=["ahead", "behind"])
    digits = {p: tests[p].map(lambda value: float(f"{value:.3g}")) for p in ("p_value", "p_holm")}
    page.data(rounded.assign(**digits), f"tables/{name}")


# %%
tests = against(runs, "algorithm", OURS, "setting")
tests.insert(2, "reconstruction", "yes")
save_tests(tests, "equal_work_tests")
tests["shown"] = tests.effect.map("{:+.2f}".format) + np.where(tests.p_holm < alpha, "*", "")
effects = tests.pivot_table("shown", ["setting", "algorithm"], "instance", "first", sort=False)
caption = (
    "ABC-GSX against each reconstruction. The rank-biserial effect is +1 if its tours are always "
    f"the shorter, and -1 if always the longer. * is p < {alpha} after Holm's correction over all "
    f"{len(tests)} tests; equal_work_tests.csv has each p."
)
page.table(effects, caption=caption)

# %% [markdown]
# The tests are about ranks on one instance. For the mean error over these instances we give an
# interval, with Bonferroni's correction for the number of intervals in its table.


# %%
def changes(frame, column, base, group):
    """How far each mean error lies above the base's, and what that says of its tours."""
    cells = frame.groupby([group, column, "instance"], sort=False).err
    mean = cells.mean().groupby([group, column], sort=False).mean()
    variance = (cells.sem() ** 2).groupby([group, column]).mean() / frame.instance.nunique()
    change = mean.sub(mean.xs(base, level=column), level=group).drop(base, level=column)
    noise = np.sqrt(variance.add(variance.xs(base, level=column), level=group))[change.index]
    freedom = frame.instance.nunique() * (cells.size().min() - 1)
    reach = t.isf(alpha / 2 / len(change), freedom) * noise
    rows = pd.DataFrame({"change": change, "low": change - reach, "high": change + reach})
    found = np.select([rows.low > 0, rows.high < 0], ["longer", "shorter"], "not clearly different")
    return rows.assign(tours=found)


def tally(tests, *keys):
    return tests.groupby(list(keys))[["ahead", "behind"]].sum()


# %%
SIGNED = dict.fromkeys(["change", "low", "high"], "+.2f")
leads = changes(runs, "algorithm", OURS, "setting").join(tally(tests, "setting", "algorithm"))
leads.insert(0, "reconstruction", True)
caption = (
    "Each reconstruction's mean error minus ABC-GSX's, in points, with simultaneous "
    f"{1 - alpha:.0%} intervals, and the instances on which a test puts ABC-GSX ahead or behind."
)
page.table(leads, "equal_work_leads", caption, formats=SIGNED)

# %% [markdown]
# ## Is it the crossover, or the bees?
# We change one part of ABC-GSX, on the same instances and on larger ones.
#
# - A low *limit* sends out scouts early, so that fewer children are clones.
# - With *no onlookers or scouts*, all that is left of the colony is a population of tours.
# - The *random move* is a double bridge in place of GSX, which makes the method an iterated local
#   search. That needs no population, and sharing the work out may handicap it, so it also runs with
#   *two tours only*, the fewest that the kernel takes, and no onlookers or scouts.
# - *Random restarts* use no parent: each child is a random tour, with one sweep or *full 2-opt*.

# %%
ablation = read("ablation")
parts = ablation.pivot_table("err", ["budget", "variant"], "instance", sort=False)
parts = parts.loc[["tours", "sweeps"]]
counts = ablation.groupby("budget").run.max()
caption = (
    f"ABC-GSX with a part changed. Mean errors, measured in {counts['tours']} runs at equal tours "
    f"and {counts['sweeps']} at equal sweeps."
)
wide = parts.assign(mean=parts.mean(axis=1)).add_prefix("Err (%): ")
page.table(wide, "equal_work_ablation", caption)

# %%
part_tests = against(ablation, "variant", "GSX", "budget")
save_tests(part_tests, "equal_work_ablation_tests")
steps = changes(ablation, "variant", "GSX", "budget").join(tally(part_tests, "budget", "variant"))
caption = (
    f"Each variant's mean error minus GSX's, in points, with simultaneous {1 - alpha:.0%} "
    "intervals, and the instances on which GSX is ahead or behind by a rank-sum test, after Holm's "
    f"correction over all {len(part_tests)}."
)
page.table(steps, "equal_work_parts", caption, formats=SIGNED)

# %%
NO_BEES, MOVES = "GSX, no onlookers or scouts", ["random move", "random move, two tours only"]
LOW_LIMIT = next(name for name in ablation.variant if name.startswith("GSX, limit"))
by_sweeps = ablation[ablation.budget == "sweeps"]
stalled = (by_sweeps.sweeps < by_sweeps.instance.map(budgets.sweeps)).groupby(by_sweeps.variant)
stalls = (f"{part:.0%} of “{name}”" for name, part in stalled.mean().items() if part)
page.say(
    "Runs that bred only clones, and reached their cap on tours with sweeps unspent:",
    f"{listed(stalls)}.",
)

# %% [markdown]
# ## What could overturn this?
# **Another reading of the paper.** It leaves the scouts' limit open. Ours was chosen to fit its
# tables, and lets a colony of clones go on for long. So we set the lower limit against the others
# that have 2-opt, on the comparison's instances. We already knew this limit to be a good one, and
# no rival was tuned, so this favours ABC-GSX.

# %%
chosen = ablation[ablation.variant.isin([LOW_LIMIT, *MOVES]) & ablation.instance.isin(errors)]
others = runs.query("two_opt == 'sweep' and algorithm != @OURS")
both = pd.concat([chosen, others.assign(variant=others.algorithm)])
retried = changes(both, "variant", LOW_LIMIT, "budget").loc[["tours", "sweeps"]]
retried.insert(0, "reconstruction", retried.index.isin(others.algorithm, level="variant"))
low_limit = parts.xs(LOW_LIMIT, level="variant")[errors.columns].mean(axis=1)
caption = (
    f"Each mean error minus that of “{LOW_LIMIT}” ({low_limit['tours']:.2f}% at equal tours, "
    f"{low_limit['sweeps']:.2f}% at equal sweeps), with simultaneous {1 - alpha:.0%} intervals."
)
page.table(retried, "equal_work_low_limit", caption, formats=SIGNED)

# %% [markdown]
# **Another size of budget.** Both budgets are cut to ABC-GSX's measure. Is the order the same
# earlier in a run?

# %%
mean_curves = curves.pivot_table("err", ["setting", "step"], "algorithm", sort=False)
for setting in (TOURS, SWEEPS):
    best = mean_curves.loc[setting].idxmin(axis=1)
    turns = best[best != best.shift()]
    stretches = (f"{labelled(name)} from {step}%" for step, name in turns.items())
    page.say(f"At {setting}, the lowest mean error through the budget: {listed(stretches)}.")

# %%
iterations = budgets.sweeps[errors.columns] / stored.cities("bundled").cities[errors.columns]
page.say(
    "The rivals keep their sources' populations, which were chosen for far longer runs. The budget",
    f"of sweeps lasts BCO's n bees about {iterations.min():.0f} to {iterations.max():.0f}",
    "iterations, and ACO-PSO's 2n ants half as many. Smaller populations might use it better.",
)

# %% [markdown]
# **Other instances.** These are few, small and Euclidean, and the paper chose them. Every interval
# above is about these instances, and says nothing of others.
#
# ## The conclusion
# These cells write the text at the top.


# %%
def sorted_out(rows):
    """Say whose tours are shorter than the base's, whose longer, and whose neither."""
    groups = rows.groupby("tours", sort=False).groups.items()
    quoted = {name: f"“{name}”" for name in MOVES}
    return "; ".join(f"{key} for {listed(quoted.get(n, n) for n in own)}" for key, own in groups)


variants = parts.mean(axis=1)
at_tours, at_sweeps = variants["tours"], variants["sweeps"]
crossover = {b: set(steps.tours[b][MOVES]) for b in ("tours", "sweeps")}
extra = used.sweeps[TOURS].drop(OURS) / used.sweeps[TOURS][OURS]
bees = steps.loc["sweeps", NO_BEES]
vital = summary[BARE][OURS] > 10 * summary[TOURS][OURS]
beaten = {setting: (leads.tours[setting] == "longer").sum() for setting in summary}

# %%
on_two_opt = "2-opt earns most of the result" if vital else "2-opt is not decisive here"
earned = listed(f"equal {b}" for b, found in crossover.items() if found == {"longer"})
on_gsx = f"the crossover beats a random move at {earned}"
if earned == "none":
    on_gsx = "the crossover does not clearly beat a random move"
elif "shorter" in crossover["tours"]:
    on_gsx += ", but in our reading loses to it at equal tours"
on_bees = "onlookers and scouts add nothing that we can detect"
if "longer" in set(steps.tours.xs(NO_BEES, level="variant")):
    less = bees.change < steps.change["sweeps"][MOVES].min()
    on_bees = (
        "onlookers and scouts add less than the crossover" if less else "onlookers and scouts help"
    )
answer = f"{on_two_opt}; {on_gsx}; {on_bees}."

# %%
conclude(
    f"**{answer[0].upper()}{answer[1:]}** When all five have the same 2-opt, ABC-GSX is clearly",
    f"ahead of {beaten[TOURS] or 'none'} of the 4 reconstructed rivals at equal tours, and of",
    f"{beaten[SWEEPS] or 'none'} at equal sweeps.",
    f"\n\n- **2-opt.** On {errors.shape[1]} instances, ABC-GSX's mean error is",
    f"{summary[TOURS][OURS]:.2f}% with it and {summary[BARE][OURS]:.0f}% without. Without it, the",
    f"reconstructions have {summary[BARE].drop(OURS).min():.1f}% to",
    f"{summary[BARE].drop(OURS).max():.1f}%.",
    *(
        f"\n- **At {setting}:** {listed(f'{k} {v:.2f}%' for k, v in summary[setting].items())}. "
        f"Beside ABC-GSX's, the reconstructions' tours are {sorted_out(leads.loc[setting])}."
        for setting in (TOURS, SWEEPS)
    ),
    "\n- **The budgets differ** because a clone needs no sweep. At equal tours, the",
    f"reconstructions use {extra.min():.0f} to {extra.max():.0f} times as many sweeps as ABC-GSX.",
    f"\n- **The crossover.** On {parts.shape[1]} instances at equal sweeps, GSX has",
    f"{at_sweeps['GSX']:.2f}%, the random move {at_sweeps[MOVES[0]]:.2f}%, and restarts of full",
    f"2-opt {at_sweeps['random restarts, full 2-opt']:.2f}%. At equal tours, GSX has",
    f"{at_tours['GSX']:.2f}% and the random move {at_tours[MOVES[0]]:.2f}%. There GSX needs",
    f"{share.min():.1f} to {share.max():.1f} sweeps for 100 tours.",
    "\n- **The bees.** Without onlookers or scouts, the error at equal sweeps changes by",
    f"{bees.change:+.2f} points ({bees.low:+.2f} to {bees.high:+.2f}), and",
    f"{stalled.mean()[NO_BEES]:.0%} of the runs stall before they have spent their sweeps.",
    f"\n- **The reading matters.** “{LOW_LIMIT}” has {low_limit['tours']:.2f}% at equal tours, on",
    f"the first {errors.shape[1]} instances. Beside its tours, the others' are",
    f"{sorted_out(retried.loc['tours'])}. On all {parts.shape[1]} instances it has",
    f"{at_tours[LOW_LIMIT]:.2f}%, to the random move's {at_tours[MOVES[0]]:.2f}%.",
    "\n- **The reconstructions,** beside their sources' averages:",
    f"{listed(f'{name} {found}' for name, found in matches.items())}.",
    "\n- **Neither budget prices the building of a tour,** which takes $O(n)$ steps for GSX and",
    "$O(n^2)$ for an ant or a BCO bee.",
)

# %%
names = {BARE: "tours_none", TOURS: "tours_sweep", SWEEPS: "sweeps_sweep"}
found = tally(tests, "setting")
headline = {"answer": answer, "runs": count, "instances": errors.shape[1], "check": matches}
headline["reconstructions"] = listed(summary.index.drop(OURS))
headline["mean_error"] = {names[key]: summary[key].to_dict() for key in names}
headline["rivals_beaten"] = {names[key]: beaten[key] for key in names}
headline["tests"] = {"count": len(tests)} | {names[key]: found.loc[key].to_dict() for key in names}
headline["ablation"] = {"tours": at_tours.to_dict(), "sweeps": at_sweeps.to_dict()}
headline["rivals_sweeps_at_equal_tours"] = {"least": extra.min(), "most": extra.max()}
headline["low_limit"] = low_limit.to_dict()
headline["without_bees"] = {key: bees[key] for key in SIGNED} | {"stalled": stalled.mean()[NO_BEES]}
headline["sweeps_per_100_tours"] = {"least": share.min(), "most": share.max()}
page.metrics("equal_work", headline)
