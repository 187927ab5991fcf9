"""An SQLite file that other programs may hold open, on any file system.

Write-ahead logging would let readers and writers pass each other, but it is unsafe on a network
file system. So a write that meets a lock goes to a file of its own beside the database, and is
moved in as soon as the lock is gone, by this command or by the next.
"""

import base64
import contextlib
import json
import logging
import sqlite3
import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from skerry.base.errors import InputError
from skerry.base.files import write_whole

T = TypeVar("T")
Write = tuple[str, Sequence[Any]]
"""The name of a statement, and its parameters."""

# SQLite is deaf to signals while it waits, so it waits only briefly and we do the rest.
_BUSY_SECONDS = 0.2
_SECONDS_UNTIL_NOTICE = 2.0
PATIENCE_SECONDS = 30.0
_SECONDS_BETWEEN_TRIES = 3.0
_log = logging.getLogger("skerry")


class _Locked(Exception):
    pass


class Database:
    def __init__(self, path: Path, statements: Mapping[str, str], writable: bool) -> None:
        """One that is not `writable` and does not exist is empty, and in memory."""
        self.path, self._statements = path, statements
        self._waiting = path.with_name(f"{path.name}-waiting")
        self._noticed, self._next_try, self._stamp = False, 0.0, 0
        with self.explained():
            if writable:
                path.parent.mkdir(parents=True, exist_ok=True)
            self.in_memory = not writable and not (path.exists() and path.stat().st_size)
            self._db = sqlite3.connect(
                ":memory:" if self.in_memory else path, timeout=_BUSY_SECONDS, isolation_level=None
            )

    def close(self) -> None:
        self._db.close()

    def query(self, sql: str, *parameters: object) -> list[Any]:
        return self._insist(lambda: self._db.execute(sql, parameters).fetchall())

    def alter(self, statements: Callable[[], Sequence[str]]) -> None:
        """Change the schema. The statements are chosen once nobody else can change it."""

        def run() -> None:
            with self._transaction():
                for statement in statements():
                    self._db.execute(statement)

        self._insist(run)

    def write(self, writes: Sequence[Write]) -> None:
        """One transaction. It is on disk when this returns, if not yet in the database."""
        set_aside = bool(self._next_try)
        try:
            set_aside = set_aside or not self._attempt(lambda: self._commit(writes))
        except KeyboardInterrupt:
            self._set_aside(writes)
            raise
        if set_aside:
            self._set_aside(writes)
            if time.monotonic() >= self._next_try:
                with contextlib.suppress(_Locked):
                    self._retry(self._move_in, 0 if self._noticed else _SECONDS_UNTIL_NOTICE)

    def settle(self) -> None:
        """Move in the writes that are waiting, whichever command left them."""
        if self._waiting.is_dir():
            self._insist(self._move_in)

    def _set_aside(self, writes: Sequence[Write]) -> None:
        # Names sort in the order of writing, also where the clock is coarse.
        self._stamp = max(self._stamp + 1, time.time_ns())
        text = json.dumps(writes, default=lambda data: {"bytes": base64.b64encode(data).decode()})
        with self.explained():
            self._waiting.mkdir(exist_ok=True)
            write_whole(self._waiting / f"{self._stamp:020}-{uuid.uuid4().hex[:8]}.json", text)

    def _move_in(self) -> None:
        # Should two commands move one file in, its rows stand twice, which changes no result.
        self._next_try = time.monotonic() + _SECONDS_BETWEEN_TRIES
        files = sorted(self._waiting.glob("[0-9]*.json"))
        with self._transaction():
            for file in files:
                with contextlib.suppress(FileNotFoundError):
                    self._apply(self._read(file))
        for file in files:
            file.unlink(missing_ok=True)
        with contextlib.suppress(OSError):
            self._waiting.rmdir()
        self._next_try, self._noticed = 0.0, False

    def _read(self, file: Path) -> list[Write]:
        try:
            return json.loads(file.read_bytes(), object_hook=lambda o: base64.b64decode(o["bytes"]))
        except (ValueError, KeyError):
            raise InputError(
                f"{file} is damaged. Delete it, and its runs are done again."
            ) from None

    def _commit(self, writes: Sequence[Write]) -> None:
        with self._transaction():
            self._apply(writes)

    def _apply(self, writes: Sequence[Write]) -> None:
        for name, parameters in writes:
            self._db.execute(self._statements[name], parameters)

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._db:
            # With the whole lock taken first, a large write cannot wait once for every page.
            self._db.execute("BEGIN EXCLUSIVE")
            yield

    def _attempt(self, action: Callable[[], T]) -> tuple[T] | None:
        """The action's result, or None if the database is locked."""
        with self.explained():
            try:
                return (action(),)
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
                    raise
        return None

    def _retry(self, action: Callable[[], T], seconds: float) -> T:
        started = time.monotonic()
        while not (done := self._attempt(action)):
            waited = time.monotonic() - started
            if waited >= _SECONDS_UNTIL_NOTICE and not self._noticed:
                self._noticed = True
                _log.warning(
                    "store=%s is locked: another program, such as a database viewer, has it open. "
                    "Close it there. Until then, finished runs are kept in %s.",
                    self.path,
                    self._waiting,
                )
            if waited >= seconds:
                raise _Locked
            time.sleep(0.05)
        return done[0]

    def _insist(self, action: Callable[[], T]) -> T:
        try:
            return self._retry(action, PATIENCE_SECONDS)
        except _Locked:
            raise InputError(
                f"store={self.path} is still locked by another program, such as a database viewer. "
                "Close it there, and repeat the command: no finished run is lost."
            ) from None

    @contextlib.contextmanager
    def explained(self) -> Iterator[None]:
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
