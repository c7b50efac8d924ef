import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import dvc.api
import pytest
from dvc.repo import Repo
from ruamel.yaml import YAML

from imports import IDLE, code_of
from support.stage.running import read_parameters

PAPERS_RUNS = {"runs@experiment1", "runs@experiment2", "variant_runs"}


@pytest.fixture(scope="module")
def stages(root):
    """Each stage's command, and the files that it depends on."""

    def files(dep):
        path = Path(dep.fs_path)
        return [str(p.relative_to(root)) for p in (path.rglob("*.py") if path.is_dir() else [path])]

    with Repo(str(root)) as repo:
        return {
            s.name: (s.cmd, [d.def_path for d in s.deps], {f for d in s.deps for f in files(d)})
            for s in repo.index.stages
        }


def copy_of(root, folder, *parts):
    for part in (
        "dvc.yaml",
        "params.yaml",
        "pyproject.toml",
        "requirements.txt",
        ".dvcignore",
        *parts,
    ):
        copy = shutil.copytree if (root / part).is_dir() else shutil.copy
        copy(root / part, folder / part)
    (folder / ".dvc").mkdir()
    (folder / ".dvc/config").write_text(f"{(root / '.dvc/config').read_text()}    no_scm = true\n")

    def run(*arguments):
        env = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
        done = subprocess.run(
            ["dvc", *arguments], cwd=folder, env=env, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr[-3000:]
        return done.stdout

    return run


def test_each_stage_depends_on_the_code_that_it_uses_and_no_more(stages):
    for name, (cmd, deps, files) in stages.items():
        code = {f for f in files if f.endswith((".py", ".mplstyle")) and not IDLE.fullmatch(f)}
        assert code == code_of(cmd, deps), name


@pytest.mark.parametrize(
    ("changed", "repeated"),
    [
        ("abcgsx/kernels/paper/two_opt.py", PAPERS_RUNS),
        ("abcgsx/kernels/tuned/search.py", set()),
        ("abcgsx/formats/table.py", set()),
        ("abcgsx/plots.py", set()),
        ("notebooks/support/style.py", set()),
    ],
)
def test_which_changes_repeat_the_papers_runs(changed, repeated, stages):
    outdated = {name for name, (*_, files) in stages.items() if changed in files}
    assert outdated and outdated & PAPERS_RUNS == repeated


def test_parameters_are_read_as_dvc_reads_them(root, tmp_path):
    copy_of(root, tmp_path)
    with (tmp_path / "params.yaml").open("a") as file:
        file.write("odd: [1e-2, 010, no, 1_000]\n")
    theirs = dvc.api.params_show(str(tmp_path / "params.yaml"), repo=str(tmp_path))["odd"]
    assert read_parameters(tmp_path / "params.yaml", ["odd"])["odd"] == theirs
    assert theirs[:3] == [0.01, 10, "no"]


def test_dvc_shows_the_curves_and_the_headlines(root, tmp_path):
    run = copy_of(root, tmp_path, "data", "notebooks")
    run("plots", "show")
    page = (tmp_path / "dvc_plots/index.html").read_text()
    assert "Experiment 2, measured" in page and '"instance": "lin318"' in page
    assert "measured_mean_error" in run("metrics", "show")


def test_a_tiny_study_with_a_readers_files(root, tmp_path, inputs):
    """Two cycles give poor tours, and the findings must say so."""
    run = copy_of(root, tmp_path, "abcgsx", "notebooks", "data")
    shutil.copy(inputs / "awkward-labels.csv", own := tmp_path / "my_$cities$.csv")
    shutil.copy(inputs / "matrix-labelled.csv", tmp_path / "eil76.csv")  # not the paper's eil76
    params = YAML().load(tmp_path / "params.yaml")
    instances = [own.name, "eil51", "berlin52", "pr76"]  # berlin52 is reported with no spread
    params["experiment1"].update(instances=instances, runs=5, cycles=2, limit=7)
    params["experiment2"].update(instances=["eil76.csv", "lin318"], runs=5, cycles=2)
    params["variants"].update(runs=2, experiment2_runs=2)
    YAML().dump(params, tmp_path / "params.yaml")

    run("repro", "tables", "plots", "verdict", "sensitivity")
    rows = [
        next(csv.DictReader((tmp_path / f"data/tables/table{n}.csv").read_text().splitlines()))
        for n in (2, 3)
    ]
    assert [row["Problem"] for row in rows] == ["my_$cities$", "eil76"]
    assert {(row["Optimal"], row["ABC-GSX (reported): Best"]) for row in rows} == {("n/a", "n/a")}
    assert '"limit": 7' in (tmp_path / "data/runs/experiment1/settings.json").read_text()
    assert "results do not replicate" in (tmp_path / "notebooks/06_verdict.ipynb").read_text()
    assert "never passes 90%" in (tmp_path / "notebooks/08_sensitivity.ipynb").read_text()
    assert json.loads((tmp_path / "data/metrics/wilcoxon.json").read_text())["wins"] == 0

    (tmp_path / "abcgsx/kernels/paper/.DS_Store").touch()
    own.write_bytes(own.read_bytes() + b"\n\n")
    assert "Running stage 'runs" not in run("repro", "runs@experiment1")
    own.write_text("x,y\n0,0\n3,4\n")
    run("repro", "runs@experiment1")
    assert (tmp_path / "data/runs/experiment1/runs.csv").read_text().count(",10.0,1,0 1\n") == 5
