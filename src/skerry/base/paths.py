"""Paths that stay true when a project is moved as a whole, also to another system."""

import os
from pathlib import Path


def path_from(folder: Path, target: Path) -> str:
    """The way from a folder to a file. To another drive of Windows there is only the full path."""
    try:
        return Path(os.path.relpath(target, folder.resolve())).as_posix()
    except ValueError:
        return target.resolve().as_posix()
