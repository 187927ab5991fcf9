"""Numbers as people write them. One decimal mark holds for the whole file."""

import math
import re
from collections.abc import Sequence

from skerry.readers.grid import Cell, Grid

_MISSING = {"", "na", "n/a", "nan", "null", "none", "-", "--", "#n/a"}
_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "—": "-", "’": "'", "D": "e", "d": "e"}
)
_NAMES = {".": "point", ",": "comma"}


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{grouping} ']\d{{3}})+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_FORMS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def _plain(text: str) -> str:
    return text.translate(_PLAIN).lstrip("'")


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or any(form.fullmatch(_plain(cell)) for form in _FORMS.values())


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and _plain(cell).casefold() in _MISSING


def parse_numbers(
    grid: Grid, cells: Sequence[tuple[int, Cell]], decimal: str | None
) -> list[float]:
    """The values of (line, cell) pairs, with NaN for a missing one."""
    texts = [(line, cell) for line, cell in cells if isinstance(cell, str) and not is_missing(cell)]
    mark = decimal or _decimal_mark(grid, texts)
    strip = str.maketrans({mark: "."} | dict.fromkeys(" ',.".replace(mark, "")))
    values = []
    for line, cell in cells:
        if isinstance(cell, float) or is_missing(cell):
            values.append(cell if isinstance(cell, float) else math.nan)
        elif _FORMS[mark].fullmatch(text := _plain(cell)) and math.isfinite(
            value := float(text.translate(strip))
        ):
            values.append(value)
        elif is_number(cell) and not _FORMS[mark].fullmatch(text):
            raise grid.error(
                line,
                f"{cell} does not fit the decimal {_NAMES[mark]} of the other values. Use "
                "one mark throughout.",
            )
        else:
            raise grid.error(
                line,
                f"{cell!r:.40} is not a finite number. Correct it, or leave the cell empty "
                "to leave that run out.",
            )
    return values


def _decimal_mark(grid: Grid, texts: list[tuple[int, str]]) -> str:
    """The mark that the first telling value shows. 1,234 tells nothing."""
    doubtful = None
    for line, text in texts:
        fits = [mark for mark, form in _FORMS.items() if form.fullmatch(_plain(text))]
        if len(fits) == 1:
            return fits[0]
        # Outside a semicolon file, nobody means 1.234 as thousands.
        if fits and ("," in text or ("." in text and grid.delimiter == ";")):
            doubtful = doubtful or (line, text)
    if doubtful:
        raise grid.error(
            doubtful[0],
            f"{doubtful[1]} may be thousands or a fraction. Add decimal=point or decimal=comma.",
        )
    return "."
