# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Wilcoxon tests against the rivals
#
# The paper says that ABC-GSX beats PSO, C3DPSO, ACO-PSO and BCO, and gives no test. The rivals'
# single runs were never published, so there are no two samples to compare. What we can ask is
# whether our runs lie below each rival's reported average.

# %% tags=["parameters"]
alpha = 0.05
resamples = 10000
seed = 1
save = False

# %%
from abcgsx.study.page import Page, listed
from abcgsx.study.replication import tables
from abcgsx.study.replication.experiments import stored_experiments

page = Page(save)
experiments = stored_experiments()

# %% [markdown]
# ## Are our tours shorter than each reported average?
# One signed-rank test for each average. Holm's correction keeps the chance of any false alarm
# among them all below `alpha`.

# %%
sheet = tables.wilcoxon_table(experiments, alpha, resamples, seed)
page.table(sheet, "wilcoxon")

# %%
tests = sheet.frame
tests = tests.assign(pair=[f"{row.rival} on {row.instance}" for row in tests.itertuples()])
significant = tests.p_holm < alpha
page.say(
    f"Our tours are significantly shorter in **{significant.sum()} of {len(tests)}** comparisons.",
    f"Not significant: {listed(tests.pair[~significant])}.",
    "Significant by rank, although the interval for the mean reaches zero or above:",
    f"{listed(tests.pair[significant & (tests.ci_high >= 0)])}.",
)
page.metrics("wilcoxon", {"comparisons": len(tests), "significant": int(significant.sum())})

# %% [markdown]
# ## Is ABC-GSX better than a rival in general?
# That is a question about instances, not runs, so each instance counts once.

# %%
sheet = tables.across_instances_table(experiments)
page.table(sheet, "wilcoxon_across")
across = sheet.frame
page.say(
    f"One-sided and uncorrected, p is below {alpha} for:",
    f"{listed(across.rival[across.p_value < alpha])}.",
    "Too few instances for any result to get there:",
    f"{listed(across.rival[across.smallest_p >= alpha])}.",
)

# %% [markdown]
# ## What can these tests show, and what not?
# - They **can** show that a typical run of our ABC-GSX ends below a published number, and that this
#   is not luck in our seeds.
# - They treat that number as exact. It is an average of unknown spread, so the p-values are smaller
#   than a test of two samples would give.
# - The signed-rank test is about the middle of our runs (the pseudo-median), while the reported
#   figure is a mean. Lengths are skewed: many runs end at the optimum and a few far above it. Such
#   runs can "beat" even their own mean. So read each p with its interval, which is about means.
# - They **cannot** show that ABC-GSX is the better algorithm. We did not run the rivals, their
#   budgets differ, and a few small instances are no sample of all problems.
#   [The verdict](07_verdict.ipynb) looks at those limits.
