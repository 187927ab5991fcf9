"""Finds a table's header, and the columns that it names."""

import re
from collections import Counter
from dataclasses import dataclass

from skerry.base.errors import InputError, suggest
from skerry.base.text import counted, listed
from skerry.readers.grid import Cell, Grid, Row
from skerry.readers.numbers import is_number

ROLES = {
    "algorithm": ("algorithm", "algo", "method", "optimizer", "optimiser", "solver"),
    "problem": ("problem", "function", "benchmark", "func", "dataset", "instance"),
    "value": ("value", "error", "fitness", "result", "best", "objective", "cost", "score"),
    "dim": ("dim", "dimension", "dimensions"),
    "run": ("run", "seed", "trial", "repeat", "repetition", "rep", "replicate", "runid"),
    "status": ("status",),
}


def text_of(cell: Cell) -> str:
    """A cell as a name. The apostrophe that keeps a spreadsheet from running it is dropped."""
    return f"{cell:.15g}" if isinstance(cell, float) else re.sub(r"^'(?=[=+\-@])", "", cell)


def folded(cell: Cell) -> str:
    return re.sub(r"[\W_]", "", text_of(cell)).casefold() or text_of(cell)


@dataclass
class Headed:
    grid: Grid
    line: int
    names: list[str]
    body: list[Row]
    """Every row is as long as `names`."""

    def column(self, role: str, given: str | None = None) -> int | None:
        """The position of the column with a role. The user's own name for it comes first."""
        keys = [folded(name) for name in self.names]
        present = [name for name in ([folded(given)] if given else ROLES[role]) if name in keys]
        if given and not present:
            raise InputError(
                f"{role}={given} is not a column of {self.grid.name}. {suggest(given, self.names)}"
            )
        if not present:
            return None
        chosen = present[:1] if role in present or role in ("run", "dim") else present
        matches = [position for position, key in enumerate(keys) if key in chosen]
        if len(matches) > 1:
            raise self.grid.error(
                self.line,
                f"the columns {listed(self.names[each] for each in matches)} could each be the "
                f"{role}. Rename one, or choose with {role}=NAME.",
            )
        return matches[0]


def find_header(grid: Grid, given: list[str]) -> Headed:
    """The header is the first row that names two roles, or else the first as wide as the data."""
    known = {name for names in ROLES.values() for name in names} | set(map(folded, given))
    width = Counter(len(cells) for _, cells in grid.rows[-1000:]).most_common(1)[0][0]
    for at, (_, cells) in enumerate(grid.rows[:100]):
        named = sum(folded(cell) in known for cell in cells)
        if named > 1 or (len(cells) >= width and sum(cell != "" for cell in cells) > 1):
            return _split(grid, at, named > 0)
    raise grid.error(
        grid.rows[0][0],
        "there is no header of two or more columns. Separate them with commas, semicolons or tabs.",
    )


def _split(grid: Grid, at: int, recognised: bool) -> Headed:
    line, header = grid.rows[at]
    if not recognised and is_number(header[-1]):
        raise grid.error(
            line,
            f"{text_of(header[-1])} is a number, where a column's name should be. Add a "
            "header above.",
        )
    if at:
        grid.notes.append(
            f"{counted(at, 'line')} above the header, on line {line}, counted as a title."
        )
    body, repeats = [], []
    for number, cells in grid.rows[at + 1 :]:
        if len(cells) > len(header):
            raise grid.error(
                number,
                f"there are {len(cells)} cells, and the header has {len(header)}. Put "
                "quotes around "
                "a name or a number that contains the separator.",
            )
        if cells == header:
            repeats.append(number)
        else:
            body.append((number, cells + [""] * (len(header) - len(cells))))
    if repeats:
        grid.notes.append(f"The header is repeated on line {listed(repeats)}.")
    if not body:
        raise grid.error(line, "there are no rows below this header. Add the results.")
    return Headed(grid, line, [text_of(cell) for cell in header], body)
