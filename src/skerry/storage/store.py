"""The run store: one SQLite file, to which runs are only ever added. See docs/files.md."""

import contextlib
import io
import json
import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from skerry.base.arrays import Floats
from skerry.base.errors import InputError
from skerry.storage.records import Key, RunRecord

SCHEMA_VERSION = 1
APPLICATION_ID = int.from_bytes(b"skry")
# Checking a larger file on every command would cost more than a short sweep.
_LARGEST_CHECKED = 100 * 10**6
_SCHEMA = (
    """CREATE TABLE cells (
        id INTEGER PRIMARY KEY, identity TEXT NOT NULL, fingerprint TEXT NOT NULL,
        seed INTEGER NOT NULL, recipe TEXT NOT NULL, versions TEXT NOT NULL,
        UNIQUE (identity, fingerprint, seed))""",
    """CREATE TABLE runs (
        id INTEGER PRIMARY KEY, cell INTEGER NOT NULL REFERENCES cells, run INTEGER NOT NULL,
        failure TEXT, best REAL, error REAL, evaluations INTEGER NOT NULL,
        iterations INTEGER NOT NULL, seconds REAL NOT NULL, measures TEXT NOT NULL,
        finished TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP)""",
    "CREATE INDEX runs_of_cell ON runs (cell, run)",
    """CREATE TABLE details (
        id INTEGER PRIMARY KEY REFERENCES runs,
        best_x BLOB NOT NULL, trace BLOB NOT NULL, records BLOB NOT NULL)""",
    "CREATE TABLE prepared (key TEXT PRIMARY KEY, outcome TEXT NOT NULL)",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)
_CELL_ID = "SELECT id FROM cells WHERE identity = ? AND fingerprint = ? AND seed = ?"


class StoredRun(NamedTuple):
    id: int
    run: int
    failure: str | None
    best: float | None
    error: float | None
    evaluations: int
    iterations: int
    seconds: float
    measures: str


class Store:
    """Several commands may use one store at once: each write is one short transaction."""

    def __init__(self, path: Path, writable: bool = True) -> None:
        """A store that is not `writable` and does not exist reads as empty."""
        self.path = path
        with self._explained():
            if writable:
                path.parent.mkdir(parents=True, exist_ok=True)
            in_memory = not writable and not (path.exists() and path.stat().st_size)
            self._db = sqlite3.connect(
                ":memory:" if in_memory else path, timeout=120, isolation_level=None
            )
            try:
                self._check()
            except BaseException:
                self._db.close()
                raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._db.close()

    def add_cells(self, cells: Sequence[tuple[Key, str]], versions: dict[str, str]) -> None:
        """Register each key with its recipe as JSON, ahead of its runs."""
        rows = [(*key, recipe, json.dumps(versions)) for key, recipe in cells]
        with self._transaction():
            self._db.executemany("INSERT OR IGNORE INTO cells VALUES (NULL, ?, ?, ?, ?, ?)", rows)

    def add_runs(self, records: Sequence[RunRecord]) -> None:
        with self._transaction():
            for r in records:
                added = self._db.execute(
                    "INSERT INTO runs (cell, run, failure, best, error, evaluations, iterations, "
                    f"seconds, measures) VALUES (({_CELL_ID}), ?, ?, ?, ?, ?, ?, ?, ?)",
                    (*r.key, r.run, r.failure, r.best, r.error, r.evaluations, r.iterations,
                     r.seconds, json.dumps(r.measures)),
                )  # fmt: skip
                self._db.execute(
                    "INSERT INTO details VALUES (?, ?, ?, ?)",
                    (added.lastrowid, r.best_x, r.trace, r.records),
                )

    def runs(self, key: Key, count: int) -> list[StoredRun]:
        """The latest attempt at each of a cell's first `count` runs."""
        rows = self._query(
            f"SELECT {', '.join(StoredRun._fields)} FROM runs WHERE id IN "
            f"(SELECT max(id) FROM runs WHERE cell = ({_CELL_ID}) AND run < ? GROUP BY run) "
            "ORDER BY run",
            *key,
            count,
        )
        return [StoredRun(*row) for row in rows]

    def best_x(self, run_id: int) -> Floats:
        return np.frombuffer(self._detail("best_x", run_id), "<f8")

    def trace(self, run_id: int) -> Floats:
        return np.frombuffer(self._detail("trace", run_id), "<f8").reshape(-1, 2)

    def records(self, run_id: int) -> dict[str, Floats]:
        archive = self._detail("records", run_id)
        return dict(np.load(io.BytesIO(archive), allow_pickle=False)) if archive else {}

    def prepared(self, key: str) -> dict[str, Any] | None:
        rows = self._query("SELECT outcome FROM prepared WHERE key = ?", key)
        return json.loads(rows[0][0]) if rows else None

    def add_prepared(self, key: str, outcome: dict[str, Any]) -> None:
        with self._transaction():
            self._db.execute("REPLACE INTO prepared VALUES (?, ?)", (key, json.dumps(outcome)))

    def _detail(self, column: str, run_id: int) -> bytes:
        return self._query(f"SELECT {column} FROM details WHERE id = ?", int(run_id))[0][0]

    def _query(self, sql: str, *parameters: object) -> list[Any]:
        with self._explained():
            return self._db.execute(sql, parameters).fetchall()

    def _check(self) -> None:
        if self._is_blank():
            with self._transaction():
                # Another command may have got there first.
                for statement in _SCHEMA if self._is_blank() else ():
                    self._db.execute(statement)
        if self._pragma("application_id") != APPLICATION_ID:
            raise InputError(f"store={self.path} is not a skerry store. Give another store=FILE.")
        if (version := self._pragma("user_version")) > SCHEMA_VERSION:
            raise InputError(
                f"store={self.path} has format version {version}, from a newer skerry; this one "
                f"reads up to {SCHEMA_VERSION}. Upgrade skerry, or give another store=FILE."
            )
        size = self._pragma("page_count") * self._pragma("page_size")
        if size < _LARGEST_CHECKED and self._pragma("quick_check(1)") != "ok":
            raise sqlite3.DatabaseError("it fails SQLite's integrity check")

    def _is_blank(self) -> bool:
        return not self._pragma("user_version") and not self._query("SELECT 1 FROM sqlite_master")

    def _pragma(self, name: str) -> Any:
        return self._query(f"PRAGMA {name}")[0][0]

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._explained(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.OperationalError) as error:
            raise InputError(
                f"store={self.path} cannot be used: {getattr(error, 'strerror', None) or error}. "
                "Check the path, its permissions and the free disk space. Finished runs are "
                "kept, and the same command does the rest."
            ) from None
        except sqlite3.DatabaseError as error:
            raise InputError(
                f"store={self.path} is damaged or is no store ({error}), and was left untouched. "
                "Restore it from a copy, or give another store=FILE."
            ) from None
