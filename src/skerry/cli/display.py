"""A report on the terminal."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from skerry.cli.stand_ins import as_printed
from skerry.reporting.content import Marked, Report, Table, column_blocks

_MOST_ROWS = 60
_WIDEST = 120


def show_report(report: Report, out: Path) -> None:
    """Tables first and findings last, so that the conclusion stays on the screen."""
    console = Console(highlight=False, soft_wrap=True)
    width = min(console.width, _WIDEST) if console.is_terminal else 80

    def say(text: str, style: str = "", lead: str = "", split_words: bool = False) -> None:
        for line in text.splitlines():
            wrapped = textwrap.fill(
                _printable(line),
                width,
                initial_indent=lead,
                subsequent_indent=" " * len(lead),
                break_on_hyphens=False,
                # By default a path stays whole, so that it can be copied.
                break_long_words=split_words,
            )
            console.print(Text(wrapped, style))
            lead = " " * len(lead)

    for table in report.content.tables:
        if table.in_terminal and len(table):
            console.print()
            say(table.title, "bold")
            say(report.protocol, "red", split_words=True)
            for line in _lines(table, width):
                console.print(line)
            if len(table) > _MOST_ROWS:
                file = f"tables/{report.stems[table.name]}.csv"
                say(f"... and {len(table) - _MOST_ROWS:,} more rows, in {file}", "dim")
            say(table.note, "dim")
    console.print()
    for warning in report.content.warnings:
        say(warning, "yellow", "! ")
    for finding in report.content.findings:
        say(finding, lead="* ")
    console.print()
    say(f"Report: {out / 'report.html'}")


def _printable(text: str) -> str:
    """A name from a user's file must not be able to send the terminal a control sequence."""
    return as_printed("".join(character if character.isprintable() else " " for character in text))


def _clipped(text: str, width: int) -> str:
    if cell_len(text) <= width:
        return text
    ellipsis = as_printed("…")[:width]
    return set_cell_size(text, width - len(ellipsis)) + ellipsis


def _lines(table: Table, width: int) -> Iterator[Text]:
    """To fit, the first label becomes a heading, and then the columns are shown in blocks."""
    header, rows = table.grid(_MOST_ROWS)
    grid = [[Marked(name) for name in header], *rows]
    marked = [any(row[column].mark for row in rows) for column in range(len(header))]
    texts = [
        [
            _printable(cell.value + (f" {cell.mark or ' '}" if marked[c] else ""))
            for c, cell in enumerate(row)
        ]
        for row in grid
    ]
    widths = [max(cell_len(row[column]) for row in texts) for column in range(len(header))]
    keys, values = list(range(table.keys)), list(range(table.keys, len(header)))
    headed = table.keys > 1 and sum(widths) + len(widths) - 1 > width and widths[0] > 8
    keys = keys[headed:]
    for column in keys:
        widths[column] = min(widths[column], (width - 20) // len(keys))
    gap = 2 if sum(widths[column] + 2 for column in keys + values) - 2 <= width else 1
    room = width + gap - sum(widths[column] + gap for column in keys)
    for block in column_blocks(values, [each + gap for each in widths], room):
        for position, (row, text) in enumerate(zip(grid, texts, strict=True)):
            if headed and position and (position == 1 or text[0] != texts[position - 1][0]):
                yield Text(textwrap.shorten(text[0], width), "italic")
            cells = []
            for column in keys + block:
                cell = Text(
                    _clipped(text[column], widths[column]), "bold" if row[column].bold else ""
                )
                cell.align("left" if column in keys else "right", widths[column])
                cells.append(cell)
            line = Text(" " * gap).join(cells)
            line.rstrip()
            yield line
            if not position:
                yield Text("─" * (sum(widths[c] + gap for c in keys + block) - gap), "dim")
