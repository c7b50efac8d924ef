import ast
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from abcgsx.study.notebook import read_parameters, run_notebook


@pytest.fixture(scope="module")
def stages(root):
    return yaml.safe_load((root / "dvc.yaml").read_text())["stages"]


def imported(root, path, found):
    """The package's files that a file imports, directly or not."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("abcgsx"):
            base = node.module.replace(".", "/")
            for name in (f"{base}.py", *(f"{base}/{alias.name}.py" for alias in node.names)):
                if (root / name).exists() and name not in found:
                    found.add(name)
                    imported(root, root / name, found)
    return found


def test_each_stage_declares_the_code_that_it_runs(root, stages):
    for name, stage in stages.items():
        used = imported(root, root / stage["deps"][0], {"abcgsx/study/notebook.py"})
        assert not {path for path in used if not path.startswith(tuple(stage["deps"]))}, name


def test_no_runs_depend_on_a_plot(stages):
    running = [stage for stage in stages.values() if "data/runs" in str(stage["outs"])]
    plots = ("abcgsx/plots.py", "abcgsx/study/figures/convergence.py")
    assert len(running) == 4
    assert not [
        dep for stage in running for dep in stage["deps"] for p in plots if p.startswith(dep)
    ]


def test_saved_notebooks_write_nothing_by_default(root):
    for source in (root / "notebooks").glob("*.py"):
        cells = json.loads(source.with_suffix(".ipynb").read_text())["cells"]
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
        assert "\nsave = False" in code and "save = True" not in code


def test_a_readers_file_flows_through_a_small_study(root, stages, tmp_path, inputs):
    shutil.copytree(root / "notebooks", tmp_path / "notebooks")
    shutil.copytree(root / "data/reported", tmp_path / "data/reported")
    shutil.copy(inputs / "awkward-labels.csv", tmp_path / "my_$cities$.csv")
    shutil.copy(inputs / "matrix-labelled.csv", tmp_path / "roads.csv")
    (tmp_path / "dvc.yaml").write_text(
        yaml.safe_dump({"stages": {"experiment1": {**stages["experiment1"], "deps": []}}})
    )
    params = yaml.safe_load((root / "params.yaml").read_text())
    params["experiment1"] |= {"instances": ["my_$cities$.csv", "eil51"], "runs": 2}
    params["experiment2"] |= {"instances": ["roads.csv", "berlin52"], "runs": 1, "cycles": 20}
    (tmp_path / "params.yaml").write_text(yaml.safe_dump(params))
    (tmp_path / ".dvc").mkdir()
    config = (root / ".dvc/config").read_text()
    (tmp_path / ".dvc/config").write_text(f"{config}    no_scm = true\n")

    def dvc(*arguments):
        env = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
        return subprocess.run(["dvc", *arguments], cwd=tmp_path, env=env).returncode

    assert dvc("repro") == 0
    for name in ("experiment2", "tables", "plots", "wilcoxon", "verdict"):
        source, *keys = stages[name]["cmd"].split()[3:]
        run_notebook(tmp_path / source, read_parameters(tmp_path / "params.yaml", keys))
    assert "my_$cities$,n/a,267.20,267.20,n/a" in (tmp_path / "data/tables/table2.csv").read_text()

    assert dvc("status", "-q") == 0
    (tmp_path / "my_$cities$.csv").write_text("x,y\n0,0\n3,4\n")
    assert dvc("repro") == 0
    assert "my_$cities$,1," in (runs := (tmp_path / "data/runs/experiment1/runs.csv").read_text())
    assert runs.endswith(",10.0,1,0 1\n")
