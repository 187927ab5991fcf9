"""Text as people save it, as spreadsheets will read it, and as file systems take it."""

import codecs
import hashlib
import re
import unicodedata
from collections.abc import Iterable

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FORMULA = re.compile(r"\s*[=+\-@\t\r]")
_HARMLESS = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|[-+=]")
# Windows takes these for devices, whatever extension follows.
_DEVICE = re.compile(r"^(con|prn|aux|nul|(com|lpt)[0-9¹²³])(?=\.|$)", re.IGNORECASE)
# A name may have 255 bytes, and callers add to it. On Windows a whole path has 259 characters.
_MOST_BYTES, _MOST_CHARACTERS = 210, 80


def guess_encoding(data: bytes) -> str:
    """A Unicode encoding if the bytes show one, and otherwise Western European."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, with Unix line endings and no byte-order mark."""
    text = data.decode(encoding or guess_encoding(data))
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def defuse(value: object) -> object:
    """A CSV field that no spreadsheet will run: text like a formula gets a leading apostrophe."""
    if isinstance(value, str) and _FORMULA.match(value) and not _HARMLESS.fullmatch(value):
        return "'" + value
    return value


def slug(text: str, most: int = _MOST_CHARACTERS) -> str:
    """`text` as a file name, or part of one, that Linux, macOS and Windows all take."""
    return _portable(re.sub(r"[^\w.]+", "-", text).strip("-."), most)


def _portable(name: str, most: int = _MOST_CHARACTERS) -> str:
    name = _DEVICE.sub(r"\1_", name)
    if len(name) <= most and len(name.encode()) <= _MOST_BYTES:
        return name
    tail = "-" + hashlib.sha256(name.encode()).hexdigest()[:6]
    return (
        name[: most - len(tail)].encode()[: _MOST_BYTES - len(tail)].decode(errors="ignore") + tail
    )


def distinct_stems(texts: Iterable[str]) -> dict[str, str]:
    """For each text a file name, less its extension. They differ even where case is ignored."""

    def folded(name: str) -> str:
        return unicodedata.normalize("NFD", name).casefold()

    stems = {text: _portable(re.sub(r"[^\w.-]+", "-", text)) for text in texts}
    wanted, given = set(map(folded, stems.values())), set()
    for text, first in stems.items():
        name, number = first, 1
        while folded(name) in given or (number > 1 and folded(name) in wanted):
            number += 1
            name = f"{first}-{number}"
        stems[text] = name
        given.add(folded(name))
    return stems


def counted(count: float, noun: str) -> str:
    """`1 run`, `2,000 runs`."""
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[object], most: int = 6) -> str:
    """`a, b and c`, or `a, b and 5 more`."""
    words = [str(name) for name in names]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
