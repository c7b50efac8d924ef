"""The documents' examples run, and their links lead somewhere."""

import re
import shlex

import pytest

PAGES = ["api", "baselines", "compare", "your-own-study", "route-on-a-map"]


@pytest.mark.parametrize("name", ["README.md", *(f"docs/{page}.md" for page in PAGES)])
def test_the_examples_run(name, root, tmp_path, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran, names = 0, {}
    for language, code in re.findall(r"```(\w+)\n(.*?)```", (root / name).read_text(), re.S):
        if language == "python":
            exec(code, names)
            ran += 1
        elif language == "sh":
            for path, content in re.findall(r"cat > (\S+) <<EOF\n(.*?)EOF", code, re.S):
                (tmp_path / path).write_text(content)
            for command in re.findall(r"^abcgsx (?!.*--scheduler)(.*)", code, re.M):
                outcome = cli(*shlex.split(command, comments=True))
                assert outcome.code == 0, outcome.err
                ran += 1
    assert ran >= 2


def test_links_lead_somewhere(root):
    for path in [root / "README.md", *root.glob("docs/*.md"), *root.glob("notebooks/*.py")]:
        for target in re.findall(
            r"\]\((?!http)([\w./-]+\.\w+|[\w./-]*/[\w-]*)(?:#.*?)?\)", path.read_text()
        ):
            assert (path.parent / target).exists(), (path.name, target)
