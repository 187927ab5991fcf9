"""Tables like those of a paper, and pdflatex to set them."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from skerry.reporting.content import Marked, Report, Section, Table

needs_pdflatex = pytest.mark.skipif(
    not shutil.which("pdflatex"), reason="needs pdflatex (Debian: texlive-latex-recommended)"
)
SHORT = [
    "DE", "PSO", "CMA-ES", "L-SHADE", "jSO", "GWO", "WOA", "SaDE", "JADE", "CLPSO", "ABC", "EA4eig",
]  # fmt: skip
LONG = [f"AdaptiveDifferentialEvolution with_archive (popsize={n}0)" for n in range(1, 13)]
ODD = [
    "[a]", "*b", "(c)", "=cmd", "L_SHADE & co", "50% #1 ~^ {x} $\\frac$", "μ+λ Ωά é ő", "差分进化",
    "粒子群", "a--b <c>|", "\x07bell 😀", "W" * 90,
]  # fmt: skip


def mean_std(algorithms, problems):
    rng = np.random.default_rng(0)
    rows = []
    for problem in problems:
        means = 10 ** rng.uniform(-9, 9, len(algorithms))
        marks = ["", *rng.choice(list("+−="), len(algorithms) - 1)]
        cells = zip(means, means == means.min(), marks, means / 3, strict=True)
        rows.append([problem, *(Marked(*cell) for cell in cells)])
    rows.append(["+/=/−", "", *["10/10/10"] * (len(algorithms) - 1)])
    rows.append(["Mean rank", *rng.uniform(1, 12, len(algorithms))])
    frame = pd.DataFrame(rows, columns=["Problem", *algorithms])
    note = "The best is in bold. + is better than the reference by the rank-sum test (α = 0.05)."
    return Table("mean_std", "Mean error", frame, note=note, in_paper=True, closing_rows=2)


def numbered(count):
    return [f"F{k + 1}" for k in range(count)]


def report_of(*tables, figures=(), protocol=""):
    content = Section(tables=list(tables), figures=list(figures))
    return Report("Results", content, "run-exp", {}, protocol=protocol, method="30 runs, D = 10")


def typeset(path):
    """Compile a file, which must fit its pages. Returns how many there are."""
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", path.name]
    done = subprocess.run(command, capture_output=True, cwd=path.parent, timeout=120)
    log = path.with_suffix(".log").read_text("ascii", "replace")
    assert done.returncode == 0, log[-1500:]
    faults = re.findall("(?:Overfull|Float too large|Missing character).*", log)
    assert not faults, faults
    return int(re.search(r"\((\d+)\s+pages?", log)[1])


def in_template(folder, body, options="", packages="booktabs"):
    path = folder / "template.tex"
    path.write_text(
        f"\\documentclass[{options}]{{article}}\\usepackage{{{packages}}}\n"
        f"\\begin{{document}}\n{body}\n\\end{{document}}\n",
        encoding="utf-8",
    )
    return path
