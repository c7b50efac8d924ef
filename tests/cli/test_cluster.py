"""Real schedulers and worker processes, all on 127.0.0.1."""

import socket
import threading

import pytest
from distributed import Client, LocalCluster

from abcgsx.study.campaign import cluster as ours
from abcgsx.study.campaign import folder as disk

RUN = ["run", "ch150", "kroB200", "--preset", "paper", "--cycles", "30", "--runs", "15", "--out"]


def local_cluster(workers):
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as cluster:
        yield cluster


@pytest.fixture
def local(cli, tmp_path, contents):
    cli(*RUN, tmp_path / "local")
    return contents(tmp_path / "local")


def test_a_cluster_gives_the_same_bytes_and_each_instance_once(
    cluster, cli, tmp_path, local, contents, monkeypatch
):
    sent, submit = [], Client.submit
    monkeypatch.setattr(Client, "submit", lambda *a, **k: sent.append(a) or submit(*a, **k))
    assert cli(*RUN, tmp_path / "far", "--scheduler", cluster.scheduler_address).code == 0
    assert contents(tmp_path / "far") == local and len(sent) == 2


def test_a_worker_may_die_midway(cluster, cli, tmp_path, local, contents):
    victim, finished = cluster.workers[0].process.process._process, threading.Event()
    journal = tmp_path / "far" / disk.JOURNAL

    def kill():
        while not finished.wait(0.005):
            if journal.exists() and journal.stat().st_size:
                return victim.kill()

    (killer := threading.Thread(target=kill)).start()
    code, *_ = cli(*RUN, tmp_path / "far", "--scheduler", cluster.scheduler_address)
    finished.set()
    killer.join()
    assert code == 0 and victim.exitcode is not None and contents(tmp_path / "far") == local


def test_workers_with_another_version_are_refused(cluster, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(ours, "release", lambda: "abcgsx 99")
    code, _, err = cli(*RUN, tmp_path / "far", "--scheduler", cluster.scheduler_address)
    assert code == 2 and "but this is abcgsx 99" in err and not (tmp_path / "far").exists()


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_does_not_answer(listening, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(ours, "_PATIENCE_SECONDS", 1)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        code, _, err = cli(*RUN, tmp_path / "far", "--scheduler", address)
    assert code == 2 and f"no Dask scheduler answers at {address}" in err


def test_a_scheduler_without_workers(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(ours, "_PATIENCE_SECONDS", 2)
    with local_cluster(0) as empty:
        code, _, err = cli(*RUN, tmp_path / "far", "--scheduler", empty.scheduler_address)
    assert code == 2 and "has no workers" in err
