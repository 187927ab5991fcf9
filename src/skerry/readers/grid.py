"""Reads a CSV, TSV or XLSX file as rows of cells, without yet asking what they mean."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from skerry.base.errors import InputError, suggest
from skerry.base.text import decode, guess_encoding, listed

MAX_BYTES = 50 * 10**6
"""Of a file, or of a workbook's contents once unpacked."""
_DELIMITERS = "\t;|,"
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\x1a"))

Cell = str | float
Row = tuple[int, list[Cell]]
"""A line's number, and its cells up to the last that is not empty."""


@dataclass
class Grid:
    name: str
    rows: list[Row]
    """Without the blank ones."""
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")


def read_grid(path: Path, encoding: str | None = None, sheet: str | None = None) -> Grid:
    if not path.exists() or path.is_dir():
        raise InputError(f"{path} is not a file. Give a CSV, TSV or XLSX file of results.")
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    _refuse_large(path, len(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted Excel file. Save it as XLSX or CSV.")
    grid = (
        _workbook(path, data, sheet)
        if data.startswith(b"PK\x03\x04")
        else _text(path, data, encoding)
    )
    if len(grid.rows) < 2:
        raise InputError(f"{path} has no results. It needs a header, and rows of values below it.")
    return grid


def _refuse_large(path: Path, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{path} holds more than the limit of {MAX_BYTES // 10**6} MB. Keep only each run's "
            "final value, or use skerry.stats from Python."
        )


def _trimmed(line: int, cells: list[Any]) -> Row:
    cleaned = [_cleaned(cell) for cell in cells]
    while cleaned and cleaned[-1] == "":
        cleaned.pop()
    return line, cleaned


def _cleaned(cell: Any) -> Cell:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    text = "" if cell is None else str(cell)
    if not text.isascii() or "\x1a" in text:
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def _text(path: Path, data: bytes, encoding: str | None) -> Grid:
    try:
        text = decode(data, encoding)
    except LookupError:
        raise InputError(
            f"encoding={encoding} is unknown. Give, say, cp1251 or shift_jis."
        ) from None
    except UnicodeDecodeError as error:
        raise InputError(
            f"{path}, line {data.count(10, 0, error.start) + 1}: this is not {error.encoding} "
            "text. Save it as UTF-8, or name its code page, as in encoding=cp1251."
        ) from None
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{path} is not text. Give a CSV, TSV or XLSX file of results.")
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text = text[declared.end() - 1 :]
    delimiter = (
        declared[1] if declared else max(_DELIMITERS, key=lambda each: _regularity(text, each))
    )
    grid = Grid(str(path), [], delimiter)
    if encoding is None and guess_encoding(data) == "cp1252":
        grid.notes.append(
            "The file is not UTF-8, and was read as Windows-1252. If names look wrong, "
            "add encoding=NAME."
        )
    reader = _reader(text.rstrip("\0"), delimiter)
    line = 1
    try:
        for cells in reader:
            if any("\n" in cell and delimiter in cell for cell in cells):
                raise grid.error(
                    line, "a quotation mark swallows the next lines. Close or remove it."
                )
            if (row := _trimmed(line, cells))[1]:
                grid.rows.append(row)
            line = reader.line_num + 1
    except csv.Error as error:
        raise grid.error(line, f"{error}. Check the quotation marks there.") from None
    return grid


def _reader(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _regularity(text: str, delimiter: str) -> int:
    """How many of the first lines a delimiter splits. Only the true one splits the header."""
    try:
        return sum(len(cells) > 1 for cells in islice(_reader(text[:100_000], delimiter), 500))
    except csv.Error:
        return 0


def _workbook(path: Path, data: bytes, sheet: str | None) -> Grid:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _refuse_large(path, sum(member.file_size for member in archive.infolist()))
        sheets = _sheets(data, computed=True)
        if any(None in row for rows in sheets.values() for _, row in rows):
            # A formula that was never calculated has no value, only its text.
            for rows, formulas in zip(
                sheets.values(), _sheets(data, computed=False).values(), strict=True
            ):
                for (_, row), (_, texts) in zip(rows, formulas, strict=True):
                    row[:] = [
                        text if cell is None else cell
                        for cell, text in zip(row, texts, strict=True)
                    ]
    except InputError:
        raise
    except Exception:
        raise InputError(
            f"{path} is damaged, or is no Excel workbook. Save it as XLSX or CSV."
        ) from None
    trimmed = {
        name: [kept for each in rows if (kept := _trimmed(*each))[1]]
        for name, rows in sheets.items()
    }
    filled = {name: rows for name, rows in trimmed.items() if len(rows) > 1} or trimmed
    if sheet is None and len(filled) > 1:
        raise InputError(f"{path} has the sheets {listed(filled)}. Choose one with sheet=NAME.")
    if sheet is not None and sheet not in trimmed:
        raise InputError(f"sheet={sheet} is not in {path}. {suggest(sheet, trimmed)}")
    return Grid(str(path), next(iter(filled.values())) if sheet is None else trimmed[sheet])


def _sheets(data: bytes, computed: bool) -> dict[str, list[tuple[int, list[Any]]]]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # remarks on styles and extensions
        sheets = {}
        for sheet in openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=computed
        ).worksheets:
            sheet.reset_dimensions()  # some programs state a wrong size
            rows = enumerate(sheet.iter_rows(values_only=True), 1)
            sheets[sheet.title] = [(line, list(row)) for line, row in rows if len(row)]
    return sheets
