"""Turns a long table, a wide one or skerry's own runs.csv into one row for each run."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from skerry.base.text import counted, listed
from skerry.readers.grid import Cell
from skerry.readers.header import Headed, folded, text_of
from skerry.readers.numbers import is_missing, is_number, parse_numbers
from skerry.storage.naming import name_cells
from skerry.storage.results import OUTCOME_COLUMNS

ONLY_PROBLEM = "all runs"
_SUMMARIES = {
    "total",
    "totals",
    "sum",
    "mean",
    "average",
    "avg",
    "median",
    "std",
    "sd",
    "rank",
    "meanrank",
}
_FAILED = {"failed", "fail", "error", "crashed"}

Entry = tuple[int, str, str, Cell]
"""A line's number, a problem, an algorithm and a value."""


@dataclass(frozen=True)
class Reading:
    """The settings of `run-exp stats`."""

    algorithm: str | None = None
    problem: str | None = None
    value: str | None = None
    maximize: bool = False
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    sheet: str | None = None
    out: str | None = None


def runs_of(table: Headed, reading: Reading) -> pd.DataFrame:
    """`problem`, `algorithm`, `value` and `maximize`. What is left out is in the grid's notes."""
    grid = table.grid
    maximize: bool | list[bool] = reading.maximize
    if {"cell", "run", "algo", "benchmark", *OUTCOME_COLUMNS} <= set(table.names):
        entries, maximize = _own(table, reading)
    elif (algorithm := table.column("algorithm", reading.algorithm)) is not None:
        entries = _long(table, reading, algorithm)
    else:
        entries = _wide(table, reading)
    mark = {None: None, "point": ".", "comma": ","}[reading.decimal]
    runs = pd.DataFrame([entry[:3] for entry in entries], columns=["line", "problem", "algorithm"])
    runs["value"] = parse_numbers(grid, [(entry[0], entry[3]) for entry in entries], mark)
    runs["maximize"] = maximize
    for column in ("problem", "algorithm"):
        spellings: dict[str, str] = {}
        merged = {
            name: spellings.setdefault(_spelling(name), name) for name in runs[column].unique()
        }
        grid.notes += [
            f"{name} counted as {first}." for name, first in merged.items() if name != first
        ]
        runs[column] = runs[column].map(merged)
    if (lines := runs.loc[runs["value"].isna(), "line"]).size:
        grid.notes.append(
            f"Left out as empty or failed: {counted(len(lines), 'value')}, on line "
            f"{listed(lines.unique())}."
        )
    return runs.dropna().drop(columns="line")


def _spelling(name: str) -> str:
    """Names are one if they differ only in letter case, letter width or a final full stop."""
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")


def _name(table: Headed, line: int, cell: Cell, role: str) -> str:
    if cell == "":
        raise table.grid.error(
            line, f"the {role} has no name. Give every row one, or remove the row."
        )
    if folded(cell) in _SUMMARIES:
        raise table.grid.error(
            line, f"{cell} looks like a summary, not a {role}. Remove or rename it."
        )
    return text_of(cell)


def _problem(
    table: Headed, line: int, cells: list[Cell], problem: int | None, dim: int | None
) -> str:
    name = ONLY_PROBLEM if problem is None else _name(table, line, cells[problem], "problem")
    return name if dim is None else f"{name} D={text_of(cells[dim])}"


def _varying(table: Headed, column: int | None) -> int | None:
    return (
        column
        if column is not None and len({cells[column] for _, cells in table.body}) > 1
        else None
    )


def _long(table: Headed, reading: Reading, algorithm: int) -> list[Entry]:
    value, problem = table.column("value", reading.value), table.column("problem", reading.problem)
    dim, run, status = (
        _varying(table, table.column("dim")),
        table.column("run"),
        table.column("status"),
    )
    if value is None:
        raise table.grid.error(
            table.line, f"none of {listed(table.names)} is known as the value. Add value=NAME."
        )
    used = (algorithm, value, problem, dim, run, status)
    unused = [
        k
        for k in range(len(table.names))
        if k not in used and table.names[k] and _varying(table, k) is not None
    ]
    if problem is None and (labels := [k for k in unused if not is_number(table.body[0][1][k])]):
        name = table.names[labels[0]]
        raise table.grid.error(
            table.line, f"{name} may name the problems. Add problem={name}, or remove that column."
        )
    if unused:
        table.grid.notes.append(f"Not used: the column {listed(table.names[k] for k in unused)}.")
    entries: list[Entry] = []
    first_lines: dict[tuple[str, str, Cell], int] = {}
    for line, cells in table.body:
        names = (
            _problem(table, line, cells, problem, dim),
            _name(table, line, cells[algorithm], "algorithm"),
        )
        if (
            run is not None
            and (first := first_lines.setdefault((*names, cells[run]), line)) != line
        ):
            raise table.grid.error(
                line,
                f"{table.names[run]} {text_of(cells[run])} of {names[1]} on {names[0]} is on line "
                f"{first} too. Remove one, or put what tells them apart into the names.",
            )
        failed = status is not None and folded(cells[status]) in _FAILED
        entries.append((line, *names, "" if failed else cells[value]))
    return entries


