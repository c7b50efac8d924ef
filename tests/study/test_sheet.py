import re
import shutil
import subprocess

import pandas as pd
import pytest

import abcgsx


def table(lengths):
    rows = [(*key, length) for key, some in lengths.items() for length in some]
    return abcgsx.compare(pd.DataFrame(rows, columns=["algorithm", "instance", "length"])).table


LENGTHS = {
    ("a", "large"): [2245, 2247],
    ("b", "large"): [2200, 2300],
    ("a", "eil51"): [430, 440],
    ("b", "eil51"): [426, 427],
    ("a", "tie"): [9.5, 11.5],
    ("b", "tie"): [10.5],
    ("a", "alone"): [7],
}


def test_the_frame_holds_numbers_and_the_text_keeps_its_digits():
    sheet = table(LENGTHS)
    assert list(sheet.frame.select_dtypes("number")) == list(sheet.frame)[1:]
    assert sheet.frame.sort_values("a: Average").Problem.tolist() == [
        "alone",
        "tie",
        "eil51",
        "large",
    ]
    assert sheet.to_csv().splitlines()[2:] == [
        "eil51,426,430,435.00,2.1127,7.07,0,2,426,426.50,0.1174,0.71,1,2",
        "tie,n/a,9.5000,10.5000,n/a,1.4142,n/a,2,10.500,10.500,n/a,n/a,n/a,1",
        "alone,n/a,7,7.0000,n/a,n/a,n/a,1,n/a,n/a,n/a,n/a,n/a,n/a",
    ]


@pytest.mark.parametrize("document", [False, True])
def test_the_best_averages_are_bold(document):
    text = table(LENGTHS).to_latex(document=document, label="tab:my_runs")
    assert re.findall(r"\\textbf\{(.*?)\}", text) == ["2246.00", "426.50", "10.5000", "10.500"]
    assert r"\label{tab:my_runs}" in text and (r"\documentclass" in text) == document


def test_a_label_that_would_not_compile_is_refused():
    with pytest.raises(abcgsx.InputError, match="label"):
        table(LENGTHS).to_latex(label="50%}")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_a_pasted_table_needs_only_booktabs(tmp_path):
    names = ["αβγδεζηθικλμνξοπρςστυφχψω", "ΑΒΓΔΩ ά µ", "[x] 50% & a_b", "東京 Łódź ą"]
    sheet = table({(name, f"p{at}"): [1, 2] for name in names for at in range(20)})
    text = sheet.to_latex(document=False, label="tab:a")
    assert r"\(\alpha\)\(\beta\)" in text and "U+03" not in text and "Łódź" in text
    start = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (tmp_path / "paper.tex").write_text(start + "\n" + text + r"\end{document}", "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"too large" not in done.stdout
