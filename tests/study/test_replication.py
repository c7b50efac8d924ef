import csv
from functools import cache

import numpy as np
import pytest
import tsplib95
from scipy.stats import wilcoxon

import abcgsx
from abcgsx.study.replication import audit, reported, tables
from abcgsx.study.replication.experiments import stored_experiments
from abcgsx.study.workspace import instances_of, stored_runs

FOLDERS = ["experiment1", "experiment2", "tuned/tuned", "tuned/paper"]


@pytest.fixture(autouse=True)
def in_checkout(root, monkeypatch):
    monkeypatch.chdir(root)


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.mark.parametrize("name", FOLDERS)
def test_tsplib95_gives_every_stored_tour_its_stored_length(name, root):
    problem = cache(lambda name: tsplib95.load(root / f"data/tsplib/{name}.tsp"))
    folder = stored_runs(name)
    for row in rows(folder.path / "runs.csv"):
        if folder.instances[row["instance"]]["optimum"]:  # else it is a reader's own file
            tour = [int(city) + 1 for city in row["tour"].split()]
            assert sorted(tour) == list(problem(row["instance"]).get_nodes())
            assert problem(row["instance"]).trace_tours([tour]) == [int(row["length"])]


@pytest.mark.parametrize("name", FOLDERS)
def test_todays_code_repeats_a_stored_run_of_each_instance(name):
    folder = stored_runs(name)
    for key, instance in instances_of(folder).items():
        stored, settings = folder.runs_of(key)[-1], dict(folder.manifest["settings"])
        settings["target"] = settings["target"] and instance.optimum
        result = abcgsx.solve(instance, seed=stored.seed, **settings)
        assert (result.tour, result.improvements) == (stored.tour, stored.improvements)


def test_the_reported_figures_are_complete_and_consistent():
    figures = reported.figures()
    counts = {"ABC-GSX": 14, "PSO": 5, "C3DPSO": 4, "ACO-PSO": 3, "BCO": 6}
    assert figures.algorithm.value_counts().to_dict() == counts
    assert (figures.error - figures.err).abs().max() < 0.001
    assert all(abcgsx.load(row.instance).optimum == row.optimal for row in figures.itertuples())


def test_the_stored_p_values_follow_from_the_stored_runs(root):
    for test in rows(root / "data/tables/wilcoxon.csv"):
        runs = rows(root / f"data/runs/experiment{test['experiment']}/runs.csv")
        lengths = np.array([int(r["length"]) for r in runs if r["instance"] == test["instance"]])
        expected = wilcoxon(lengths - float(test["reported_average"]), alternative="less").pvalue
        assert float(test["p_value"]) == pytest.approx(expected, rel=0.01, abs=0)


def test_the_audit_of_the_papers_own_tables():
    claims = audit.claims_table(stored_experiments(), 0.5).frame.set_index(["Claim", "Reading"])
    outcomes = claims["From its tables: Outcome"]
    failed = outcomes[outcomes.str.startswith("does not")].index.tolist()
    assert failed == [("No error over 2% but on lin318", "each row's Err")]  # eil76 has 2.4145
    savings = audit.savings_table(stored_runs("experiment2")).frame.groupby("Rival")["Saving (%)"]
    assert savings.first().tolist() == pytest.approx([(0 + 1500 / 35 + 50) / 3, 96])


def test_a_readers_instance_gets_n_a(cli, write, tmp_path):
    from abcgsx.study.campaign.folder import read_folder

    cli(
        "run",
        write("0,0\n3,4", "eil76.csv"),
        "eil51",
        "--runs",
        2,
        "--cycles",
        1,
        "--out",
        tmp_path / "r",
    )
    folder = read_folder(tmp_path / "r")
    own, eil51 = csv.DictReader(tables.experiment_table(folder, 1).to_csv().splitlines())
    assert own["Optimal"] == own["PSO (reported): Average"] == "n/a"
    assert (own["ABC-GSX (measured): Best"], eil51["PSO (reported): Average"]) == ("10", "436.97")
    assert set(tables.wilcoxon_table({1: folder, 2: folder}, 0.05, 99, 0).frame.instance) == {
        "eil51"
    }