def _wide(table: Headed, reading: Reading) -> list[Entry]:
    grid, names = table.grid, table.names
    problem, dim, run = (
        table.column("problem", reading.problem),
        table.column("dim"),
        table.column("run"),
    )
    filled = [
        k for k in range(len(names)) if names[k] or any(cells[k] != "" for _, cells in table.body)
    ]
    columns = [k for k in filled if k not in (problem, dim, run)]
    if columns and columns[0] == filled[0]:
        first = [cells[filled[0]] for _, cells in table.body]
        counts = [text_of(cell) for cell in first] in (
            [str(n + start) for n in range(len(first))] for start in (0, 1)
        )
        if problem is None and not (is_number(first[0]) or is_missing(first[0])):
            problem = columns.pop(0)
        elif not names[filled[0]]:
            columns.pop(0)  # a data frame's index
        elif counts and len(first) > 2:
            raise grid.error(
                table.line, f"{names[filled[0]]} numbers the rows. Call that column run or problem."
            )
    if table.column("value", reading.value) is not None:
        raise grid.error(
            table.line, f"none of {listed(names)} is known as the algorithm. Add algorithm=NAME."
        )
    if remarks := [k for k in columns if _is_prose([cells[k] for _, cells in table.body])]:
        grid.notes.append(f"Not used: the column {listed(names[k] for k in remarks)}, of text.")
        columns = [k for k in columns if k not in remarks]
    algorithms = [_name(table, table.line, names[k], "algorithm") for k in columns]
    if repeated := [
        name
        for name in algorithms
        if [each.casefold() for each in algorithms].count(name.casefold()) > 1
    ]:
        raise grid.error(table.line, f"two columns are called {repeated[0]}. Rename one.")
    dim = _varying(table, dim)
    entries: list[Entry] = []
    for line, cells in table.body:
        if run is not None and cells[run] != "":
            _name(table, line, cells[run], "run")
        name = _problem(table, line, cells, problem, dim)
        entries += [
            (line, name, algorithm, cells[k])
            for algorithm, k in zip(algorithms, columns, strict=True)
        ]
    return entries


def _is_prose(cells: list[Cell]) -> bool:
    filled = [text_of(cell) for cell in cells if not is_missing(cell)]
    return bool(filled) and not any(
        re.search(r"\d|^[-+]?inf", text, re.IGNORECASE) for text in filled
    )


def _own(table: Headed, reading: Reading) -> tuple[list[Entry], list[bool]]:
    """The entries of runs.csv, and whether higher is better in each."""
    rows = pd.DataFrame([map(text_of, cells) for _, cells in table.body], columns=table.names)
    keys = table.names[table.names.index("run") + 1 : table.names.index("best")]
    cells = name_cells(rows[keys].replace("", None), keys)
    values = rows["error"].where(rows["error"] != "", rows["best"])
    is_best = rows["error"] == ""
    if "maximize" in rows:
        maximised = rows["maximize"].str.casefold().isin(["true", "1"])
    else:
        maximised = pd.Series(reading.maximize, rows.index)
        if is_best.any() and not reading.maximize:
            table.grid.notes.append(
                "This runs.csv does not say its direction. If higher is better, add maximize=true."
            )
    if reading.value:
        values = rows.iloc[:, table.column("value", reading.value)]
        is_best[:] = values.name == "best"
    if values.name not in ("best", "error"):
        maximised[:], is_best[:] = reading.maximize, True
    elif reading.maximize and not maximised.all():
        raise table.grid.error(table.line, "the file says that lower is better. Remove maximize=.")
    lines = [line for line, _ in table.body]
    kept = values.where(rows["status"] == "ok", "")
    entries = zip(lines, cells["problem"], cells["algorithm"], kept, strict=True)
    return list(entries), (maximised & is_best).tolist()
