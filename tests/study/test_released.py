"""A reader's copy of the explore notebook, as release 0bca262 had it, still runs."""

from pathlib import Path

import matplotlib.pyplot as plt
import pytest


@pytest.mark.parametrize("cities", ['"kroB200"', "12", '"tests/extras/formats/inputs/lat-lon.csv"'])
def test_the_released_explore_notebook_runs(cities, root, monkeypatch, capsys):
    monkeypatch.chdir(root / "notebooks")
    monkeypatch.setattr(plt, "show", lambda: None)
    code = (Path(__file__).parent / "released/explore.txt").read_text()
    names = {}
    with plt.rc_context():
        exec(code.replace('"kroB200"', cities).replace("runs = 10", "runs = 2"), names)
    best = min(names["samples"][0].lengths[names["instance"].name])
    table = capsys.readouterr().out.partition("2 runs of each preset.")[2]
    assert "paper: Best" in table and f" {int(best)}" in table
