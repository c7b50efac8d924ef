"""The baselines in `run`, and on the command line."""

import os
from functools import partial

import pytest

import abcgsx
from abcgsx import baselines
from abcgsx.core.kernels import tours
from abcgsx.study.campaign import jobs
from abcgsx.study.campaign.algorithm import Algorithm


@pytest.mark.parametrize(
    ("flag", "function"), [("ils", baselines.iterated_local_search), ("mmas", baselines.ant_system)]
)
def test_the_command_and_python_share_a_folder(flag, function, spawn, tmp_path, contents):
    command = ["-m", "abcgsx", "run", "eil51", "--algorithm", flag, "--runs", 1, "--out"]
    process = spawn(*command, tmp_path / "a", env=os.environ | {"PYTHONHASHSEED": "7"})
    assert function.__name__ in process.communicate()[0] and process.returncode == 0
    abcgsx.run("eil51", 2, algorithm=function, out=tmp_path / "a")
    abcgsx.run("eil51", 2, algorithm=function, out=tmp_path / "b", cycles=function.default_cycles)
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.parametrize(("limit", "backend"), [(None, "threading"), (1, "loky")])
def test_a_baseline_runs_in_threads_unless_it_is_timed(limit, backend):
    algorithm = Algorithm(partial(baselines.ant_system), None)
    job = jobs.Job(abcgsx.load("eil51"), 1, 1, abcgsx.Settings(time_limit=limit), algorithm)
    assert jobs._pool_options(2, job)["backend"] == backend


@pytest.mark.parametrize(
    ("holder", "name", "value"),
    [
        (baselines.local_search, "NEAREST", 5),
        (baselines.ants, "RHO", 0.5),
        (tours.below.py_func, "__code__", (lambda n, rng: 0).__code__),
    ],
)
def test_a_folder_takes_one_version_of_a_baseline(holder, name, value, tmp_path, monkeypatch):
    run = partial(abcgsx.run, "eil51", algorithm=baselines.ant_system, cycles=1, out=tmp_path)
    run(1)
    monkeypatch.setattr(holder, name, value)
    with pytest.raises(abcgsx.InputError, match="has changed"):
        run(2)


@pytest.mark.parametrize("flags", [["--preset", "tuned"], ["--bees", 5]])
def test_a_baseline_takes_no_setting_of_the_colony(flags, cli, tmp_path):
    code, _, err = cli("run", "eil51", "--algorithm=ils", "--runs=1", "--out", tmp_path, *flags)
    assert code == 2 and f"{flags[0][2:]} is for our presets" in err
