import shutil
import subprocess

import pandas as pd
import pytest

from skerry.reporting import markup
from skerry.reporting.content import Marked, Table

NAMES = ["=cmd", "<b>x</b>", "L_SHADE & co", "[a]|50% $\\frac$ μé 中", "../_up"]


def means():
    rows = [["f1", Marked(1.5, True, "+", 0.25)], ["Rank", 1.0]]
    return Table("t", "Means", pd.DataFrame(rows, columns=["problem", "DE"]), closing_rows=1)


def test_spread_and_closing_rows():
    assert "| f1 | **1.500 ± 0.2500** + |\n| *Rank* | 1 |" in markup.markdown(means(), "")
    text = markup.latex(means(), "")
    assert r"\pm" in text and "\\midrule\nRank" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex and booktabs")
def test_latex_compiles(tmp_path):
    table = markup.latex(Table("t", "Names", pd.DataFrame({"name": NAMES})), "")
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{table}\end{{document}}",
        encoding="ascii",
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "all.tex"]
    assert subprocess.run(command, capture_output=True, cwd=tmp_path).returncode == 0
