"""`run-exp stats FILE`."""

import shlex
from dataclasses import fields
from pathlib import Path

from skerry.analyses.compilation import apply_all, fitting
from skerry.analyses.study import Study
from skerry.base.errors import InputError
from skerry.base.text import counted, listed, slug
from skerry.components.nodes import normalise_as
from skerry.planning.fingerprint import package_versions
from skerry.readers.grid import read_grid
from skerry.readers.header import find_header
from skerry.readers.layouts import Reading, runs_of
from skerry.reporting.content import Report
from skerry.reporting.writer import write_report

KEYS = tuple(each.name for each in fields(Reading))
MAX_ALGORITHMS, MAX_PROBLEMS = 200, 10_000


def report_on_file(path: Path, settings: dict[str, str]) -> tuple[Report, Path]:
    """Write the report on a file of results. Returns it, and its folder."""
    typed = {
        key: {"true": True, "false": False}.get(text.lower(), text) if key == "maximize" else text
        for key, text in settings.items()
    }
    reading = Reading(**normalise_as(Reading, typed, ""))
    grid = read_grid(path, reading.encoding, reading.sheet)
    given = [name for name in (reading.algorithm, reading.problem, reading.value) if name]
    runs = runs_of(find_header(grid, given), reading)
    study = Study(runs.assign(value=runs["value"].mask(runs["maximize"], -runs["value"])))
    algorithms, problems = len(study.algorithms), len(study.problems)
    if algorithms < 2:
        found = f"only {listed(study.algorithms)}" if algorithms else "no algorithm"
        raise InputError(
            f"{path} has values for {found}. A comparison needs two or more algorithms."
        )
    if algorithms > MAX_ALGORITHMS or problems > MAX_PROBLEMS:
        raise InputError(
            f"{path} has {counted(algorithms, 'algorithm')} and "
            f"{counted(problems, 'problem')}, past "
            f"the limit of {MAX_ALGORITHMS} and {MAX_PROBLEMS:,}. Check algorithm= and "
            "problem=, or split it."
        )
    content = apply_all(fitting(study), study)
    content.warnings[:0] = grid.notes
    maximised = runs.loc[runs["maximize"], "problem"].unique()
    direction = "Higher is better." if len(maximised) else "Lower is better."
    if 0 < len(maximised) < problems:
        direction = f"Higher is better on {listed(maximised)}, and lower on the others."
    content.findings.append(
        f"Read {counted(len(runs), 'value')} of {counted(algorithms, 'algorithm')} on "
        f"{counted(problems, 'problem')}. {direction}"
    )
    command = shlex.join(
        ["run-exp", "stats", str(path), *(f"{key}={text}" for key, text in settings.items())]
    )
    report = Report(f"Statistics of {path.name}", content, command, package_versions())
    out = Path(reading.out or Path("outputs", slug(f"stats-{path.stem}"))).expanduser()
    if path.resolve().parent == (out / "tables").resolve():
        raise InputError(f"out={out} would write over {path}. Give another out=FOLDER.")
    write_report(report, out)
    return report, out
