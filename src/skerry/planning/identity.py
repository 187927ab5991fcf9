"""What a run is (its identity, which seeds it) and what computed it (its fingerprint)."""

import functools
import hashlib
import importlib.metadata
import importlib.util
import json
from dataclasses import MISSING, fields
from pathlib import Path
from typing import Any

from skerry.base.sources import digest_of_modules, is_builtin
from skerry.components.nodes import Node, map_code
from skerry.components.user_code import digest_of_files, files_behind, is_file_target, split_target
from skerry.engine.recipe import Recipe

_ENGINE = ("skerry.engine.loop", "skerry.engine.recipe", "skerry.running.seeding")
_NUMERICAL_LIBRARIES = ("numpy", "scipy", "numba")
_EXTRAS = ("minionpy", "scikit-learn", "ioh", "cma", "gkls")


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]


def settings_in(recipe: Recipe) -> Node:
    """A recipe as a mapping, less its defaults, so that a later field changes no identity."""
    return {
        each.name: getattr(recipe, each.name)
        for each in fields(recipe)
        if each.default is MISSING or getattr(recipe, each.name) != each.default
    }


def identity_of(recipe: Recipe) -> str:
    return _digest(map_code(settings_in(recipe), _portable_name))


def _portable_name(code: str) -> str:
    """A name that survives moving a user's folder, or moving a class within skerry."""
    if is_file_target(code):
        path, name = split_target(code)
        return f"{path.stem}.{name}"
    if code.startswith("skerry."):
        *_, module, name = code.split(".")
        return name if name[0].isupper() else f"{module}.{name}"
    return code


@functools.cache
def package_versions() -> dict[str, str]:
    versions = {}
    for package in ("skerry", *_NUMERICAL_LIBRARIES, "pandas", "hydra-core", "joblib", *_EXTRAS):
        try:
            versions[package] = importlib.metadata.version(package)
        except importlib.metadata.PackageNotFoundError:
            continue
    return versions


class Fingerprinter:
    """Digests the code behind recipes. Files are read once, so use a new one for each plan."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, ...], tuple[str, tuple[Path, ...]]] = {}

    def __call__(self, nodes: Any, data: tuple[str, ...] = ()) -> tuple[str, tuple[Path, ...]]:
        """The fingerprint of some nodes and data files, and the user's files that it covers."""
        names: set[str] = set()
        map_code(nodes, lambda code: names.add(code) or code)  # type: ignore[func-returns-value]
        key = (*sorted(names), *data)
        if key not in self._known:
            self._known[key] = _fingerprint(sorted(names), [Path(each) for each in data])
        return self._known[key]


def _fingerprint(names: list[str], data: list[Path]) -> tuple[str, tuple[Path, ...]]:
    modules, shipped, installed = list(_ENGINE), list(data), []
    for code in names:
        module = code.rpartition(".")[0]
        if is_file_target(code):
            shipped += files_behind(split_target(code)[0])
        elif is_builtin(module):
            modules.append(module)
        elif (spec := importlib.util.find_spec(module)) and spec.has_location and spec.origin:
            installed += files_behind(Path(spec.origin)) if spec.origin.endswith(".py") else []
    libraries = [package_versions().get(name) for name in _NUMERICAL_LIBRARIES]
    parts = [
        [_portable_name(code) for code in names],
        digest_of_modules(modules),
        digest_of_files({*shipped, *installed}),
        libraries,
    ]
    return _digest(parts), tuple(dict.fromkeys(shipped))
