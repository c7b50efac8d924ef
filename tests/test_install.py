import json
import os
import subprocess
import sys
import sysconfig
import venv


def test_the_wheel_solves_a_bundled_instance_outside_the_checkout(root, tmp_path):
    def run(*command):
        env = os.environ | {"PYTHONPATH": "", "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.run(
            command, cwd=tmp_path, env=env, check=True, capture_output=True, text=True
        )

    pip, python = (sys.executable, "-m", "pip"), tmp_path / "env/bin/python"
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", "--no-index", root)
    venv.create(tmp_path / "env")
    run(*pip, "--python", python, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"))
    # The dependencies are lent by path, which leaves out the link to the checkout.
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    (packages / "lent.pth").write_text(sysconfig.get_path("purelib"))

    assert run(python, "-c", "import abcgsx; print(abcgsx.__file__)").stdout.startswith(
        str(packages)
    )
    solved = run(tmp_path / "env/bin/abcgsx", "solve", "berlin52", "--json", "--seed", "1")
    assert json.loads(solved.stdout)["length"] == 7542
    assert solved.stderr.count("compiling") == 1
