import csv
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import dvc.api
import pytest
from dvc.repo import Repo
from ruamel.yaml import YAML

from imports import code_behind
from support.stage.running import read_parameters

PAPERS_RUNS = {"runs@experiment1", "runs@experiment2", "variant_runs", "rival_runs"}
PROJECT = ["dvc.yaml", "params.yaml", "pyproject.toml", "requirements.txt", ".dvcignore"]


@pytest.fixture(scope="module")
def stages(root):
    """Each stage's command, and the files that it depends on."""

    def files(dep):
        if not Path(dep.fs_path).is_dir():
            return [dep.def_path]
        return [os.path.relpath(path, root) for path in repo.dvcignore.find(dep.fs, dep.fs_path)]

    with Repo(str(root)) as repo:
        return {s.name: (s.cmd, {f for d in s.deps for f in files(d)}) for s in repo.index.stages}


def copy_of(root, folder, *parts):
    """Returns a function that runs a command there. A copied package is the one it imports."""
    for part in (*PROJECT, *parts):
        if (root / part).is_dir():
            shutil.copytree(root / part, folder / part, ignore=lambda *_: ["__pycache__"])
        else:
            shutil.copy(root / part, folder / part)
    (folder / ".dvc").mkdir()
    (folder / ".dvc/config").write_text(f"{(root / '.dvc/config').read_text()}    no_scm = true\n")
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    env = os.environ | {"PATH": path, "PYTHONPATH": str(folder)}

    def run(*command):
        done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr[-3000:]
        return done

    return run


def change_parameters(folder, **groups):
    parameters = YAML().load(folder / "params.yaml")
    for group, changes in groups.items():
        parameters[group].update(changes)
    YAML().dump(parameters, folder / "params.yaml")


def lines(path):
    return path.read_text().splitlines()


def test_the_pipeline_can_be_read_at_one_sitting(root):
    assert len(lines(root / "dvc.yaml")) <= 180


def test_each_stage_depends_on_the_code_that_it_runs(root, stages):
    parameters = YAML().load(root / "params.yaml")
    missing = []
    for name, (command, files) in stages.items():
        preset = parameters.get(name.partition("@")[2], {}).get("preset")
        missing += [f"{name}: {file}" for file in code_behind(command, preset) - files]
    assert not missing, "\n".join(missing)


@pytest.mark.parametrize(
    ("changed", "repeated"),
    [
        ("abcgsx/paper/two_opt.py", PAPERS_RUNS),
        ("abcgsx/core/kernels/tours.py", PAPERS_RUNS),
        ("abcgsx/extras/", set()),
        ("abcgsx/core/plots.py", set()),
        ("abcgsx/study/page.py", set()),
        ("abcgsx/study/sheet.py", set()),
        ("abcgsx/study/notebook.mplstyle", set()),
        ("notebooks/support/style.py", set()),
    ],
)
def test_which_changes_repeat_the_papers_runs(changed, repeated, stages):
    outdated = {
        name for name, (_, files) in stages.items() if any(f.startswith(changed) for f in files)
    }
    assert outdated and outdated & PAPERS_RUNS == repeated


def test_parameters_are_read_as_dvc_reads_them(root, tmp_path):
    copy_of(root, tmp_path)
    with (tmp_path / "params.yaml").open("a") as file:
        file.write("odd: [1e-2, 010, no, 1_000]\n")
    theirs = dvc.api.params_show(str(tmp_path / "params.yaml"), repo=str(tmp_path))["odd"]
    assert read_parameters(tmp_path / "params.yaml", ["odd"])["odd"] == theirs
    assert theirs[:3] == [0.01, 10, "no"]


def test_dvc_shows_the_curves_and_a_handful_of_headlines(root, tmp_path):
    run = copy_of(root, tmp_path, "data", "notebooks")
    run("dvc", "plots", "show")
    page = (tmp_path / "dvc_plots/index.html").read_text()
    assert "Experiment 2, measured" in page and '"instance": "lin318"' in page
    table = run("dvc", "metrics", "show").stdout.splitlines()
    assert 3 <= len(table[0].split()[1:]) <= 9 and max(map(len, table)) <= 160


