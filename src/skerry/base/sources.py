"""Where skerry's own files are, and a quick digest that says when a compiled kernel is stale."""

import functools
import hashlib
import re
from collections.abc import Iterable
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_IMPORT = re.compile(
    r"^[ \t]*(?:from[ \t]+(skerry[\w.]*)[ \t]+import[ \t]+(\([^)]*\)|.*)"
    r"|import[ \t]+(skerry[\w.]*))",
    re.MULTILINE,
)


def data_folder(name: str) -> Path:
    """`conf` or `experiments`: inside the package in a wheel, at the top of a checkout."""
    packaged = PACKAGE / name
    return packaged if packaged.is_dir() else PACKAGE.parents[1] / name


def path_of(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


@functools.cache
def _read(module: str) -> tuple[str, frozenset[str]]:
    """A module's digest, and the skerry modules that it imports."""
    text = path_of(module).read_text(encoding="utf-8")
    imported = set()
    for parent, names, plain in _IMPORT.findall(text):
        imported |= {parent, plain, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))}
    return hashlib.sha256(text.encode()).hexdigest(), frozenset(filter(is_builtin, imported))


@functools.cache
def is_builtin(module: str) -> bool:
    """Whether `module` names one of skerry's own source files."""
    return module.startswith("skerry.") and path_of(module).is_file()


def digest_of_modules(modules: Iterable[str]) -> str:
    """One digest for some skerry modules and every skerry module that they import."""
    digests: dict[str, str] = {}
    pending = list(modules)
    while pending:
        module = pending.pop()
        if module not in digests:
            digests[module], imported = _read(module)
            pending += imported
    return hashlib.sha256("".join(sorted(digests.values())).encode()).hexdigest()
