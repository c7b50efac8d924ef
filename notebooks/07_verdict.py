# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Does the paper hold?
#
# Three questions: whether our runs give the paper's numbers, whether its claims follow, and how far
# its comparison with the rivals reaches. Every number below is computed.
#
# One caution first. The paper leaves several points open, and we settled them after a pilot that
# compared readings with these very tables ([the method](../docs/method.md)). So agreement shows
# that a plain reading of the paper gives its results. It is not a blind prediction.

# %% tags=["parameters"]
margin = 0.5  # in percentage points of error
alpha = 0.05
save = False

# %%
import abcgsx
from abcgsx.study import stats
from abcgsx.study.figures.intervals import plot_forest
from abcgsx.study.page import Page, listed
from abcgsx.study.replication import audit, reported, tables
from abcgsx.study.replication.experiments import stored_experiments

page = Page(save)
experiments = stored_experiments()

# %% [markdown]
# ## Do we get the paper's numbers?
# Each of the paper's figures is a mean of 100 runs, so it is noisy too. Its spread was not
# published, and **we assume that it equals ours**. A row is *different* if a t-test tells the two
# means apart, and *equivalent* if two one-sided t-tests place the difference within the margin. It
# can be both; if it is neither, it is *inconclusive*.

# %%
sheet = tables.equivalence_table(experiments, margin, alpha)
rows = sheet.frame
rows = rows.assign(row=[f"{r.instance} (experiment {r.experiment})" for r in rows.itertuples()])
plot_forest(rows, margin, alpha)
page.figure("forest")
page.table(sheet, "equivalence")

# %%
equivalent, different = rows.p_equivalent < alpha, rows.p_different < alpha
unmatched = rows[different & ~equivalent]
page.say(
    f"**{equivalent.sum()} of {len(rows)} rows are equivalent** to the paper's within {margin}",
    f"points, and {(equivalent & different).sum()} of those are also detectably different.",
    "Different, and not shown to be within the margin:",
    f"{listed(f'{r.row} by {r.difference:+.2f}' for r in unmatched.itertuples())}.",
    f"Inconclusive: {listed(rows.row[~equivalent & ~different])}.",
    f"Of the {different.sum()} different rows, our tours are the longer in",
    f"{(different & (rows.difference > 0)).sum()}, and",
    f"{(stats.holm(rows.p_different.fillna(1)) < alpha).sum()} stay different after Holm's",
    "correction.",
)

# %% [markdown]
# ## Do the claims follow?
# Each claim of the results section is checked twice: against the paper's own tables, and against
# our runs. Where the wording allows several readings, all are listed, the plainest first. The paper
# gives no formula for its improvements; the one shown fits its figures.

# %%
sheet = audit.claims_table(experiments, margin)
page.table(sheet, "claims")
for side in ("its tables", "our runs"):
    fails = sheet.frame[f"From {side}: Outcome"].astype(str).str.startswith("does not")
    cases = (f"“{row.Claim}” ({row.Reading})" for row in sheet.frame[fails].itertuples())
    page.say(f"Not borne out by {side}: {listed(cases)}.")

# %% [markdown]
# The paper also claims savings in iterations. They compare budgets that the experimenters chose,
# and our runs have the same budget, so our runs can neither confirm nor refute them. The last row
# for each rival only shows how little of that budget was needed; the rival may not have needed all
# of its own either.

# %%
sheet = audit.savings_table(experiments[2])
page.table(sheet, "savings")
for rival, part in sheet.frame.query("From == 'Table I'").groupby("Rival", sort=False):
    claimed, saving = audit.SAVINGS[rival], part["Saving (%)"].astype(float)
    nearest = (saving - claimed).abs().idxmin()
    page.say(
        f"**{rival}:** the paper says {claimed}%.",
        f"The plainest reading gives {saving.iloc[0]:.0f}%.",
        f"The nearest is {saving[nearest]:.1f}% ({part.Reading[nearest]}).",
        "So the paper understates its own advantage." if saving.iloc[0] > claimed + 1 else "",
    )

# %% [markdown]
# ## Is the tables' arithmetic right?

# %%
sheet = audit.arithmetic_table()
page.table(sheet, "arithmetic")
printed = sheet.frame
page.say(
    f"{printed.consistent.sum()} of {len(printed)} printed errors follow from their averages,",
    "to within the average's last digit.",
)

# %% [markdown]
# ## How far does the comparison with the rivals reach?
# **Iterations are not equal work.** For experiment 2 the paper gives the populations: 2N for
# ACO-PSO and N for BCO, on N cities. For experiment 1 it says that its budget matches C3DPSO's, and
# gives none for PSO.

# %%
sizes = {name: abcgsx.load(name).n for name in reported.iterations().index}
sheet = audit.work_table(sizes)
page.table(sheet, "work")
ratios = sheet.frame.Ratio
page.say(f"The rivals built {ratios.min():.1f} to {ratios.max():.1f} times as many tours.")

# %% [markdown]
# **Nor are tours equal work.** ABC-GSX gives each child a 2-opt sweep, which looks at about $N^2/2$
# other tours. The paper mentions no local search for the rivals. So its comparison may say more
# about 2-opt than about bees; [the sensitivity study](09_sensitivity.ipynb) runs it without.
#
# **Some averages look worked out backwards.** If a source gave only a percentage with two decimals,
# the average made from it will be that round percentage above the optimum. That is harmless, but
# such an average is less exact than its digits suggest.

# %%
for algorithm, part in printed[printed.recomputed_err > 0].groupby("algorithm", sort=False):
    page.say(
        f"{algorithm}: {part.round_percentage.sum()} of {len(part)} averages are a round",
        f"percentage above the optimum; chance would give {part.by_chance.sum():.1f}.",
    )

# %% [markdown]
# **The distances may differ.** TSPLIB rounds each distance to a whole number. ACO-PSO's best on
# berlin52 is just above the optimum. Is it the optimal tour, measured without rounding?

# %%
berlin = abcgsx.load("berlin52")
best = min((abcgsx.solve(berlin, preset="paper", seed=s) for s in range(5)), key=lambda r: r.length)
unrounded = abcgsx.Instance.from_coordinates(berlin.coordinates).tour_length(best.tour)
theirs = reported.figures().query("algorithm == 'ACO-PSO' and instance == 'berlin52'").best.item()
same = best.length == berlin.optimum and round(unrounded) == theirs
page.say(
    f"Our tour of length {best.length} (the optimum is {berlin.optimum}) measures {unrounded:.2f}",
    f"without rounding, and ACO-PSO's best is {theirs}.",
    "So ACO-PSO very likely found the optimal tour, and this row is likely a tie."
    if same
    else "So rounding does not explain that figure.",
)

# %%
headline = {
    "reported_mean_error": rows.reported_err.mean(),
    "measured_mean_error": rows.measured_err.mean(),
    "mean_distance": rows.difference.abs().mean(),
}
counts = {"rows": len(rows), "equivalent": equivalent.sum(), "different": different.sum()}
page.metrics(
    "verdict",
    {key: round(float(value), 3) for key, value in headline.items() if len(rows)}
    | {key: int(value) for key, value in counts.items()},
)
