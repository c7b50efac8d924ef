"""Tables I to III, and the Wilcoxon tests against the rivals' reported averages."""

import numpy as np
import pandas as pd

from abcgsx.study import stats
from abcgsx.study.campaign.folder import Folder
from abcgsx.study.replication import reported
from abcgsx.study.replication.experiments import Experiments, measured, paired, reported_for
from abcgsx.study.samples import error
from abcgsx.study.sheet import Printed, Sheet
from abcgsx.study.tables import P_VALUES, results_table


def budget_table(folder: Folder) -> Sheet:
    """Table I, and when our runs of experiment 2 last improved."""
    budgets, known = reported.iterations(), set(reported_for(folder, 2).instance)
    rows = []
    for instance in folder.instances:
        given = budgets.loc[instance] if instance in known else dict.fromkeys(budgets, np.nan)
        last = [run.improvements[-1][0] for run in folder.runs_of(instance)]
        spread = {"Median": np.median(last), "90th percentile": np.percentile(last, 90)}
        rows.append(
            {"Problem": instance}
            | {f"Iterations (reported): {name}": float(given[name]) for name in budgets}
            | {f"Last improving cycle (measured): {key}": value for key, value in spread.items()}
            | {"Last improving cycle (measured): Latest": max(last)}
        )
    caption = "Table I. The iterations given in experiment 2, and the cycles that our runs used."
    formats = dict.fromkeys([*budgets, "Median", "90th percentile"], ".0f")
    return Sheet(pd.DataFrame(rows), caption, formats)


def experiment_table(folder: Folder, experiment: int) -> Sheet:
    """Table II or III: our columns, then the paper's exactly as printed."""
    caption = (
        f"Table {'I' * (experiment + 1)}. Experiment {experiment}: our runs beside the figures "
        "that the paper reports. Err is the average's excess over the optimum."
    )
    sheet = results_table([measured(folder)], caption)
    known = set(reported_for(folder, experiment).instance)
    printed = reported.as_printed().query(f"experiment == {experiment}")
    for algorithm, rows in printed.groupby("algorithm", sort=False):
        for heading, column in {"Best": "best", "Average": "average", "Err (%)": "err"}.items():
            cells = dict(zip(rows.instance, map(Printed, rows[column]), strict=True))
            sheet.frame[f"{algorithm} (reported): {heading}"] = [
                cells[instance] if instance in known else None for instance in sheet.frame.Problem
            ]
    return sheet


def wilcoxon_table(experiments: Experiments, alpha: float, resamples: int, seed: int) -> Sheet:
    rows = [
        (
            *(row.experiment, row.instance, row.algorithm, row.average, ours.mean()),
            ours.mean() - row.average,
            *stats.mean_interval(ours - row.average, alpha, resamples, seed),
            *stats.signed_rank(ours - row.average, "less"),
        )
        for row, ours in paired(experiments, *reported.RIVALS)
    ]
    columns = ["experiment", "instance", "rival", "reported_average", "measured_average"]
    columns += ["difference", "ci_low", "ci_high", "p_value", "effect"]
    frame = pd.DataFrame(rows, columns=columns)
    frame.insert(len(columns) - 1, "p_holm", stats.holm(frame.p_value))
    caption = (
        "Signed-rank tests of our lengths against each reported average: one-sided (ours are "
        f"shorter), Holm-corrected over all {len(frame)}. The difference of means has a "
        f"{1 - alpha:.0%} bootstrap interval. The effect is rank-biserial: +1 if all are shorter."
    )
    return Sheet(frame, caption, P_VALUES)


def across_instances_table(experiments: Experiments) -> Sheet:
    rows = []
    for rival in reported.RIVALS:
        pairs = paired(experiments, rival)
        if d := [100 * (ours.mean() - row.average) / row.optimal for row, ours in pairs]:
            counts = len(d), sum(x < 0 for x in d), np.mean(d)
            one, two = stats.signed_rank(d, "less"), stats.signed_rank(d, "two-sided")
            rows.append((rival, *counts, one.p_value, stats.smallest_p(d, sides=1), two.p_value))
    columns = ["rival", "instances", "ours_shorter", "err_difference"]
    caption = (
        "Signed-rank tests across instances: our mean error against the rival's reported one, in "
        "points. p_value is one-sided and uncorrected; smallest_p is the least it could be."
    )
    frame = pd.DataFrame(rows, columns=[*columns, "p_value", "smallest_p", "p_two_sided"])
    return Sheet(frame, caption, P_VALUES)


def equivalence_table(experiments: Experiments, margin: float, alpha: float) -> Sheet:
    rows = []
    for row, lengths in paired(experiments, reported.PAPER):
        errors = error(lengths, row.optimal)
        test = stats.equivalence(errors, row.error, reported.RUNS, margin, alpha)
        rows.append((row.experiment, row.instance, row.error, errors.mean(), *test))
    columns = ["experiment", "instance", "reported_err", "measured_err", *stats.Equivalence._fields]
    caption = (
        f"Our mean error minus the paper's, in points, with its {1 - alpha:.0%} interval (low, "
        f"high) and its {1 - 2 * alpha:.0%} interval (inner). A row is different if the first "
        f"excludes 0, and equivalent if the second lies within {margin} of 0."
    )
    formats = dict.fromkeys(columns, ".3f") | {"p_different": ".3g", "p_equivalent": ".3g"}
    return Sheet(pd.DataFrame(rows, columns=columns), caption, formats)
