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
    "README.md": ["16%", "2%", "95%", "15 minutes", "0.1 s", "1 s", "5 s"],
    "docs/api.md": ["0.9%"],
    "docs/compare.md": ["0.1%", "1%", "10%", "25%"],
    "docs/input.md": ["100 MB", "200 MB"],
    "docs/performance.md": ["0.1 s", "1 s", "3 s", "5 s", "10 s", "20 s"],
    "docs/tuned.md": ["2.5 times", "100 MB"],
    "docs/your-own-study.md": ["2%"],
}


def metrics(name):
    return json.loads((ROOT / f"data/metrics/{name}.json").read_text())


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
    verdict, wilcoxon, work, tuned = map(metrics, ("verdict", "wilcoxon", "equal_work", "tuned"))
    yield f"results {verdict['answer']}"
    yield f"our {verdict['runs']:,} runs end {verdict['measured_mean_error']:.2f}% above"
    yield "interval {low:.2f} to {high:.2f}".format(**verdict["interval"])
    yield f"reported {verdict['reported_mean_error']:.2f}%"
    yield f"{verdict['equivalent']} of its {verdict['rows']} rows"
    yield f"within {verdict['margin']} points, and {verdict['equivalent_within']['0.2']} within 0.2"
    shorter = verdict["different"] - verdict["ours_longer"]
    yield f"{verdict['different']} rows differ detectably"
    yield f"the longer in {verdict['ours_longer']} and the shorter in {shorter}"
    yield f"plainest reading gives {verdict['plainest_saving']:.0f}%"
    yield f"{wilcoxon['wins']} of {wilcoxon['comparisons']} reported rival averages"
    yield work["answer"]
    for name in work["mean_error"]["tours_none"]:
        errors = (f"{setting[name]:.2f}%" for setting in work["mean_error"].values())
        yield line(name if name == "ABC-GSX" else f"{name} (reconstruction)", *errors)
    yield f"a lower limit gives {work['low_limit']['tours']:.2f}%"
    yield f"{tuned['optimal_runs']:,} of {tuned['runs']:,} runs"
    yield from timed_rows()
    medians = waits()[1]
    yield f"sooner than LKH on {(medians.tuned < medians.LKH).sum()} of {len(medians)} instances"
    largest = benchmark("race_huge").query("cities == 85900")
    yield f"{largest.error.mean():.2f}% above the optimum after 10 s"


def in_the_performance_page():
    yield from timed_rows()
    hits, medians = waits()
    for rival in ("LKH", "release"):
        both = medians[["tuned", rival]].dropna()
        yield f"{rival} on {(both.tuned < both[rival]).sum()} of {len(both)} instances"
    later = medians[medians.tuned > medians.release]
    most = 1000 * (later.tuned - later.release).max()
    yield f"{', '.join(sorted(later.index))}, by at most {most:.1f} ms"
    yield f"pcb3038 in {hits.tuned['pcb3038']:.0f} of 5 runs, and LKH in {hits.LKH['pcb3038']:.0f}"
    paper = benchmark("race_paper")
    yield f"{(paper.error == 0).sum():,} of {len(paper):,} runs"
    large = benchmark("race_medium", "race_large", "race_huge")
    means = large.pivot_table("error", ["instance", "cities"], "solver", sort=False)
    for (name, cities), row in means[["tuned", "LKH", "release"]].iterrows():
        yield line(name, f"{cities:,}", *("not run" if x != x else f"{x:.3f}%" for x in row))

    scale = benchmark("scale")
    for row in scale[scale.limit.isna()].itertuples():
        seconds = (f"{x:.1f} s" for x in (row.search_seconds, row.command_seconds))
        yield line(f"{row.cities:,}", *seconds, f"{row.peak_mb} MB")
    for cities, runs in scale[scale.limit == 5].groupby("cities"):
        yield f"{runs.peak_mb.max()} MB at {cities:,}"
    over = (scale.search_seconds - scale.limit).groupby(scale.cities).max()
    yield f"{1000 * over[2000]:.1f} ms at 2,000 cities, and {over[200_000]:.2f} s at 200,000"
    start = benchmark("start").set_index("what").seconds
    yield f"{start['first start, tuned preset']:.0f} s for the tuned preset"
    yield f"{start['first start, paper preset']:.0f} s for the paper's"
    yield f"later start takes {start['later start']:.1f} s, and `--help` {start['--help']:.2f} s"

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


MEASURED = {"README.md": in_the_readme, "docs/performance.md": in_the_performance_page}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_each_figure_is_the_one_in_its_file(name):
    text = " ".join(re.sub(r"```.*?```", "", (ROOT / name).read_text(), flags=re.S).split())
    for phrase in MEASURED.get(name, list)():
        assert phrase in text
        text = text.replace(phrase, "…")
    assert not set(FIGURE.findall(text)) - set(NOT_MEASURED.get(name, ())), "from which file?"
