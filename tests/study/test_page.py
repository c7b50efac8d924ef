import json

import pandas as pd
import pytest

from abcgsx.study import page as module
from abcgsx.study.page import Page


@pytest.fixture
def shown(tmp_path, monkeypatch):
    """What a notebook in an empty project displays."""
    (tmp_path / "dvc.yaml").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(module, "display", (outputs := []).append)
    with module.plt.rc_context():
        yield outputs


def files(folder):
    return {str(path.relative_to(folder)) for path in folder.glob("*/**/*.*")}


def test_a_failed_check_shows_a_notice_and_stays_failed(shown, tmp_path):
    page = Page(True, "mine")
    page.check("Ants win", True)
    assert not shown
    for holds in (False, True):
        page.check("Bees win", holds)
    (notice,) = shown
    assert "do not support" in notice.data and "Bees win" in notice.data
    saved = json.loads((tmp_path / "data/results/mine/checks.json").read_text())
    assert saved == {"Ants win": True, "Bees win": False}


@pytest.mark.parametrize("save", [False, True])
def test_only_a_table_for_print_is_saved_in_three_formats(save, shown, tmp_path):
    page, frame = Page(save, "mine"), pd.DataFrame({"length": [426]})
    page.table(frame, "aside")
    page.table(frame, "main", for_print=True)
    printed = {f"data/tables/main.{suffix}" for suffix in ("csv", "md", "tex")}
    assert files(tmp_path) == ({"data/results/mine/aside.csv", *printed} if save else set())
