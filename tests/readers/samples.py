"""One set of results, for the tests to write out in every layout and read back."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest

from skerry.base.errors import InputError
from skerry.readers.account import account_of
from skerry.readers.reading import Reading, Settings
from skerry.readers.results import read_results

ALGORITHMS, PROBLEMS, RUNS = ["Ash", "Elm", "Oak"], ["F1", "F2", "F3", "F4"], range(5)
_draws = np.random.default_rng(1).uniform(1, 2, (3, 4, 5)) * np.array([0.1, 30, 2, 700])[:, None]
VALUES = {
    (a, p): _draws[i, j].round(4).tolist()
    for i, a in enumerate(ALGORITHMS)
    for j, p in enumerate(PROBLEMS)
}
MEAN = {cell: round(float(np.mean(values)), 5) for cell, values in VALUES.items()}
STD = {cell: round(float(np.std(values, ddof=1)), 5) for cell, values in VALUES.items()}
EACH_RUN = [(a, p, r, VALUES[a, p][r]) for a, p in VALUES for r in RUNS]


def write(name, rows, between=","):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    lines = [row if isinstance(row, str) else between.join(map(str, row)) for row in rows]
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return name


def write_book(name, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return name


def read(*names, **settings):
    """The runs, and all that the readers say about them."""
    reading = Reading(Settings(**settings))
    runs = read_results(list(map(Path, names)), reading)
    return runs, " ".join([*account_of(runs, reading).values(), *reading.warnings])


def refusal(*names, **settings):
    with pytest.raises(InputError) as caught:
        read(*names, **settings)
    return str(caught.value)


def cells(runs, column="value"):
    """As `VALUES` has them. A problem may be spelled f1 or 1."""
    problems = "F" + runs["problem"].str.lstrip("Ff")
    return runs.groupby(["algorithm", problems])[column].agg(list).to_dict()


def singly(numbers):
    return {cell: [number] for cell, number in numbers.items()}