def test_make_paper_needs_no_extras(root, tmp_path):
    """With five runs on two instances, which must be the first of the committed runs."""
    run = copy_of(root, tmp_path, "Makefile", "abcgsx", "notebooks")
    shutil.rmtree(tmp_path / "abcgsx/extras")
    for inputs in ("data/tsplib", "data/reported"):
        shutil.copytree(root / inputs, tmp_path / inputs)
    few = {"instances": ["eil51", "berlin52"], "runs": 5}
    change_parameters(tmp_path, experiment1=few, experiment2=few)

    progress = run("make", "--old-file=setup", "paper", f"ENV={sys.prefix}").stderr
    assert re.search(r"experiment2.*10/10", progress)
    for runs in ("data/runs/experiment1/runs.csv", "data/runs/experiment2/runs.csv"):
        assert len(lines(tmp_path / runs)) == 11
        assert set(lines(tmp_path / runs)) < set(lines(root / runs))
    assert len(list((tmp_path / "data/tables").iterdir())) == 4 * 3
    assert (tmp_path / "figures/plots/convergence2.png").is_file()

    for shows in ("abcgsx/core/plots.py", "abcgsx/study/sheet.py"):
        with (tmp_path / shows).open("a") as file:
            file.write("# Another look.\n")
    (tmp_path / "abcgsx/paper/.DS_Store").touch()
    status = json.loads(run("dvc", "status", "--json", "--with-deps", "plots").stdout)
    assert set(status) == {"cities", "plots"} and "core/plots.py" in str(status["plots"])


def test_a_tiny_study_with_a_readers_files(root, tmp_path, inputs):
    """Two cycles give poor tours. The findings fail and say so, but stop nothing."""
    run = copy_of(root, tmp_path, "notebooks", "data")
    (tmp_path / "abcgsx").symlink_to(root / "abcgsx")  # whose kernels are compiled already
    shutil.copy(inputs / "awkward-labels.csv", own := tmp_path / "my_$cities$.csv")
    shutil.copy(inputs / "matrix-labelled.csv", tmp_path / "eil76.csv")  # not the paper's eil76
    change_parameters(
        tmp_path,
        experiment1={"instances": [own.name, "berlin52"], "runs": 5, "cycles": 2, "limit": 7},
        experiment2={"instances": ["eil76.csv", "kroA100"], "runs": 5, "cycles": 2},
        variants={"runs": 2, "experiment2_runs": 2},
    )

    run("dvc", "repro", "tables", "plots", "wilcoxon", "verdict", "sensitivity")
    rows = [next(csv.DictReader(lines(tmp_path / f"data/tables/table{n}.csv"))) for n in (2, 3)]
    assert [row["Problem"] for row in rows] == ["my_$cities$", "eil76"]
    assert {(row["Optimal"], row["ABC-GSX (reported): Best"]) for row in rows} == {("n/a", "n/a")}
    assert '"limit": 7' in (tmp_path / "data/runs/experiment1/settings.json").read_text()
    for stage, notebook in {"verdict": "06_verdict", "sensitivity": "08_sensitivity"}.items():
        checks = json.loads((tmp_path / f"data/results/{stage}/checks.json").read_text())
        assert not all(checks.values())
        assert "do not support" in (tmp_path / f"notebooks/{notebook}.ipynb").read_text()

    own.write_bytes(own.read_bytes() + b"\n\n")
    assert "Running stage 'runs" not in run("dvc", "repro", "runs@experiment1").stdout
    own.write_text("x,y\n0,0\n3,4\n")
    run("dvc", "repro", "runs@experiment1")
    assert (tmp_path / "data/runs/experiment1/runs.csv").read_text().count(",10.0,1,0 1\n") == 5
