# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Our extension, the `tuned` preset: the runs
#
# **This is not the paper's method.** This notebook only makes the runs, and
# [the next one](11_tuned.ipynb) shows what they mean. A run here stops when it has the optimum,
# which saves time and changes no result: the search itself never sees it. Run All makes only a few
# runs and stores nothing.

# %% tags=["parameters"]
instances = ["eil51", "kroA100", "lin318"]
bees = 50
cycles = 2000
runs = 5
ablation = {"instances": ["pcb442"], "cycles": 300, "runs": 2}
seed = 1
jobs = None
scheduler = None
save = False

# %%
import abcgsx
from abcgsx.study import variants
from abcgsx.study.page import Page
from abcgsx.study.workspace import run_experiment

page = Page(save)

# %% [markdown]
# ## Both presets with the same budget

# %%
options = {"seed": seed, "workers": jobs, "scheduler": scheduler, "to_optimum": True}
for preset in ("paper", "tuned"):
    settings = abcgsx.Settings(preset=preset, bees=bees, cycles=cycles)
    folder = run_experiment(f"tuned/{preset}", instances, runs, settings, save, **options)
    page.say(f"{len(folder.runs):,} runs for `data/runs/tuned/{preset}`.")

# %% [markdown]
# ## The tuned preset with one change taken out
# The paper's instances are too easy to tell the variants apart, so these are larger.

# %%
ablations = variants.tuned_ablations(abcgsx.Settings(bees=bees, cycles=ablation["cycles"]))
larger = variants.bundled_among(ablation["instances"])
made = variants.run_variants(ablations, larger, ablation["runs"], seed, jobs, to_optimum=True)
page.runs(made, "tuned/ablations")
list(ablations)
