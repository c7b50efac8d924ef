import os
import shutil

SCRIPT = """
import numpy as np
from abcgsx.kernels.neighbours import nearest_cities
print(nearest_cities(np.array([[0, 5, 1], [5, 0, 2], [1, 2, 0]]), 1, np.zeros(1, bool))[0, 0])
"""


def test_an_edit_to_a_callee_in_another_file_is_not_hidden_by_the_cache(root, tmp_path, spawn):
    shutil.copytree(
        root / "abcgsx", tmp_path / "abcgsx", ignore=shutil.ignore_patterns("__pycache__")
    )
    kernels = tmp_path / "abcgsx/kernels"
    (kernels / "caller.py").write_text(
        "from abcgsx.kernels.jit import kernel\nfrom abcgsx.kernels.tours import after\n"
        "@kernel\ndef step():\n    return after(1, 100)\n"
    )
    script = "from abcgsx.kernels.caller import step as f; print(f(), len(f.stats.cache_hits))"
    env = os.environ | {"NUMBA_CACHE_DIR": ""}

    def run():
        return spawn("-c", script, cwd=tmp_path, env=env).communicate()[0].split()

    assert [run(), run()] == [["2", "0"], ["2", "1"]]
    callee = kernels / "tours.py"
    callee.write_text(
        callee.read_text().replace("return position + 1 if", "return position + 7 if")
    )
    assert run() == ["8", "0"]


def test_kernels_run_with_nowhere_to_cache_them(root, tmp_path, spawn):
    shutil.copytree(
        root / "abcgsx", tmp_path / "abcgsx", ignore=shutil.ignore_patterns("__pycache__")
    )
    blocked = tmp_path / "abcgsx/kernels/__pycache__"
    blocked.touch()  # a file in a folder's place stops even the superuser
    env = os.environ | dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), str(blocked))
    assert spawn("-c", SCRIPT, cwd=tmp_path, env=env).communicate()[0] == "2\n"
