"""Matches stored runs to the data files that the user's code was seen to read."""

import functools
import hashlib
from dataclasses import replace
from pathlib import Path

from skerry.components.inputs import digest_of_file
from skerry.planning.cells import Cell
from skerry.planning.plan import Plan
from skerry.storage.records import Key
from skerry.storage.store import Store


class Data:
    """The files as they are now. Each is read once."""

    def __init__(self, store: Store) -> None:
        self._store, self._digest = store, functools.cache(digest_of_file)

    def edited(self, key: Key) -> dict[Path, str]:
        """The files that differ from what a cell's runs read, with their present digests."""
        read = self._store.inputs(key)
        return {file: self._digest(file) for file, was in read if self._digest(file) != was}

    def applied_to(self, plan: Plan) -> Plan:
        """The plan, with each cell in the edition whose data are current, or else in a new one."""
        cells = [
            self._current(each) if each.fingerprint.user_files else each for each in plan.cells
        ]
        return replace(plan, cells=cells)

    def _current(self, cell: Cell) -> Cell:
        identity, code, seed = cell.key
        stored = [
            each for each, _ in self._store.fingerprints(identity, seed) if each.startswith(code)
        ]
        edits = [self.edited((identity, each, seed)) for each in stored]
        if {} in edits:
            edition = stored[edits.index({})].removeprefix(code)
        else:
            edition = f"-{hashlib.sha256(repr(edits).encode()).hexdigest()[:8]}" if stored else ""
        return replace(cell, fingerprint=replace(cell.fingerprint, edition=edition))
