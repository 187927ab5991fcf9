"""Readable stand-ins for the characters that a console or a pipe cannot encode."""

import codecs
import re
import sys
import unicodedata

_HANDLER = "skerry.stand_ins"
_SIGNS = dict.fromkeys("−–—‐‑─", "-") | {
    "×": "x",
    "·": "*",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "←": "<-",
    "→": "->",
    "²": "^2",
    "³": "^3",
    "½": "1/2",
    "√": "sqrt",
    "∞": "inf",
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
    "ß": "ss",
    "ø": "o",
    "ł": "l",
    "λ": "lambda",  # Unicode spells it "lamda".
    "Λ": "Lambda",
}
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")


def use_stand_ins() -> None:
    """From now on, any text can be printed."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=_HANDLER)


def as_printed(text: str) -> str:
    """What standard output will show. A stand-in may be wider, so measure this."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding)


def _stand_in(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    if unicodedata.combining(character):
        return ""
    if (parts := unicodedata.normalize("NFKD", character)) != character:
        return "".join(map(_stand_in, parts))
    # Unlike a question mark, the code point keeps two names apart.
    return character.encode("ascii", "backslashreplace").decode("ascii")


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(_HANDLER, _replace)
