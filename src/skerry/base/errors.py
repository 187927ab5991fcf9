"""The one exception for mistakes that a user can put right, and help with wording it."""

import difflib
import importlib.util
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the key or line, the value and the remedy."""


def suggest(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A sentence that offers the closest known name, or else `otherwise`, or else all names."""
    by_folded = {option.casefold(): option for option in known}
    close = difflib.get_close_matches(name.casefold(), by_folded, n=1)
    if close:
        return f"Did you mean {by_folded[close[0]]}?"
    return otherwise or f"Choose from: {', '.join(by_folded.values())}."


def require_extra(module: str, extra: str, needed_by: str) -> None:
    """Refuse, without importing it, when the package behind an optional extra is missing."""
    if importlib.util.find_spec(module) is None:
        raise InputError(
            f"{needed_by} needs the {extra} extra. In skerry's folder: pip install '.[{extra}]'"
        )
