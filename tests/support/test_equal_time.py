"""What the equal-work notebook saved, against sums of our own over `data/runs/rivals`."""

import csv
import json
from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import fmean

import pytest
from scipy.stats import mannwhitneyu

from support.rivals.aco_pso import aco_pso
from support.rivals.bco import bco
from support.rivals.budget import Budget
from support.rivals.c3dpso import c3dpso
from support.rivals.contest import measure
from support.rivals.pso import pso

DATA = Path(__file__).parents[2] / "data"
RIVALS = {"PSO": pso, "C3DPSO": c3dpso, "ACO-PSO": aco_pso, "BCO": bco}
SETTINGS = {
    "equal tours, no 2-opt": ("none", "tours"),
    "equal tours, with 2-opt": ("sweep", "tours"),
    "equal sweeps": ("sweep", "sweeps"),
}
KEYS = ("algorithm", "two_opt", "budget", "instance")


def rows(name):
    return list(csv.DictReader((DATA / f"{name}.csv").read_text().splitlines()))


def errors(name, *keys):
    optima = {row["instance"]: int(row["optimum"]) for row in rows("tsplib/optima")}
    found = defaultdict(list)
    for run in rows(f"runs/rivals/{name}"):
        error = 100 * (float(run["length"]) / optima[run["instance"]] - 1)
        found[tuple(run[key] for key in keys)].append(error)
    return found


def budgets():
    return {row["instance"]: row for row in rows("runs/rivals/budgets")}


def test_the_table_has_the_mean_error_of_all_five_in_each_setting():
    expected = {key: fmean(runs) for key, runs in errors("comparison", *KEYS).items()}
    table = {tuple(row[key] for key in KEYS): row for row in rows("tables/equal_work")}
    assert {key: float(row["err"]) for key, row in table.items()} == pytest.approx(
        expected, abs=1e-4
    )
    assert {key[:3] for key in table} == {
        (name, *setting) for name in ("ABC-GSX", *RIVALS) for setting in SETTINGS.values()
    }
    ends = {key: steps[-1] for key, steps in errors("curves", *KEYS).items()}
    assert ends == pytest.approx(expected, abs=0.01)


def test_every_file_marks_the_reconstructions_in_a_column():
    for path in [*DATA.glob("tables/equal_work*.csv"), *DATA.glob("runs/rivals/*.csv")]:
        for row in csv.DictReader(path.read_text().splitlines()):
            rival = bool(RIVALS.keys() & set(row.values()))
            assert row.get("reconstruction", "no") == ("yes" if rival else "no"), path.name


def test_every_run_spent_its_budget_and_no_more():
    allowed = budgets()
    for run in rows("runs/rivals/comparison") + rows("runs/rivals/ablation"):
        own, unit = allowed[run["instance"]], run["budget"]
        over = int(run[unit]) - int(own[unit])
        if int(run["tours"]) == 10 * int(own["tours"]):
            assert unit == "sweeps" and over <= 0
        else:  # full 2-opt finishes its last tour
            assert 0 <= over <= (10 if "full" in run.get("variant", "") else 0)


def test_abc_gsx_at_equal_tours_is_experiment_1():
    settings = json.loads((DATA / "runs/experiment1/settings.json").read_text())["settings"]
    if (settings["cycles"], settings["limit"], settings["two_opt"]) != ("10n", None, "sweep"):
        pytest.skip("the first tours and the scouts, which are counted here, may then matter")
    first = {(run["instance"], run["run"]): run["length"] for run in rows("runs/experiment1/runs")}
    ours = {
        (run["instance"], run["run"]): run["length"]
        for run in rows("runs/rivals/comparison")
        if [run[key] for key in KEYS[:3]] == ["ABC-GSX", "sweep", "tours"]
    }
    shared = ours.keys() & first.keys()
    assert shared and all(ours[key] == first[key] for key in shared)


@pytest.mark.parametrize("name", RIVALS)
def test_todays_code_repeats_a_rivals_first_stored_runs(name):
    seed = json.loads((DATA / "runs/experiment1/settings.json").read_text())["seed"]
    runs = [run for run in rows("runs/rivals/comparison") if run["algorithm"] == name]
    for two_opt in ("none", "sweep"):
        run = next(run for run in runs if run["two_opt"] == two_opt)
        budget = {run["instance"]: Budget(int(run["tours"]))}
        again = measure(partial(RIVALS[name], two_opt=two_opt), budget, 1, seed=seed).runs
        assert [again.length[0], again.sweeps[0]] == [int(run["length"]), int(run["sweeps"])]


def test_the_effects_are_scipys_and_the_p_values_are_corrected_for_all_tests():
    samples, tests = errors("comparison", *KEYS), rows("tables/equal_work_tests")
    assert len(tests) == len(samples) * 4 // 5
    for row in tests:
        cell = (*SETTINGS[row["setting"]], row["instance"])
        ours, theirs = samples["ABC-GSX", *cell], samples[row["algorithm"], *cell]
        u = mannwhitneyu(theirs, ours).statistic
        assert float(row["effect"]) == pytest.approx(2 * u / len(ours) ** 2 - 1, abs=1e-4)
    holm = 0
    for at, row in enumerate(sorted(tests, key=lambda row: float(row["p_value"]))):
        holm = max(holm, min(1, float(row["p_value"]) * (len(tests) - at)))
        assert float(row["p_holm"]) == pytest.approx(holm, rel=0.02)


def test_the_check_sets_our_means_beside_the_printed_errors():
    samples = errors("check", "algorithm", "instance")
    printed = rows("reported/table2") + rows("reported/table3")
    reported = {(row["algorithm"], row["instance"]): row["err"] for row in printed}
    table = {(row["algorithm"], row["instance"]): row for row in rows("tables/equal_work_check")}
    assert table.keys() == samples.keys()
    for key, row in table.items():
        expected = fmean(samples[key]) - float(reported[key])
        assert float(row["Err (%): difference"]) == pytest.approx(expected, abs=0.0051)


def test_the_headlines_are_means_over_all_runs():
    headline = json.loads((DATA / "metrics/equal_work.json").read_text())
    for (name, two_opt, budget), runs in errors("comparison", *KEYS[:3]).items():
        stated = headline["mean_error"][f"{budget}_{two_opt}"][name]
        assert stated == pytest.approx(fmean(runs), abs=1e-6)
    for (budget, variant), runs in errors("ablation", "budget", "variant").items():
        assert headline["ablation"][budget][variant] == pytest.approx(fmean(runs), abs=1e-6)
