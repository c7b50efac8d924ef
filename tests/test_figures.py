"""Every measured figure in the README and the docs, held to the file that it comes from."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[1]
DOCUMENTS = ["README.md", *(f"docs/{path.name}" for path in sorted(ROOT.glob("docs/*.md")))]
FIGURE = re.compile(
    r"\d[\d.,]* ?(?:%|(?:s|ms|[MG]B|minutes|times|points)\b)|\d+ of (?:its )?\d[\d,]*"
)
# Limits, settings, examples and the paper's own claims: none is a measurement.
NOT_MEASURED = {
    "README.md": ["2 minutes", "11 minutes"],
    "docs/api.md": ["0.9%"],
    "docs/compare.md": ["0.1%", "1%", "10%", "25%"],
    "docs/input.md": ["1 MB", "100 MB", "200 MB"],
    "docs/performance.md": ["0.1 s", "1 s", "3 s", "5 s", "10 s", "20 s", "45 minutes"],
    "docs/tuned.md": ["2.5 times", "100 MB"],
    "docs/your-own-study.md": ["2%"],
}


def benchmark(*names):
    runs = pd.concat(pd.read_csv(ROOT / f"data/benchmark/{name}.csv") for name in names)
    return runs.assign(error=100 * (runs.length / runs.optimum - 1)) if "solver" in runs else runs


def line(*cells):
    return f"| {' | '.join(cells)} |"


def timed_rows():
    means = benchmark("race_timed").pivot_table("error", "solver", "limit")
    for solver, name in {"tuned": "`tuned`", "fast-tsp": "fast-tsp"}.items():
        yield line(name, *(f"{error:.3f}%" for error in means.loc[solver]))


def waits():
    """By instance and solver, the runs that had the optimum in time, and their median wait."""
    runs = benchmark("race_small", "race_thousand", "race_optimum", "race_asymmetric")
    runs["hit"] = (runs.error == 0) & (runs.seconds <= runs.limit)
    runs["wait"] = runs.seconds.where(runs.hit, float("inf"))
    groups = runs.groupby(["instance", "solver"], sort=False)
    return groups.hit.sum().unstack(), groups.wait.median().unstack()


def in_the_readme():
    verdict = json.loads((ROOT / "data/results/verdict/numbers.json").read_text())
    yield f"by {verdict['mean_distance']:.2f} percentage points"
    rows = pd.read_csv(ROOT / "data/tables/equal_time.csv").query("time == 1")
    fresh = rows[rows.instance.str.match("uniform|clustered")]
    errors = fresh.groupby(["algorithm", "local_search"]).err.mean()
    yield f"{errors['ILS', 'fast']:.2f}%, against {errors['ABC-GSX', 'sweep']:.2f}%"
    yield f"over {fresh.instance.nunique()} generated"


def in_the_baselines_page():
    errors = benchmark("baselines").groupby("algorithm").err.mean()
    yield line("Iterated local search", f"{errors.iterated_local_search:.2f}%")
    yield line("MAX-MIN Ant System", f"{errors.ant_system:.2f}%")
    yield line("ABC-GSX", f"{errors.paper:.2f}%")


def in_the_compare_page():
    yield f"with ties takes {benchmark('comparing').seconds.iloc[-1]:.1f} s"


def in_the_performance_page():
    yield from timed_rows()
    hits, medians = waits()
    yield f"LKH on {(medians.tuned < medians.LKH).sum()} of {len(medians)} instances"
    yield f"pcb3038 in {hits.tuned['pcb3038']:.0f} of 5 runs, and LKH in {hits.LKH['pcb3038']:.0f}"
    paper = benchmark("race_paper")
    yield f"{(paper.error == 0).sum():,} of {len(paper):,} runs"
    large = benchmark("race_medium", "race_large", "race_huge")
    means = large.pivot_table("error", ["instance", "cities"], "solver", sort=False)
    for (name, cities), row in means[["tuned", "LKH"]].iterrows():
        yield line(name, f"{cities:,}", *("not run" if x != x else f"{x:.3f}%" for x in row))

    scale = benchmark("scale")
    for row in scale[scale.limit.isna()].itertuples():
        seconds = (f"{x:.1f} s" for x in (row.search_seconds, row.command_seconds))
        yield line(f"{row.cities:,}", *seconds, f"{row.peak_mb} MB")
    for cities, runs in scale[scale.limit == 5].groupby("cities"):
        yield f"{runs.peak_mb.max()} MB at {cities:,}"
    over = (scale.search_seconds - scale.limit).groupby(scale.cities).max()
    yield f"{1000 * over[2000]:.1f} ms at 2,000 cities, and {over[200_000]:.2f} s at 200,000"
    start = benchmark("start").set_index("what")
    for preset in ("tuned", "paper"):
        runs, seconds, earlier, ratio = start.loc[f"first start, {preset} preset"]
        yield line(
            f"`{preset}`", f"{runs:.0f}", f"{seconds:.1f} s", f"{earlier:.1f} s", f"{ratio:.2f}"
        )
    later, usage = start.seconds[["later start", "--help"]]
    yield f"later start takes {later:.1f} s, and `--help` {usage:.2f} s"
    race = benchmark("race_earlier").pivot_table("seconds", ["instance", "seed"], "solver")
    yield f"{(race.tuned / race.earlier).median():.2f} times as long"

    yield f"takes {benchmark('bound').set_index('instance').seconds['rbg323']:.0f} s"
    bound = benchmark("bound").query(
        "100 <= cities <= 3038 and instance not in ('kro124p', 'rbg323')"
    )
    yield f"On the {len(bound)} symmetric instances of 100 to 3,038 cities"
    below = bound.percent_below
    yield f"on average {below.mean():.2f}% below the optimum, and at most {below.max():.2f}%"
    yield f"at most {bound.seconds.max():.1f} s"
    kernel = benchmark("kernel")
    yield f"{kernel.kernel_seconds.min():.2f} to {kernel.kernel_seconds.max():.2f} s each"
    yield f"{kernel.ratio.min():.0f} to {kernel.ratio.max():.0f} times"
    few, many, one_core, two_cores = benchmark("campaign").ms_per_run
    yield f"{few:.2f} ms each in a campaign of 1,400, and {many:.2f} ms"
    yield f"{one_core / two_cores:.1f} times as fast as one"


MEASURED = {
    "README.md": in_the_readme,
    "docs/baselines.md": in_the_baselines_page,
    "docs/compare.md": in_the_compare_page,
    "docs/performance.md": in_the_performance_page,
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_each_figure_is_the_one_in_its_file(name):
    text = " ".join(re.sub(r"```.*?```", "", (ROOT / name).read_text(), flags=re.S).split())
    for phrase in MEASURED.get(name, list)():
        assert phrase in text
        text = text.replace(phrase, "…")
    assert not set(FIGURE.findall(text)) - set(NOT_MEASURED.get(name, ())), "from which file?"
