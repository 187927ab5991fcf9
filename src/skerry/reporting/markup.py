"""Tables as Markdown and as booktabs LaTeX. Users' text stays text in both."""

import re
import unicodedata

from skerry.reporting.content import Marked, Table, column_blocks

_ROWS_PER_PAGE = 45
# What a line of the article class holds, at the normal size and at the small one.
_CHARACTERS, _SMALL_CHARACTERS, _WIDEST_LABEL = 60, 90, 40
_SCIENTIFIC = re.compile(r"(-?\d\.\d+)e([-+]\d+)")
_PLAIN_NUMBER = re.compile(r"-\d+(\.\d+)?")
_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a line break, LaTeX would read these as its arguments.
    "[": "{[}",
    "*": "{*}",
    "−": "$-$",
    "–": "--",
    "’": "'",
    "±": r"$\pm$",
    "×": r"$\times$",
    "·": r"$\cdot$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "²": "$^2$",
    "µ": r"$\mu$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "ł": r"\l{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))
_GREEK = re.compile(r"GREEK SMALL LETTER (?!OMICRON)(\w+)")


def markdown(table: Table, protocol: str) -> str:
    def entry(cell: Marked) -> str:
        text = " ± ".join(map(_markdown_text, filter(None, [cell.value, cell.spread])))
        return f"{f'**{text}**' if cell.bold else text} {cell.mark}".strip()

    header, rows = table.grid()
    rule = [":--" if column < table.keys else "--:" for column in range(len(header))]
    lines = [list(map(_markdown_text, header)), rule, *([*map(entry, row)] for row in rows)]
    # Markdown has no rule within a table, so closing rows have their label in italics.
    for line in lines[len(lines) - table.closing_rows :]:
        line[0] = line[0] and f"*{line[0]}*"
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    parts = [_markdown_text(caption(table, protocol)), body, _markdown_text(table.note)]
    return "\n\n".join(filter(None, parts)) + "\n"


def caption(table: Table, protocol: str) -> str:
    return f"{table.title}. {protocol}." if protocol else f"{table.title}."


def _markdown_text(text: str) -> str:
    # An underscore between two letters or digits starts no emphasis.
    escaped = re.sub(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex(table: Table, protocol: str) -> str:
    """One `table` for each page's worth of rows and columns. It needs only `booktabs`."""
    header, rows = table.grid()
    title = _latex_text(f"{caption(table, protocol)} {table.note}".strip())
    keys = list(range(table.keys))
    lengths = [
        max(len(name), 0, *(len(row[c].value + (row[c].spread or "")) for row in rows))
        for c, name in enumerate(header)
    ]
    widths = [min(length, _WIDEST_LABEL) + 2 for length in lengths]
    labels = "".join("p{0.45\\linewidth}" if lengths[c] > _WIDEST_LABEL else "l" for c in keys)
    pages: list[str] = []
    room = _SMALL_CHARACTERS - sum(widths[: table.keys])
    for block in column_blocks(list(range(table.keys, len(header))), widths, room):
        columns = keys + block
        small = sum(widths[column] for column in columns) > _CHARACTERS
        for top in range(0, max(len(rows), 1), _ROWS_PER_PAGE):
            body = [
                ("\\midrule\n" if k and top + k == len(rows) - table.closing_rows else "")
                + " & ".join(_latex_entry(row[column]) for column in columns)
                + r" \\"
                for k, row in enumerate(rows[top : top + _ROWS_PER_PAGE])
            ]
            lines = [
                r"\begin{table}[htbp]",
                r"\centering" + (r"\scriptsize\setlength{\tabcolsep}{3pt}" if small else ""),
                rf"\caption{{{'(continued) ' if pages else ''}{title}}}",
                rf"\begin{{tabular}}{{{labels}{'r' * len(block)}}}",
                r"\toprule",
                " & ".join(_latex_text(header[column]) for column in columns) + r" \\",
                r"\midrule",
                *body,
                r"\bottomrule",
                r"\end{tabular}",
                r"\end{table}",
            ]
            pages.append("\n".join(lines))
    return "% Needs \\usepackage{booktabs}\n" + "\n\\clearpage\n".join(pages) + "\n"


def _latex_value(value: str) -> str:
    if found := _SCIENTIFIC.fullmatch(value):
        return rf"${found[1]}{{\times}}10^{{{int(found[2])}}}$"
    return f"${value}$" if _PLAIN_NUMBER.fullmatch(value) else _latex_text(value)


def _latex_entry(cell: Marked) -> str:
    text = r"\,$\pm$\,".join(map(_latex_value, filter(None, [cell.value, cell.spread])))
    if cell.bold:
        text = rf"\textbf{{\boldmath {text}}}" if "$" in text else rf"\textbf{{{text}}}"
    return rf"{text}\,{_latex_text(cell.mark)}" if cell.mark else text


def _latex_text(text: str) -> str:
    return "".join(map(_latex_character, " ".join(text.split())))


def _latex_character(character: str) -> str:
    """Plain ASCII, so that any LaTeX engine compiles it without further packages."""
    if character in _LATEX:
        return _LATEX[character]
    if " " <= character <= "~":
        return character
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isascii() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        return f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"
    return f"(U+{ord(character):04X})"
